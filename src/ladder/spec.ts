import type { Accuracy } from './accuracy.js';
import type { Demands } from './demands.js';
import type { Hardware } from './design.js';
import type { ImagePlan } from './image/plan.js';
import type { TreeSpec } from './tree-spec.js';

export type Effort = 'quick' | 'normal' | 'thorough';

/** What the real-valued design minimises in each stopband. */
export type Fit = 'minimax' | 'least-squares' | 'bounded-least-squares';

export type FamilyName = 'two-step' | 'triplet' | 'multiplet';

export const familyOfSteps = (steps: number): FamilyName =>
  steps === 2 ? 'two-step' : steps === 3 ? 'triplet' : 'multiplet';

/** A symmetric step has an even length. An allpass step's taps are its feedback read backwards. */
export type Form = 'symmetric' | 'fir' | 'allpass' | 'iir';

export interface Structure {
  readonly family: 'auto' | FamilyName;
  readonly recursive: boolean;
  readonly fit: Fit;
  readonly prototype: 'designed' | 'I' | 'II';
  /** On the quincunx lattice: how a bank of one dimension is taken to two. */
  readonly mapping?: 'phoong' | 'mcclellan';
  readonly steps?: number;
  readonly forms?: readonly Form[];
  /** For each step: its most taps, its most fraction bits, and the position of its newest tap. */
  readonly lengths?: readonly number[];
  readonly shifts?: readonly number[];
  readonly reaches?: readonly number[];
}

/** What a user asks for, with the defaults filled in. */
export interface Spec {
  readonly name: string;
  readonly response: Demands;
  readonly structure: Structure;
  readonly tree?: TreeSpec;
  readonly image?: ImagePlan;
  readonly hardware: Hardware;
  readonly accuracy?: Accuracy;
  readonly search: { readonly seed: number; readonly effort: Effort };
}
