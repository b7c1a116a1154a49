import { expect, test } from 'vitest';
import { liftgen } from '../support.js';

const block = (...args) => JSON.parse(liftgen(['mcm', ...args, '--json']).stdout);

test('mcm --json builds the odd part of each constant, each node from earlier ones', () => {
  const { adders, nodes } = block('19', '-194', '44', '11', '0', '-8');
  const built = [1];
  for (const { value, left, right, subtract, rightShift } of nodes) {
    expect(built).toEqual(expect.arrayContaining([left.value, right.value]));
    const total = left.value * 2 ** left.shift + (subtract ? -1 : 1) * right.value * 2 ** right.shift;
    expect(total / 2 ** rightShift).toBe(value);
    built.push(value);
  }
  expect(built).toEqual(expect.arrayContaining([19, 97, 11]));
  expect([adders, nodes.length]).toEqual([4, 4]);
});

test('--max-depth buys depth with adders', () => {
  expect(block('3', '11', '43')).toMatchObject({ adders: 3, depth: 3 });
  expect(block('3', '11', '43', '--max-depth', '2')).toMatchObject({ adders: 4, depth: 2 });
});

test('mcm prints the adders and the products', () => {
  expect(liftgen(['mcm', '-14']).stdout).toMatch(/^1 adder.*\n +x7 += \(x << 3\) - x\n.*\n +-14 x += -\(x7 << 1\)\n$/);
});

test.each([
  [['1.5'], 2, 'whole number'],
  [[], 2, 'constants'],
  [['683', '--max-depth', '1'], 1, /depth/],
])('mcm %j exits with %i', (args, status, message) => {
  expect(liftgen(['mcm', ...args])).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
});
