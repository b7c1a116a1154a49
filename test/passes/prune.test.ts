import { expect, test } from 'vitest';
import { flagNode, select } from '../../src/dataflow/control.js';
import { inputFlag } from '../../src/dataflow/ports.js';
import { after, graphOf } from './support.js';

test('a node that nothing reads goes, and so does a flag that only delays another', () => {
  const build = ({ x, add, past, builder }) => {
    add('unread', x, x);
    const renamed = flagNode(builder, 'renamed', [[past(inputFlag(builder, 'offered', 'tvalid'), 1)]]);
    return select(builder, 'gated', [{ when: past(renamed, 2), from: x }], undefined);
  };
  expect(after('prune', graphOf(build, { target: 'generic' }))).toMatchInlineSnapshot(`
    [
      "x: signed8 = input tdata from bit 0",
      "offered: flag = input tvalid",
      "gated: signed8 = offered@3 ? x : 0",
      "y_out: signed8 = gated",
      "outputs y_out",
    ]
  `);
});
