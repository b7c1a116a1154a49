import { add, laurent, multiply, ONE, scale, stretch, type Laurent } from '../math/laurent.js';
import type { Ladder } from './ladder.js';
import { denominatorOf } from './stability.js';

/** A band without rounding, exactly. The power p weighs the input sample p places after the band's own. */
export interface BandFilter {
  readonly numerator: Laurent;
  readonly denominator: Laurent;
}

/** The bands share one denominator: the product of the steps'. */
export function bandFilters({ channels, steps }: Ladder): BandFilter[] {
  let numerators = Array<Laurent>(channels).fill(ONE);
  let denominator = ONE;
  for (const step of steps) {
    const { target, sign, reads, feedback = [] } = step;
    const lifted = reads.map(({ source, first, taps }) => {
      const kernel = scale(stretch(laurent(first, taps.map(BigInt)), channels), BigInt(sign), source - target);
      return multiply(kernel, numerators[source]);
    });
    const divisor = stretch(laurent(0 - feedback.length, denominatorOf(step).reverse()), channels);
    numerators = numerators.map((numerator) => multiply(numerator, divisor));
    numerators[target] = lifted.reduce(add, numerators[target]);
    denominator = multiply(denominator, divisor);
  }
  return numerators.map((numerator) => ({ numerator, denominator }));
}
