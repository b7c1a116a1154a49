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

test('with a target a ring has a free word, so it never reads the one that it writes', () => {
  expect(after('memories', delayed(30, { target: 'ice40' }), /x_r|ring/)).toMatchInlineSnapshot(`
    [
      "a: signed9 = x + x_r30  (stage 0)",
      "x_r30: signed8 = register x_r30_masked  (stage 0)",
      "ring32_s0: count5 = count modulo 32  (stage 0)",
      "x_r30_ram: signed8 = write x into 32 words at ring32_s0  (stage 0)",
      "ring32_s0_back28: count5 = count modulo 32 from 4  (stage 0)",
      "x_r30_read: signed8 = read x_r30_ram at ring32_s0_back28  (stage 0)",
      "ring32_s0_back28_last: flag = ring32_s0_back28 == 31  (stage 0)",
      "ring32_s0_back28_full: flag = ring32_s0_back28_full_r1 | ring32_s0_back28_last  (stage 0)",
      "ring32_s0_back28_full_r1: flag = register ring32_s0_back28_full  (stage 0)",
      "ring32_s0_back28_full_r2: flag = register ring32_s0_back28_full_r1  (stage 0)",
      "x_r30_masked: signed8 = ring32_s0_back28_full_r2 ? x_r30_read : 0  (stage 0)",
    ]
  `);
});

test('a delay that spans stages is one ring, which a later stage reads', () => {
  const deep = ({ x, add, past }) => {
    const chain = ['a', 'b', 'c', 'd'].reduce((sum, name) => add(name, sum, { ...sum, shift: 1 }), x);
    return add('e', chain, past(x, 14));
  };
  const lines = after('memories', graphOf(deep, { target: 'generic' }), /_ram|_read/);
  expect(lines).toMatchInlineSnapshot(`
    [
      "x_r18_ram: signed8 = write x into 17 words at ring17_s0  (stage 0)",
      "x_r18_read: signed8 = read x_r18_ram at ring17_s2_back14  (stage 2)",
      "x_r18_masked: signed8 = ring17_s2_back14_full_r2 ? x_r18_read : 0  (stage 3)",
    ]
  `);
});
