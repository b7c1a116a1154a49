// The wavelet that a ladder stands for, and how near to it the ladder must come.
import type { Filters } from './pair.js';
import type { Pair } from './response.js';

/** What quantising may cost a wavelet. */
export interface Tolerance {
  /** How far below each band's gain the difference from the wavelet's response must stay. */
  readonly responseErrorDb: Pair;
  readonly codingGainLossDb: number;
  readonly zeros: Pair;
  readonly zerosToleranceDb: number;
  /** Whether the high band's first zero must be exact. */
  readonly exactDc: boolean;
  /** For a paraunitary lattice: how far down the crosstalk between the bands' shifts must be. */
  readonly orthogonalityDb?: number;
}

export const USUAL_TOLERANCE = {
  responseErrorDb: [40, 40],
  codingGainLossDb: 0.02,
  zerosToleranceDb: 60,
  exactDc: false,
} as const;

/** The wavelet that a ladder stands for. None of it changes an output bit. */
export interface Origin {
  readonly name: string;
  /** The wavelet's filters, with a determinant of magnitude 1, and delayed as the ladder's bands are. */
  readonly ideal: Filters;
  /** With `steps` the ladder is to have the ideal filters' gains, and not only their shapes. */
  readonly scaling: 'gains' | 'steps';
  /** The wavelet's own. */
  readonly zeros: Pair;
  /** The wavelet is IIR, and the ladder is not. */
  readonly approximation?: boolean;
  /** Absent if the ladder is exact. */
  readonly tolerance?: Tolerance;
}
