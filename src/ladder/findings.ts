import { sum } from '../math/integers.js';
import type { Pair } from './response.js';

/**
 * The steps among which an exhaustive search found no transposed form with fewer adders, the other steps being as they
 * are. It says nothing of other adder graphs.
 */
export interface SearchCertificate {
  /** Every step whose taps lie from position `first` on, `length` of them at most. */
  readonly first: number;
  readonly length: number;
  /** Every word length up to this many fraction bits. */
  readonly maxShift: number;
  readonly symmetric: boolean;
  readonly costModel: string;
}

export const CERTIFIED = 'best found; no transposed form is cheaper';

/** The last is what the first release wrote for CERTIFIED. It is read, and never written by a search. */
export const STEP_STATUSES = ['best found', CERTIFIED, 'no cheaper step exists'] as const;

export interface StepFinding {
  readonly adders: number;
  /** The best real-valued step with taps in the same places: taps[k] weighs source[n + first + k]. */
  readonly real: { readonly first: number; readonly taps: readonly number[]; readonly feedback?: readonly number[] };
  readonly status: (typeof STEP_STATUSES)[number];
  readonly within?: SearchCertificate;
}

/** What a family's FIR ladders, or its recursive ones, would have cost. */
export interface Alternative {
  readonly family: string;
  readonly recursive: boolean;
  readonly status: 'searched' | 'estimated' | 'estimated at least' | 'misses the spec';
  readonly adders?: number;
}

/** With more than two channels, a pair is the lowest band and the worst of the others. */
export interface Figures {
  readonly stopbandDb?: Pair;
  readonly passbandRippleDb?: Pair;
  /** How far below each band's gain its difference from the wavelet's response stays. */
  readonly responseErrorDb?: Pair;
  readonly zeros?: Pair;
  /** For more than two channels: the degrees of polynomial that only the lowest band passes. */
  readonly moments?: number;
  readonly codingGainDb: number;
}

export interface Cost {
  readonly adders: number;
  /** Those of them that multiply by constants. */
  readonly constantAdders: number;
}

/** The record of a search that chose the constants of a fixed circuit, such as a lattice. */
export interface CircuitFinding extends Cost {
  readonly stages: number;
  /** The cheapest circuit tried, with its real constants rounded to the fewest bits that meet the same demands. */
  readonly plain?: Cost & { readonly fractionBits?: number };
  /** Before the constants were quantised. */
  readonly real?: Figures;
}

/** How a searched design came about. None of it changes an output bit. */
export interface Findings {
  readonly family: string;
  readonly seed: number;
  readonly effort: string;
  readonly steps: readonly StepFinding[];
  /** This stands for the steps. */
  readonly circuit?: CircuitFinding;
  /** The fewest adders after each share of the budget. */
  readonly progress?: readonly { readonly done: number; readonly adders: number }[];
  readonly alternatives?: readonly Alternative[];
}

/** What the search counted, for one level on a stream. */
export const addersIn = ({ search }: { readonly search?: Findings }): number =>
  search?.circuit?.adders ?? sum(search?.steps.map((step) => step.adders) ?? []);
