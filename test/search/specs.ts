// Specs small enough to search in a test.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { violationsOf, responseTo } from '../../src/ladder/demands.js';
import { addersIn } from '../../src/ladder/findings.js';
import { parsed } from '../fixtures/signals.js';
import { liftgen, tempFolder, writeIn } from '../support.js';

export const SMALL = { passbandEdge: 0.3, stopbandDb: 30, maxDelay: 9 };

export const specOf = (response, others = {}) => ({ name: 'bank', response, search: { effort: 'quick' }, ...others });

/** Test files run side by side, and each further thread would have to warm up its own compiler. */
export const ONE_THREAD = ['--jobs', '1'];

/** Runs `liftgen design`. `text` and `design` are those of the file that it wrote, if it did. */
export function designed(spec, ...flags) {
  const folder = tempFolder();
  const out = join(folder, 'out');
  const result = liftgen(['design', writeIn(folder, 'spec.json', spec), '-o', out, ...ONE_THREAD, ...flags]);
  if (result.status !== 0) return { ...result, out };
  const text = readFileSync(join(out, 'design.json'), 'utf8');
  const design = JSON.parse(text);
  return { ...result, out, text, design, adders: addersIn(design) };
}

export function expectMet(file) {
  const { response, ladder } = parsed(file);
  expect(violationsOf(response, responseTo(response, ladder))).toEqual([]);
}
