import type { Demands } from './demands.js';
import type { Findings } from './findings.js';
import type { Ladder } from './ladder.js';
import type { Origin } from './wavelet-spec.js';

export interface Hardware {
  readonly inputWidth: number;
  readonly boundary: 'none';
  readonly backpressure: boolean;
  readonly overflow: 'saturate' | 'wrap';
  /** The most adders in a row that a step's sum may have with no delay between them. */
  readonly maxAdderDepth?: number;
}

/** A ladder and the cores wanted for it. It fixes every output bit. */
export interface Design {
  readonly name: string;
  readonly ladder: Ladder;
  readonly hardware: Hardware;
  /** What the ladder was designed to meet, if it came from a spec. */
  readonly response?: Demands;
  /** What the ladder stands for, if it came from a wavelet. */
  readonly wavelet?: Origin;
  readonly search?: Findings;
}
