import { expect, test } from 'vitest';
import { counterAt, flagNode, replicated, select } from '../../src/dataflow/control.js';
import { after, graphOf } from './support.js';

/** A multiplexer that is steered by another name for a flag, or for its opposite. */
const steered = (negative, delay) =>
  graphOf(({ x, past, builder }) => {
    const flag = replicated(builder, () => counterAt(builder, 'round', { modulus: 3 }, 0));
    const alias = flagNode(builder, 'alias', [[{ ...flag, negative }]]);
    return select(builder, 'chosen', [{ when: past(alias, delay), from: x }], undefined);
  });

test('the reader of a renamed flag reads the flag itself', () => {
  expect(after('aliases', steered(false, 1), /^chosen/)).toMatchInlineSnapshot(`
    [
      "chosen: signed8 = round_at0@1 ? x : 0  (stage 0)",
    ]
  `);
});

test("the past of a flag's opposite keeps its own register, which is false after a reset", () => {
  expect(after('aliases', steered(true, 1), /^chosen/)).toMatchInlineSnapshot(`
    [
      "chosen: signed8 = alias@1 ? x : 0  (stage 0)",
    ]
  `);
});
