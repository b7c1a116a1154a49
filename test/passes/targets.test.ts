import { expect, test } from 'vitest';
import { LEGALL_STEPS, step } from '../fixtures/signals.js';
import { after, ladderGraph } from './support.js';

test('each target becomes a term of its sum, with the offset below it, and the bits are dropped once', () => {
  expect(after('prune', ladderGraph(LEGALL_STEPS), /^step/)).toMatchInlineSnapshot(`
    [
      "step1_sum: signed9 = even@1 + even",
      "step1_odd_fine: signed10 = (odd@1<<1 | 1) - step1_sum",
      "step1_odd: signed9 = step1_odd_fine >> 1",
      "step2_sum: signed10 = step1_odd@1 + step1_odd",
      "step2_even_fine: signed11 = (even@1<<2 | 2) + step2_sum",
      "step2_even: signed9 = step2_even_fine >> 2",
    ]
  `);
});

test('a step with no adder of its own keeps its shift before the target', () => {
  expect(after('targets', ladderGraph([step(1, 1, 0, [1], 2)]), /^step/)).toMatchInlineSnapshot(`
    [
      "step1_change: signed6 = even >> 2",
      "step1_odd: signed9 = odd + step1_change",
    ]
  `);
});

test('a design without a target is left as it was built', () => {
  const graph = ladderGraph(LEGALL_STEPS, { target: undefined });
  expect(after('prune', graph)).toEqual(after('build', graph));
});
