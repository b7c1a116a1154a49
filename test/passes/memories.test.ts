import { expect, test } from 'vitest';
import { after, graphOf } from './support.js';

const delayed = (samples, hardware) => graphOf(({ x, add, past }) => add('a', x, past(x, samples)), hardware);

test('a long delay is a ring in RAM, which is masked until it has been written', () => {
  expect(after('memories', delayed(20), /x_r|ring/)).toMatchInlineSnapshot(`
    [
      "a: signed9 = x + x_r20  (stage 0)",
      "x_r20: signed8 = register x_r20_masked  (stage 0)",
      "ring18_s0: count5 = count modulo 18  (stage 0)",
      "x_r20_ram: signed8 = write x into 18 words at ring18_s0  (stage 0)",
      "x_r20_read: signed8 = read x_r20_ram at ring18_s0  (stage 0)",
      "ring18_s0_last: flag = ring18_s0 == 17  (stage 0)",
      "ring18_s0_full: flag = ring18_s0_full_r1 | ring18_s0_last  (stage 0)",
      "ring18_s0_full_r1: flag = register ring18_s0_full  (stage 0)",
      "ring18_s0_full_r2: flag = register ring18_s0_full_r1  (stage 0)",
      "x_r20_masked: signed8 = ring18_s0_full_r2 ? x_r20_read : 0  (stage 0)",
    ]
  `);
});

test('a frame reads nothing from before its start, so its ring needs no mask', () => {
  expect(after('memories', delayed(20, { boundary: 'zero' }), /x_r|ring/)).toMatchInlineSnapshot(`
    [
      "a: signed9 = x + x_r20  (stage 0)",
      "x_r20: signed8 = register x_r20_read  (stage 0)",
      "ring18_s0: count5 = count modulo 18  (stage 0)",
      "x_r20_ram: signed8 = write x into 18 words at ring18_s0  (stage 0)",
      "x_r20_read: signed8 = read x_r20_ram at ring18_s0  (stage 0)",
    ]
  `);
});

test('a short delay stays in registers', () => {
  expect(after('memories', delayed(15), /write/)).toEqual([]);
});
