import type { Demands } from './demands.js';
import type { Hardware } from './design.js';

export type Effort = 'quick' | 'normal' | 'thorough';

/** What the real-valued design minimises in each stopband. */
export type Fit = 'minimax' | 'least-squares' | 'bounded-least-squares';

export interface Structure {
  readonly family: 'auto' | 'two-step';
  readonly recursive: boolean;
  readonly fit: Fit;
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
  readonly hardware: Hardware;
  readonly search: { readonly seed: number; readonly effort: Effort };
}
