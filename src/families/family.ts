import type { Demands } from '../ladder/demands.js';
import type { FamilyName, Form, Structure } from '../ladder/spec.js';
import type { Settled } from './settle.js';
import type { LadderShape } from './ladder-shape.js';

/** A step's form, with its poles if it is a general recursive one. */
export interface Kind {
  readonly form: Form;
  readonly poles: number;
}

/** A step before its length and its share of the delay are known. It is near an interpolator with this gain. */
export interface StepTopology extends Kind {
  readonly target: 0 | 1;
  readonly gain: number;
  /** How many moments are fixed: as the interpolator's, or, if it `cancels`, to suit the steps before it. */
  readonly moments: number;
  readonly cancels?: boolean;
  /** About how long it is beside the other steps. */
  readonly share: number;
}

/** One way to build a ladder of a family. */
export interface Topology {
  readonly family: FamilyName;
  readonly steps: readonly StepTopology[];
  /** Set if the gains are real numbers that zeros depend on: the edge up to which their prototype meets the demands. */
  readonly prototypeEdge?: number;
}

/** The topologies that a family offers for these demands, those that are likeliest to be cheap first. */
export type Family = (demands: Demands, structure: Structure) => Topology[];

/** A ladder shape with real coefficients that come as near to the demands as were needed or found. */
export interface RealDesign extends Settled {
  readonly ladderShape: LadderShape;
}

export const isFeasible = ({ violation }: Settled): boolean => violation < 1;

/** One way to spend the delay, with steps of several lengths. The steps of any of them may be tried in the others. */
export type Plan = readonly RealDesign[];

export const SYMMETRIC: Kind = { form: 'symmetric', poles: 0 };
export const FIR: Kind = { form: 'fir', poles: 0 };
export const ALLPASS: Kind = { form: 'allpass', poles: 0 };
export const iir = (poles: number): Kind => ({ form: 'iir', poles });

export const isRecursiveKind = ({ form }: Kind): boolean => form === 'allpass' || form === 'iir';

/** The lists of kinds that the spec allows, of those that a family finds worth trying. */
export function allowedKinds(worthTrying: readonly Kind[][], { phase }: Demands, structure: Structure): Kind[][] {
  const { forms, recursive } = structure;
  if (forms) {
    const orders = forms.includes('iir') ? [1, 2, 3] : [0];
    return orders.map((poles) => forms.map((form) => ({ form, poles: form === 'iir' ? poles : 0 })));
  }
  const isAllowed = (kind: Kind): boolean =>
    phase === 'linear' ? kind.form === 'symmetric' : recursive || !isRecursiveKind(kind);
  return worthTrying.filter((kinds) => kinds.every(isAllowed));
}

/** The number of steps, if the spec fixes it. */
export const pinnedSteps = ({ steps, lengths, shifts, reaches, forms }: Structure): number | undefined =>
  steps ?? (lengths ?? shifts ?? reaches ?? forms)?.length;
