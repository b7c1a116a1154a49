import { expect, test } from 'vitest';
import { registerBitsOf } from '../../src/netlist/counts.js';
import { runPasses } from '../../src/passes/passes.js';
import { LEGALL_STEPS } from '../fixtures/signals.js';
import { after, graphOf, ladderGraph } from './support.js';

const threeInARow = ({ x, add }) => ['a', 'b', 'c'].reduce((sum, name) => add(name, sum, { ...sum, shift: 2 }), x);

test('a delay moves through an adder to where it needs the fewest registers', () => {
  const graph = graphOf(({ x, add, past }) => past(add('a', x, { ...x, shift: 7 }), 3), { target: 'generic' });
  expect(after('schedule', graph, /^(a|y_out)/)).toMatchInlineSnapshot(`
    [
      "a: signed16 = x@3 + x@3<<7  (stage 0)",
      "y_out: signed16 = a  (stage 1)",
    ]
  `);
});

test('the target joins the sample that comes with it, and so needs no delay line', () => {
  const graph = ladderGraph(LEGALL_STEPS.slice(0, 1), { target: 'generic' });
  expect(after('schedule', graph, /^step/)).toMatchInlineSnapshot(`
    [
      "step1_part1: signed10 = (odd<<1 | 1) - even  (stage 0)",
      "step1_odd_fine: signed10 = step1_part1@1 - even  (stage 0)",
      "step1_odd: signed9 = step1_odd_fine >> 1  (stage 0)",
    ]
  `);
  expect(registerBitsOf(runPasses(graph))).toBeLessThan(
    registerBitsOf(runPasses(ladderGraph(LEGALL_STEPS.slice(0, 1), { target: undefined }))),
  );
});

test.each([
  [{}, 3],
  [{ addersPerStage: 2 }, 2],
  [{ clock: 220e6 }, 3],
  [{ clock: 50e6 }, 1],
])('three adders in a row with %j take %i stages', (hardware, stages) => {
  expect(runPasses(graphOf(threeInARow, { target: 'ice40', ...hardware })).stages).toBe(stages);
});

test.each([2, 6])('a core keeps the %i stages that were stored with it', (storedStages) => {
  const graph = graphOf(threeInARow, { target: 'ice40' });
  expect(runPasses({ ...graph, storedStages }).stages).toBe(storedStages);
});
