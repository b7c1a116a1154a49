import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { emit } from '../../src/commands/emit.js';
import { examplePath, tempFolder } from '../support.js';

export const emitLegall = (out = tempFolder()) => emit(examplePath('legall.json'), { out }).folder;

/** Changes a file, and fails if there was nothing to change. */
export function edit(folder, path, pattern, replacement) {
  const text = readFileSync(join(folder, path), 'utf8');
  expect(text).toMatch(pattern);
  writeFileSync(join(folder, path), text.replace(pattern, replacement));
}
