import { expect, test } from 'vitest';
import { after, graphOf } from './support.js';

const build = ({ x, add, past }) => add('b', add('a', x, past(x, 1)), x);

test('a register that remembers is reset, and one of the pipeline is not', () => {
  expect(after('resets', graphOf(build), /register/)).toMatchInlineSnapshot(`
    [
      "x_r1: signed8 = register x with reset  (stage 0)",
      "a_r1: signed9 = register a  (stage 0)",
      "b_r1: signed10 = register b  (stage 1)",
    ]
  `);
});

test('no sample is reset in a core for frames', () => {
  expect(after('resets', graphOf(build, { boundary: 'mirror' }), /reset/)).toEqual([]);
});
