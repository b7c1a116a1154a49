import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PASS_NAMES } from '../../src/passes/passes.js';
import { examplePath, liftgen, tempFolder } from '../support.js';

const dump = (cwd, ...pass) => liftgen(['emit', examplePath('legall.json'), '--dump-ir', ...pass], { cwd });

test('--dump-ir prints both cores after every pass, and writes nothing', () => {
  const cwd = tempFolder();
  const passes = [...dump(cwd).stdout.matchAll(/^after (\S+): /gm)].map(([, pass]) => pass);
  expect(passes).toEqual([...PASS_NAMES, ...PASS_NAMES]);
  expect(readdirSync(cwd)).toEqual([]);
});

test('an unknown pass is refused with the names of the others', () => {
  expect(dump(tempFolder(), 'fold')).toMatchObject({ status: 2, stderr: expect.stringContaining('prune, schedule') });
});
