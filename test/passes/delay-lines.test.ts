import { expect, test } from 'vitest';
import { after, graphOf } from './support.js';

const delayed = (samples) => graphOf(({ x, add, past }) => add('a', x, past(x, samples)));

test('four like registers in a row are an array', () => {
  expect(after('delay-lines', delayed(4), /x_r/)).toMatchInlineSnapshot(`
    [
      "a: signed9 = x + x_r[4]  (stage 0)",
      "x_r[1]: signed8 = register x with reset  (stage 0)",
      "x_r[2]: signed8 = register x_r[1] with reset  (stage 0)",
      "x_r[3]: signed8 = register x_r[2] with reset  (stage 0)",
      "x_r[4]: signed8 = register x_r[3] with reset  (stage 0)",
    ]
  `);
});

test('three are not', () => {
  expect(after('delay-lines', delayed(3), /x_r\[/)).toEqual([]);
});
