import { expect, test } from 'vitest';
import { run } from '../../src/commands/run.js';
import { designFile, step } from '../fixtures/signals.js';
import { examplePath, liftgen, tempFolder, writeIn } from '../support.js';

const LEGALL = ['run', examplePath('legall.json'), '--input', examplePath('signal.txt')];

// By hand, from 10, −3, 7, 22, −15, 4, 9, −8 between zeros.
test('run --json gives each band with its shape and its first index', () => {
  const { status, stdout, stderr } = liftgen([...LEGALL, '--json']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(JSON.parse(stdout).bands).toEqual([
    { name: 'low', shape: [6], first: -1, samples: [-1, 6, 11, -7, 8, -3] },
    { name: 'high', shape: [6], first: -1, samples: [-5, -11, 26, 7, -12, 0] },
  ]);
});

test('run prints CSV', () => {
  expect(liftgen(LEGALL).stdout).toBe('n,low,high\n-1,-1,-5\n0,6,-11\n1,11,26\n2,-7,7\n3,8,-12\n4,-3,0\n');
});

test('run prints every digit of a long word', () => {
  const cwd = tempFolder();
  writeIn(cwd, 'd.json', designFile([step(1, 1, 0, [2 ** 48 - 1])], { inputWidth: 32 }));
  writeIn(cwd, 's.txt', '2147483647\n0\n');
  const { stdout } = liftgen(['run', 'd.json', '--input', 's.txt', '--json'], { cwd });
  expect(stdout).toContain(`[${(2n ** 48n - 1n) * 2147483647n}]`);
});

test.each([
  [[], '--input'],
  [['--input', 'absent.txt'], 'absent.txt: cannot read it'],
  [['--input', 'examples'], 'it is a folder'],
])('run with %j exits with 2', (args, message) => {
  expect(liftgen([...LEGALL.slice(0, 2), ...args])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('samples given to the API are checked as a file is', () => {
  const design = designFile([], { inputWidth: 4 });
  expect(run(design, [7, -8n]).bands.map(({ samples }) => samples)).toEqual([[7n], [-8n]]);
  expect(() => run(design, [0, 8])).toThrow('sample 1: 8 does not fit 4 bits');
  expect(() => run(design, [0.5])).toThrow('sample 0: 0.5 is not a whole number');
});
