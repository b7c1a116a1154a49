import { InputError } from '../../errors.js';
import type { Ladder } from '../../ladder/ladder.js';
import {
  exactZeros,
  filterOf,
  type Filter,
  filterLength,
  highFrom,
  LONGEST_FILTER,
  pairOfSteps,
  type FilterPair,
  type RealStep,
} from '../../ladder/pair.js';
import { eachBand, type Pair } from '../../ladder/response.js';
import { dot, orthonormalRest } from '../../math/dense.js';
import { over, ROOT_TWO, scaledSeries, UNIT, withSum, type Precise, type Series } from '../../math/precise.js';
import type { RealSection } from '../circuits/allpass.js';

/** What a standard fixes beyond the filters. */
export interface Standard {
  readonly ladder: Ladder;
  readonly boundary: 'mirror' | 'clamp';
  /** The direction that an image is transformed in first. */
  readonly firstPass: 'rows' | 'columns';
}

/** What an orthogonal IIR wavelet is, beside its impulse responses. */
export interface Recursion {
  /** Of the low band, at Nyquist. */
  readonly zeros: number;
  /** The low band is their ratio, in powers of 1/z, but for a delay. Poles outside the unit circle run backwards. */
  readonly numerator: readonly number[];
  readonly denominator: readonly number[];
  /** Absent if it is no sum of allpass sections. */
  readonly sections?: readonly RealSection[];
}

/** A pair that reconstructs perfectly, and the steps that define it, if any do. */
export interface Wavelet {
  readonly pair: FilterPair;
  readonly steps?: readonly RealStep[];
  readonly standard?: Standard;
  /** With this, the pair holds the impulse responses until they have died away. */
  readonly recursive?: Recursion;
  /** How far the taps may be from those that were meant, if they were given to a few digits. */
  readonly uncertainty?: number;
}

/** As `fromSteps`, for steps that a user wrote. `subject` begins the error's message. */
export function fromGivenSteps(steps: readonly RealStep[], subject: string): Wavelet {
  const length = filterLength(steps);
  if (length <= LONGEST_FILTER) return fromSteps(steps);
  throw new InputError(
    `${subject}: these steps make filters of ${length} taps, and the most that can be analysed is ${LONGEST_FILTER}`,
  );
}

export const fromSteps = (steps: readonly RealStep[]): Wavelet => ({ pair: pairOfSteps(steps), steps });

/** The bank of two low-pass filters that are dual to each other, with this gain at DC. */
export const fromLowpasses = (analysis: Series, synthesis: Series, lowGain: Precise = UNIT): Wavelet => ({
  pair: [withSum(analysis, lowGain), scaledSeries(highFrom(withSum(synthesis, UNIT)), over(UNIT, lowGain))],
});

export const orthogonal = (lowpass: Series): Wavelet => fromLowpasses(lowpass, lowpass, ROOT_TWO);

/** The degrees of polynomial that the band blocks, but for what errors of this size in its taps would let through. */
function zerosWithinNoise({ taps }: Filter, band: number, noise: number): number {
  const filter = Float64Array.from(taps);
  const blocked: Float64Array[] = [];
  let next = filter.map((_, k) => (band === 0 && k % 2 === 1 ? -1 : 1));
  for (;;) {
    const signal = orthonormalRest(next, blocked);
    if (!signal || Math.abs(dot(signal, 0, filter, 0, taps.length)) > noise) return blocked.length;
    blocked.push(signal);
    next = signal.map((value, k) => value * k);
  }
}

/** A pair that was given to a few digits has the zeros that those digits cannot tell from exact ones. */
export const zerosOfWavelet = ({ pair, uncertainty, recursive }: Wavelet): Pair =>
  eachBand((band) => {
    if (recursive) return recursive.zeros;
    const near = uncertainty ? zerosWithinNoise(filterOf(pair[band]), band, uncertainty + 1e-15) : 0;
    return Math.max(exactZeros(pair[band], band).zeros, near);
  });
