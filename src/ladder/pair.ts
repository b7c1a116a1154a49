// A two-channel FIR bank before it is quantised: as a pair of filters, and as real lifting steps.
import { sum } from '../math/integers.js';
import { add, scale, stretch } from '../math/laurent.js';
import {
  alternated,
  cleaned,
  isNoise,
  over,
  seriesProduct,
  reversed,
  series,
  toNumber,
  total,
  UNIT,
  type Precise,
  type Series,
} from '../math/precise.js';
import type { Ladder } from './ladder.js';

/** The analysis filters, [low, high]. The power p weighs the input sample p places after the band's own. */
export type FilterPair = readonly [Series, Series];

/** target[n] += the sum over p of the weight at the power p times the other channel's sample n + p. */
export interface RealStep {
  readonly target: 0 | 1;
  readonly taps: Series;
}

/** A filter in doubles: taps[k] weighs the input sample first + k places after the band's own. */
export interface Filter {
  readonly first: number;
  readonly taps: readonly number[];
}

export type Filters = readonly [Filter, Filter];

export const bothBands = <T>(make: (band: 0 | 1) => T): readonly [T, T] => [make(0), make(1)];

export const filterOf = ({ low, weights }: Series): Filter => ({ first: low, taps: weights.map(toNumber) });
export const filtersOf = (pair: FilterPair): Filters => bothBands((band) => filterOf(pair[band]));

/** The even and the odd samples as they come. */
export const UNLIFTED: FilterPair = bothBands(() => series(0, [UNIT]));

export function lifted(pair: FilterPair, { target, taps }: RealStep): FilterPair {
  const change = seriesProduct(scale(stretch(taps, 2), 1n, 1 - 2 * target), pair[1 - target]);
  return bothBands((band) => (band === target ? cleaned(add(pair[band], change)) : pair[band]));
}

export const pairOfSteps = (steps: readonly RealStep[]): FilterPair => steps.reduce(lifted, UNLIFTED);

/** Beyond this many taps, a filter's figures take minutes. */
export const LONGEST_FILTER = 512;

/** The most taps that either filter of these steps can have, found without multiplying them out. */
export function filterLength(steps: readonly RealStep[]): number {
  const oldest = [0, 0];
  const newest = [0, 0];
  for (const { target, taps } of steps) {
    const move = 2 * (taps.low - target) + 1;
    oldest[target] = Math.min(oldest[target], oldest[1 - target] + move);
    newest[target] = Math.max(newest[target], newest[1 - target] + move + 2 * (taps.weights.length - 1));
  }
  return 1 + Math.max(newest[0] - oldest[0], newest[1] - oldest[1]);
}

/** The steps of a two-channel FIR ladder, without their rounding. */
export const realStepsOf = ({ steps }: Ladder): RealStep[] =>
  steps.map(({ target, sign, reads: [{ first, taps }], shift }) => ({
    target: target === 0 ? 0 : 1,
    taps: series(
      first,
      taps.map((tap) => over(BigInt(sign * tap), 1n << BigInt(shift))),
    ),
  }));

/** The high band that goes with a synthesis low-pass filter whose taps sum to 1; and that filter from the high band. */
export const highFrom = (synthesisLow: Series): Series => scale(alternated(reversed(synthesisLow)), 2n);

/** The response at DC for the low band, and at Nyquist for the high band. */
export const passGain = (filter: Series, band: number): Precise =>
  total((band === 0 ? filter : alternated(filter)).weights);

/** The place of the filter's centre of energy. */
export function centreOf({ first, taps }: Filter): number {
  return first + sum(taps.map((tap, k) => k * tap * tap)) / sum(taps.map((tap) => tap * tap));
}

/** `passGain` in doubles. */
export const gainOf = ({ first, taps }: Filter, band: number): number =>
  sum(taps.map((tap, k) => (band === 1 && (first + k) % 2 !== 0 ? -tap : tap)));

/** Each filter delayed by the whole samples of its band that put it where the model's is. */
export const alignedTo = (model: Filters, filters: Filters): Filters =>
  bothBands((band) => {
    const { first, taps } = filters[band];
    return { first: first + 2 * Math.round((centreOf(model[band]) - centreOf(filters[band])) / 2), taps };
  });

/** 1 if the weights read the same backwards, -1 if they do so negated, else 0. */
export const parityOf = ({ weights }: Series): number =>
  [1, -1].find((sign) => weights.every((weight, k) => isNoise(weight - BigInt(sign) * weights.at(-1 - k)!))) ?? 0;

/** How many times the filter vanishes at the band's alias frequency, taking it to do so `atLeast` times, and the rest of it. */
export function exactZeros(filter: Series, band: number, atLeast = 0): { zeros: number; rest: Series } {
  let weights = (band === 0 ? alternated(filter) : filter).weights;
  let zeros = 0;
  for (; weights.length > 1 && (zeros < atLeast || isNoise(total(weights))); zeros++) {
    let running = 0n;
    weights = weights.slice(0, -1).map((weight) => (running += weight));
  }
  return { zeros, rest: band === 0 ? alternated(series(0, weights)) : series(0, weights) };
}
