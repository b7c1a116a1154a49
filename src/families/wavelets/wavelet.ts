import type { Ladder } from '../../ladder/ladder.js';
import { highFrom, pairOfSteps, type FilterPair, type RealStep } from '../../ladder/pair.js';
import { over, ROOT_TWO, scaled, UNIT, withSum, type Precise, type Series } from '../../math/precise.js';

/** What a standard fixes beyond the filters. */
export interface Standard {
  readonly ladder: Ladder;
  readonly boundary: 'mirror' | 'clamp';
  /** The direction that an image is transformed in first. */
  readonly firstPass: 'rows' | 'columns';
}

/** A pair that reconstructs perfectly, and the steps that define it, if any do. */
export interface Wavelet {
  readonly pair: FilterPair;
  readonly steps?: readonly RealStep[];
  readonly standard?: Standard;
  /** How far from perfect reconstruction the pair was as it was given. */
  readonly uncertainty?: number;
}

export const fromSteps = (steps: readonly RealStep[]): Wavelet => ({ pair: pairOfSteps(steps), steps });

/** The bank of two low-pass filters that are dual to each other, with this gain at DC. */
export const fromLowpasses = (analysis: Series, synthesis: Series, lowGain: Precise = UNIT): Wavelet => ({
  pair: [withSum(analysis, lowGain), scaled(highFrom(withSum(synthesis, UNIT)), over(UNIT, lowGain))],
});

export const orthogonal = (lowpass: Series): Wavelet => fromLowpasses(lowpass, lowpass, ROOT_TWO);
