import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { execute, ROOT, tempFolder, writeIn } from '../support.js';

test('the program in docs/api.md prints what the page says', () => {
  const [, program, output] = /```js\n(.*\/\/ (.*?))\n```/s.exec(readFileSync(join(ROOT, 'docs/api.md'), 'utf8'));
  const cwd = tempFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/liftgen'));
  const { stdout, stderr } = execute(process.execPath, [writeIn(cwd, 'main.mjs', program)], { cwd });
  expect([stdout, stderr]).toEqual([`${output}\n`, '']);
});
