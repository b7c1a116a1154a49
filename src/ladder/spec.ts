import type { Accuracy } from './accuracy.js';
import type { ChannelDemands, Demands } from './demands.js';
import type { Hardware } from './hardware.js';
import type { ImagePlan } from './image/lattices.js';
import type { TreeSpec } from './tree-spec.js';

export type Effort = 'quick' | 'normal' | 'thorough';

/** What the real-valued design minimises in each stopband. */
export type Fit = 'minimax' | 'least-squares' | 'bounded-least-squares';

export type FamilyName = 'two-step' | 'triplet' | 'multiplet';

/** Families in which the steps are fixed, and only their constants are chosen. */
export const LATTICE_FAMILIES = ['paraunitary', 'linear-phase'] as const;
export type LatticeFamily = (typeof LATTICE_FAMILIES)[number];

export const isLatticeFamily = (family: string): family is LatticeFamily =>
  LATTICE_FAMILIES.some((own) => own === family);

export const MAX_STAGES = 32;
/** On a lattice of more dimensions the filters grow with a power of the stages, and so does the work. */
export const MAX_STAGES_BY_DIMENSIONS = [MAX_STAGES, 10, 7];

export interface LatticeStructure {
  /** Shears if absent. */
  readonly arithmetic?: 'shears' | 'full-precision';
  readonly stages?: number;
  /** Of a linear-phase lattice's filter lengths. */
  readonly parity?: 'odd' | 'even';
}

export const familyOfSteps = (steps: number): FamilyName =>
  steps === 2 ? 'two-step' : steps === 3 ? 'triplet' : 'multiplet';

/** A symmetric step has an even length. An allpass step's taps are its feedback read backwards. */
export type Form = 'symmetric' | 'fir' | 'allpass' | 'iir';

export interface Structure extends LatticeStructure {
  readonly family: 'auto' | FamilyName | LatticeFamily;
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

/** For more than two channels. */
export interface ChannelSpec extends Pick<Spec, 'name' | 'hardware' | 'accuracy' | 'search'> {
  readonly channels: number;
  readonly response: ChannelDemands;
  readonly structure: { readonly family: 'auto' | 'modulated' | LatticeFamily; readonly stages?: number };
}
