import type { Precise } from '../math/precise.js';
import type { Hardware } from './hardware.js';
import type { RealStep } from './pair.js';
import type { LatticeStructure, Spec } from './spec.js';
import type { Origin, Tolerance } from './tolerance.js';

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
