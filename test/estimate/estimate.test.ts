// The models against the tools, on a ladder that is not in their corpus. The benchmarks do this for many.
import { expect, test } from 'vitest';
import { compiled, measured, withKeys } from '../../bench/cores.js';
import { randomLadder } from '../../bench/random-ladders.js';
import { inFullRun } from '../support.js';

test.each(['ice40', 'generic', ...inFullRun('xilinx', 'ecp5')])('the area on %s is as estimated', async (target) => {
  const { analysis } = compiled(withKeys(randomLadder(5), { target }));
  const { area } = await measured(analysis, target);
  expect(Math.abs(analysis.core.estimate.area / area - 1)).toBeLessThan(0.1);
});
