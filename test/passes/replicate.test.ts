import { expect, test } from 'vitest';
import { counterAt, replicated, select } from '../../src/dataflow/control.js';
import { after, graphOf } from './support.js';

test('a counter is built again in each stage that reads it', () => {
  const graph = graphOf(({ x, add, builder }) => {
    const when = replicated(builder, () => counterAt(builder, 'round', { modulus: 3 }, 0));
    const early = select(builder, 'early', [{ when, from: x }], undefined);
    return select(builder, 'late', [{ when, from: add('a', early, x) }], x);
  });
  expect(after('replicate', graph, /round/)).toMatchInlineSnapshot(`
    [
      "round_s0: count2 = count modulo 3  (stage 0, replicated)",
      "round_at0_s0: flag = round_s0 == 0  (stage 0, replicated)",
      "early: signed8 = round_at0_s0 ? x : 0  (stage 0)",
      "late: signed9 = round_at0_s2 ? a : x  (stage 2)",
      "round_s2: count2 = count modulo 3  (stage 2, replicated)",
      "round_at0_s2: flag = round_s2 == 0  (stage 2, replicated)",
    ]
  `);
});
