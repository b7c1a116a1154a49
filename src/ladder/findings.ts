/** The steps among which an exhaustive search found none with fewer adders, the other steps being as they are. */
export interface Certificate {
  /** Every step whose taps lie from position `first` on, `length` of them at most. */
  readonly first: number;
  readonly length: number;
  /** Every word length up to this many fraction bits. */
  readonly maxShift: number;
  readonly symmetric: boolean;
  readonly costModel: string;
}

export interface StepFinding {
  readonly adders: number;
  /** The best real-valued step with taps in the same places: taps[k] weighs source[n + first + k]. */
  readonly real: { readonly first: number; readonly taps: readonly number[]; readonly feedback?: readonly number[] };
  readonly status: 'best found' | 'no cheaper step exists';
  readonly within?: Certificate;
}

/** What a family's FIR ladders, or its recursive ones, would have cost. */
export interface Alternative {
  readonly family: string;
  readonly recursive: boolean;
  readonly status: 'searched' | 'estimated' | 'estimated at least' | 'misses the spec';
  readonly adders?: number;
}

/** How a searched design came about. None of it changes an output bit. */
export interface Findings {
  readonly family: string;
  readonly seed: number;
  readonly effort: string;
  readonly steps: readonly StepFinding[];
  /** The fewest adders after each share of the budget. */
  readonly progress?: readonly { readonly done: number; readonly adders: number }[];
  readonly alternatives?: readonly Alternative[];
}
