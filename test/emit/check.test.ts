import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emit } from '../../src/commands/emit.js';
import { examplePath, filesIn, liftgen, tempFolder } from '../support.js';
import { edit, emitLegall } from '../verify/folders.js';

test('emit --check passes a folder as git would check it out: CRLF, and no sim/', () => {
  const folder = emitLegall();
  rmSync(join(folder, 'sim'), { recursive: true });
  edit(folder, 'rtl/legall_analysis.v', /\n/g, '\r\n');
  const before = filesIn(folder);
  expect(liftgen(['emit', join(folder, 'design.json'), '-o', folder, '--check'])).toMatchObject({ status: 0 });
  expect(filesIn(folder)).toEqual(before);
});

test('emit --check exits with 1 on an edited core, says where, and writes nothing', () => {
  const folder = emitLegall();
  edit(folder, 'rtl/legall_synthesis.vhd', /\n/, '\n-- mine\n');
  const before = filesIn(folder);
  expect(liftgen(['emit', examplePath('legall.json'), '-o', folder, '--check'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^FAIL .*\n +.*legall_synthesis.vhd differs from line 2 on\n$/),
  });
  expect(filesIn(folder)).toEqual(before);
});

test.each([
  [
    'an edited design',
    (folder) => edit(folder, 'design.json', /"offset": 2/, '"offset": 1'),
    /analysis.v differs.*model.c differs/s,
  ],
  ['a lost core', (folder) => rmSync(join(folder, 'rtl/legall_analysis.v')), /analysis.v is missing/],
  ['a new name', (folder) => edit(folder, 'design.json', /"legall"/, '"other"'), /legall_analysis.v is left from/],
])('the check finds %s', (_, change, message) => {
  const out = emitLegall();
  change(out);
  expect(emit(join(out, 'design.json'), { out, check: true }).summary).toMatch(message);
});

test('the check of a folder that is not there fails, and does not make it', () => {
  const root = tempFolder();
  expect(emit(examplePath('legall.json'), { out: join(root, 'x'), check: true }).stale).not.toEqual([]);
  expect(filesIn(root)).toEqual({});
});
