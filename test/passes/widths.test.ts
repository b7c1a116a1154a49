import { expect, test } from 'vitest';
import { fitWidth } from '../../src/dataflow/arithmetic.js';
import { after, graphOf } from './support.js';

test('a sum that nothing reads is not built', () => {
  const graph = graphOf(({ x, add, past }) => {
    add('unread', x, past(x, 2));
    return add('a', x, past(x, 1));
  });
  expect(after('resets', graph, /unread|x_r2/)).toHaveLength(2);
  expect(after('widths', graph, /unread|x_r2/)).toEqual([]);
});

test.each([
  ['wrap', 'signed4'],
  ['saturate', 'signed9'],
])('before a %s to four bits, a sum is a %s', (overflow, type) => {
  const graph = graphOf(({ x, add, past, builder }) =>
    fitWidth(builder, 'fitted', add('a', x, past(x, 1)), 4, overflow),
  );
  expect(after('widths', graph, /^a:/)).toEqual([`a: ${type} = x + x_r1  (stage 0)`]);
});
