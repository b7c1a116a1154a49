import { expect, test } from 'vitest';
import { span } from '../../src/math/integers.js';
import { productOf } from '../../src/commands/product.js';
import { parsed } from '../fixtures/signals.js';

function designOf({ steps = 2, taps = 2, first = -(taps >> 1), hardware, transform }) {
  const step = (i) => ({
    target: (i + 1) % 2,
    source: i % 2,
    sign: 1,
    first,
    taps: span(1, taps),
    shift: 16,
    offset: 0,
  });
  const file = { format: 1, name: 'big', steps: span(0, steps - 1).map(step), transform };
  return parsed({ ...file, hardware: { inputWidth: 16, ...hardware } });
}

test.each([
  [{ taps: 1, first: 1024, transform: { levels: 8 } }, /longest filter spans come to 1044990/],
  [{ taps: 8, transform: { levels: 8 }, hardware: { interleave: 64 } }, /spans times 64 signals come to/],
  [{ taps: 160, transform: { levels: 8 } }, /times 320 taps/],
  [{ steps: 64, taps: 16 }, /taps times the lengths of all filters/],
  [{ steps: 6, taps: 256, hardware: { boundary: 'mirror' } }, /taps times their reach/],
  [{ steps: 4, taps: 32, transform: { dimensions: 2, levels: 6 } }, /\d+ x \d+ pixels/],
  [{ steps: 4, taps: 32, transform: { dimensions: 2, levels: 3 } }, /taps times their reach/],
])('%j is refused with the product that is too large', (size, product) => {
  expect(() => productOf(designOf(size))).toThrow(product);
});

test('a large design gets a few vectors, which still bring samples through both cores', () => {
  const product = productOf(designOf({ taps: 1, first: 1024, transform: { levels: 2 }, hardware: { interleave: 2 } }));
  const vectors = product.vectors();
  expect(vectors.map(({ route, name }) => `${route}/${name}`)).toEqual([
    'analysis/noise',
    'synthesis/noise',
    'chain/noise',
  ]);
  expect(vectors[2].outputs).toBeGreaterThan(2 * product.manifest.synthesis.outputs[0].lag);
});
