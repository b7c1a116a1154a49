// Masks whose weights are sums of powers of two.
import type { Prefilter, Step, Tap } from '../../ladder/ladder.js';
import { sum, trailingZeros } from '../../math/integers.js';
import type { Fractions } from './tables.js';

/** Whole weights over 2^shift. */
export interface WholeMask {
  readonly taps: readonly Tap[];
  readonly shift: number;
}

export const mirroredTaps = (taps: readonly Tap[]): Tap[] =>
  taps.map(({ weight, at }) => ({ weight, at: at.map((value) => 0 - value) }));

/** In lowest terms, rounding half up, and without its zero taps. */
export function maskStep(target: number, sign: 1 | -1, mask: WholeMask, prefilters: readonly Prefilter[] = []): Step {
  const active = mask.taps.filter(({ weight }) => weight !== 0);
  const spare = Math.min(mask.shift, ...active.map(({ weight }) => trailingZeros(weight)));
  const shift = mask.shift - spare;
  const taps = active.map(({ at, weight }) => ({ at, weight: weight / 2 ** spare }));
  return { target, sign, reads: [], mask: { taps, prefilters }, shift, offset: Math.floor(2 ** shift / 2) };
}

/** Taps that lie opposite each other with one weight. Moving them together keeps the odd moments at zero. */
function partners(taps: readonly Tap[]): number[][] {
  const keys = mirroredTaps(taps).map(({ at, weight }) => [weight, ...at].join());
  return taps.flatMap(({ at, weight }, i) => {
    const other = keys.indexOf([weight, ...at].join());
    return other < 0 ? [[i]] : other > i ? [[i, other]] : [];
  });
}

/** The nearest whole weights that keep the sum; undefined if partners cannot share the remainder. */
function roundedAt({ taps, denominator }: Fractions, shift: number): number[] | undefined {
  const ideal = taps.map(({ weight }) => (weight * 2 ** shift) / denominator);
  const weights = ideal.map(Math.round);
  const groups = partners(taps);
  for (let owed = Math.round(sum(ideal)) - sum(weights); owed !== 0;) {
    const way = Math.sign(owed);
    const regret = ([i]: readonly number[]): number => way * (weights[i] - ideal[i]);
    const [best] = groups.filter(({ length }) => length <= Math.abs(owed)).sort((a, b) => regret(a) - regret(b));
    // A sum that is no whole number cannot be kept in any case.
    if (!best) return (sum(taps.map(({ weight }) => weight)) * 2 ** shift) % denominator === 0 ? undefined : weights;
    for (const i of best) weights[i] += way;
    owed -= way * best.length;
  }
  return weights;
}

/** Exact if the weights are dyadic. If not, in the fewest bits that change them by at most `tolerance` all told. */
export function quantisedMask(filter: Fractions, tolerance: number): WholeMask {
  const { taps, denominator } = filter;
  const isDyadic = taps.every(({ weight }) => (weight * 2 ** trailingZeros(denominator)) % denominator === 0);
  for (let shift = isDyadic ? trailingZeros(denominator) : 1; ; shift++) {
    const weights = roundedAt(filter, shift);
    if (
      weights &&
      sum(weights.map((weight, i) => Math.abs(weight / 2 ** shift - taps[i].weight / denominator))) <= tolerance
    )
      return { shift, taps: taps.map(({ at }, i) => ({ at, weight: weights[i] + 0 })) };
  }
}
