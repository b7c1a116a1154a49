import { add, laurent, multiply, ONE, scale, stretch, ZERO, type Laurent } from '../math/laurent.js';
import { analysisOf, loaded, type Ladder } from './ladder.js';
import { denominatorOf } from './stability.js';

/** A band without rounding, exactly. The power p weighs the input sample p places after the band's own. */
export interface BandFilter {
  readonly numerator: Laurent;
  readonly denominator: Laurent;
}

/** The bands share one denominator: the product of the steps'. */
export function bandFilters(ladder: Ladder): BandFilter[] {
  const { channels } = ladder;
  const program = analysisOf(ladder);
  let numerators = loaded(program, Array<Laurent>(channels).fill(ONE), () => ZERO);
  let denominator = ONE;
  for (const step of program.steps) {
    const { target, sign, reads, feedback = [], backward } = step;
    const lifted = reads.map(({ source, first, taps }) => {
      const distance = (source % channels) - (target % channels);
      return multiply(
        scale(stretch(laurent(first, taps.map(BigInt)), channels), BigInt(sign), distance),
        numerators[source],
      );
    });
    const loop = backward
      ? laurent(0, denominatorOf(step))
      : laurent(0 - feedback.length, denominatorOf(step).reverse());
    const divisor = stretch(loop, channels);
    numerators = numerators.map((numerator) => multiply(numerator, divisor));
    numerators[target] = lifted.reduce(add, numerators[target]);
    denominator = multiply(denominator, divisor);
  }
  return program.outlets.map((c) => ({ numerator: numerators[c], denominator }));
}
