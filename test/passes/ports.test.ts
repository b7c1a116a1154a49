import { expect, test } from 'vitest';
import { after, graphOf } from './support.js';

test('a lane is extended to whole bytes with its sign', () => {
  const graph = graphOf(({ x, add }) => add('a', x, x));
  expect(after('ports', graph, /m_axis_tdata/)).toMatchInlineSnapshot(`
    [
      "m_axis_tdata: bits16 = {y_out[15:0]}  (output)",
    ]
  `);
});
