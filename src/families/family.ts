import type { Demands } from '../ladder/demands.js';
import type { Structure } from '../ladder/spec.js';
import type { Settled } from './settle.js';
import type { Skeleton } from './skeleton.js';

/** A skeleton with real coefficients that come as near to the demands as were needed or found. */
export interface Proposal extends Settled {
  readonly skeleton: Skeleton;
}

export const isFeasible = ({ easing }: Settled): boolean => easing < 1;

/** One way to spend the delay, with steps of several lengths. The steps of any of them may be tried in the others. */
export type Plan = readonly Proposal[];

export interface Survey {
  /** Those that meet the demands, the most promising first. */
  readonly plans: readonly Plan[];
  /** The proposal that came nearest to the demands, if any kept to the delay. */
  readonly nearest?: Proposal;
  /** The least delay at which the sweep saw the other demands met. */
  readonly enoughDelay?: number;
}

/** A way to make ladders. It yields as it goes, so that a long sweep can be interrupted. */
export type Family = (demands: Demands, structure: Structure) => Generator<void, Survey>;
