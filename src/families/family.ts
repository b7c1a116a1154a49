import type { Demands } from '../ladder/demands.js';
import type { Structure } from '../ladder/spec.js';
import type { Settled } from './settle.js';
import type { Skeleton } from './skeleton.js';

/** A skeleton with real coefficients that come as near to the demands as were needed or found. */
export interface Proposal extends Settled {
  readonly skeleton: Skeleton;
}

export const isFeasible = ({ easing }: Settled): boolean => easing < 1;

/**
 * A way to make ladders. It yields as it goes, so that a long sweep can be interrupted, and returns skeletons that meet
 * the demands, the most promising first; or, if none does, the one that came nearest.
 */
export type Family = (demands: Demands, structure: Structure) => Generator<void, Proposal[]>;
