// Eslami and Radha's three steps, which give the two bands one magnitude where they meet.
import type { Step } from '../../ladder/ladder.js';
import { signedDigits, span, sum } from '../../math/integers.js';
import { maskStep, mirroredTaps, type WholeMask } from './masks.js';

const BALANCING = Math.SQRT2 - 1;
/** How far the first weight may be from that. It costs 0.05 dB of balance. */
const LEEWAY = 0.003;
/** Bits of the first weight beyond those that the leeway needs, which give a choice of weights. */
const SPARE_BITS = 3;
/** A mask's weights together change by at most this many times the error in the step's own weight. */
const ERROR_GROWTH = 3;

/** whole / 2^shift. */
interface Weight {
  readonly whole: number;
  readonly shift: number;
}

const valueOf = ({ whole, shift }: Weight): number => whole / 2 ** shift;

function shortest(ideal: number, tolerance: number): Weight {
  for (let shift = 0; ; shift++) {
    const weight = { whole: Math.round(ideal * 2 ** shift), shift };
    if (Math.abs(valueOf(weight) - ideal) <= tolerance) return weight;
  }
}

/** No dyadic weights keep the zeros exact, so the second and third hold each band's first zero to `leak`. */
function weightsAfter(first: Weight, leak: number): Weight[] {
  const p = valueOf(first);
  const second = shortest(1 / (1 + p), leak / (1 + p));
  const detail = 1 + valueOf(second) * (1 - p);
  return [first, second, shortest((1 - p) / detail, leak / detail)];
}

const scaled = ({ taps, shift }: WholeMask, by: Weight): WholeMask => ({
  taps: taps.map(({ at, weight }) => ({ at, weight: weight * by.whole })),
  shift: shift + by.shift,
});

/**
 * From the predictors of the two orders, with the fewest signed digits in the three weights. `error` bounds the change
 * in each mask's weights, all told.
 */
export function balancedSteps(predict: WholeMask, update: WholeMask, leak: number, error = Infinity): Step[] {
  const leeway = Math.min(LEEWAY, error / ERROR_GROWTH);
  const shift = Math.ceil(-Math.log2(leeway)) + SPARE_BITS;
  const digits = (weights: readonly Weight[]): number => sum(weights.map(({ whole }) => signedDigits(whole).length));
  const [p, q, u] = span(Math.ceil((BALANCING - leeway) * 2 ** shift), (BALANCING + leeway) * 2 ** shift)
    .map((whole) => weightsAfter({ whole, shift }, Math.min(leak, error / ERROR_GROWTH)))
    .reduce((best, weights) => (digits(weights) < digits(best) ? weights : best));
  const adjoint = (mask: WholeMask): WholeMask => ({ ...mask, taps: mirroredTaps(mask.taps) });
  return [
    maskStep(0, 1, scaled(adjoint(predict), p)),
    maskStep(1, -1, scaled(predict, q)),
    maskStep(0, 1, scaled(adjoint(update), u)),
  ];
}
