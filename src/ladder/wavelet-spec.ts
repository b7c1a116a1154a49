import type { Precise } from '../math/precise.js';
import type { Hardware } from './design.js';
import type { Filters, RealStep } from './pair.js';
import type { Pair } from './response.js';
import type { LatticeStructure, Spec } from './spec.js';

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

export type FilterRole = 'low' | 'high' | 'synthesisLow' | 'synthesisHigh';

/** An impulse response as a user gave it: band[n] = the sum over k of taps[k] * x[own − first − k]. */
export interface GivenFilter {
  readonly role?: FilterRole;
  readonly first?: number;
  readonly taps: readonly Precise[];
}

/** What a coefficient file holds. */
export type GivenCoefficients = (
  { readonly filters: readonly GivenFilter[] } | { readonly steps: readonly RealStep[] }
) & {
  /** What its reader skipped or assumed. */
  readonly notes?: readonly string[];
};

/** A name from the catalogue, or the user's own coefficients. */
export interface WaveletChoice {
  readonly name: string;
  readonly own?: GivenCoefficients;
  /** Begins an error's message, and says where the choice was written. */
  readonly subject: string;
}

/** What a user asks of a wavelet. What is left open here depends on the wavelet. */
export interface WaveletSpec {
  readonly name: string;
  readonly wavelet: WaveletChoice;
  readonly scaling: Origin['scaling'];
  readonly lowGain?: number;
  readonly tolerance: Partial<Tolerance>;
  readonly hardware: Omit<Hardware, 'boundary'> & Partial<Pick<Hardware, 'boundary'>>;
  /** Where a key was written. Which keys go together depends on the wavelet, and so is checked later. */
  readonly place: (path: readonly PropertyKey[]) => string;
  readonly channels?: number;
  /** Asks for an orthogonal wavelet as a lattice. */
  readonly structure?: { readonly family: 'paraunitary' } & Pick<LatticeStructure, 'arithmetic'>;
  readonly tree?: Spec['tree'];
  readonly image?: Spec['image'];
  readonly accuracy?: Spec['accuracy'];
  readonly search: Spec['search'];
}
