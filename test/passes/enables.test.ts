import { expect, test } from 'vitest';
import { after, graphOf } from './support.js';

const twoStages = (hardware) =>
  graphOf(({ x, add, past }) => add('a', x, past(x, 1)), { target: 'xilinx', ...hardware });

test('only the register that remembers waits for a beat', () => {
  expect(after('handshake', twoStages(), /_r1: /)).toMatchInlineSnapshot(`
    [
      "x_r1: signed8 = register x when load[0] with reset  (stage 0)",
      "a_r1: signed9 = register a when advance running free  (stage 0)",
    ]
  `);
});

test('without tready the other needs no enable at all', () => {
  expect(after('handshake', twoStages({ backpressure: false }), /^a_r1: /)).toMatchInlineSnapshot(`
    [
      "a_r1: signed9 = register a running free  (stage 0)",
    ]
  `);
});
