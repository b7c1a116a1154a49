import { expect, test } from 'vitest';
import { tableRam } from '../../src/dataflow/ram.js';
import { counter } from '../../src/dataflow/control.js';
import { after, graphOf } from './support.js';

const threeInARow = ({ x, add, past }) => add('c', add('b', add('a', x, past(x, 1)), x), x);

test('each adder of a chain gets a stage, and the output comes from a register', () => {
  expect(after('schedule', graphOf(threeInARow), /stage/)).toMatchInlineSnapshot(`
    [
      "x: signed8 = input tdata from bit 0  (stage 0)",
      "a: signed9 = x + x@1  (stage 0)",
      "b: signed10 = a + x  (stage 1)",
      "c: signed10 = b + x  (stage 2)",
      "y_out: signed10 = c  (stage 3)",
    ]
  `);
});

test('a stage takes as many adders as addersPerStage allows', () => {
  expect(after('schedule', graphOf(threeInARow, { addersPerStage: 2 }), / \+ /)).toMatchInlineSnapshot(`
    [
      "a: signed9 = x + x@1  (stage 0)",
      "b: signed10 = a + x  (stage 0)",
      "c: signed10 = b + x  (stage 1)",
    ]
  `);
});

test("a sum's past comes from a register, so its reader needs no later stage", () => {
  const graph = graphOf(({ x, add, past }) => add('b', past(add('a', x, x), 1), x));
  expect(after('schedule', graph, / \+ /)).toMatchInlineSnapshot(`
    [
      "a: signed9 = x + x  (stage 0)",
      "b: signed10 = a@1 + x  (stage 0)",
    ]
  `);
});

test("a table is written in the stage of its read port, a clock before the read's result", () => {
  const graph = graphOf(({ x, add, builder }) => {
    const address = [counter(builder, 'at', { modulus: 8 })];
    return tableRam(builder, 'old', add('b', add('a', x, x), x), { depth: 8, write: address, read: address });
  });
  expect(after('schedule', graph, /^(b|old)/)).toMatchInlineSnapshot(`
    [
      "b: signed10 = a + x  (stage 1)",
      "old_ram: signed10 = write b into 8 words at at  (stage 1)",
      "old: signed10 = read old_ram at at  (stage 2)",
    ]
  `);
});
