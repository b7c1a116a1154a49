import { expect, test } from 'vitest';
import { after, graphOf } from './support.js';

test('all readers of a value share one chain of registers, for delays and stages alike', () => {
  const graph = graphOf(({ x, add, past }) => add('b', add('a', x, past(x, 1)), past(x, 2)));
  expect(after('registers', graph, /stage/)).toMatchInlineSnapshot(`
    [
      "x: signed8 = {s_axis_tdata[7:0]}  (stage 0)",
      "a: signed9 = x + x_r1  (stage 0)",
      "b: signed10 = a_r1 + x_r3  (stage 1)",
      "y_out: signed10 = b_r1  (stage 2)",
      "x_r1: signed8 = register x  (stage 0)",
      "a_r1: signed9 = register a  (stage 0)",
      "x_r2: signed8 = register x_r1  (stage 0)",
      "x_r3: signed8 = register x_r2  (stage 1)",
      "b_r1: signed10 = register b  (stage 1)",
    ]
  `);
});
