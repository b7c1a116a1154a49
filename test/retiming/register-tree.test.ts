import { expect, test } from 'vitest';
import { treePrice } from '../../src/retiming/register-tree.js';
import { targetOf } from '../../src/target/targets.js';

const price = (target, isReset, ...readings) =>
  treePrice(
    targetOf({ target }),
    10,
    isReset,
    readings.map(([stages, age]) => ({ stages, age })),
  );

test('one register serves the next stage and its own, and then the branches part', () => {
  expect(price('ice40', true, [1, 0], [0, 1])).toBe(10);
  expect(price('ice40', true, [3, 0], [0, 3])).toBe(50);
  expect(price('ice40', true, [3, 2], [2, 3], [1, 0])).toBe(50);
});

test('on a Xilinx a run without a reset is a LUT for each bit', () => {
  expect(price('xilinx', true, [8, 0])).toBe(15);
  expect(price('xilinx', false, [0, 4])).toBe(15);
  expect(price('xilinx', true, [0, 4])).toBe(20);
});

test('a long delay costs what its ring does, wherever its beats lie', () => {
  expect(price('ice40', true, [0, 200])).toBeLessThan(200);
  expect(price('ice40', true, [100, 100])).toBe(price('ice40', true, [0, 200]));
});
