import type { Accuracy } from './accuracy.js';
import type { Demands } from './demands.js';
import type { Findings } from './findings.js';
import type { Ladder } from './ladder.js';
import type { Tree } from './tree.js';
import type { Origin } from './wavelet-spec.js';

/** What a step reads outside a frame; `none` is an endless stream. */
export type Boundary = 'none' | 'mirror' | 'clamp' | 'zero';

export interface Hardware {
  readonly inputWidth: number;
  readonly boundary: Boundary;
  /** Independent signals that take turns, a beat each; 1 if absent. */
  readonly interleave?: number;
  readonly backpressure: boolean;
  readonly overflow: 'saturate' | 'wrap';
  /** The most adders in a row that a step's sum may have with no delay between them. */
  readonly maxAdderDepth?: number;
  /** The most adders between two registers, outside a recursive step's loop; 1 if absent. */
  readonly addersPerStage?: number | 'unlimited';
  /** A skid buffer at the output, so that s_axis_tready does not depend on m_axis_tready within a clock. */
  readonly registeredReady?: boolean;
}

export interface Level {
  readonly ladder: Ladder;
  /** What the ladder was designed to meet, if it came from a spec. */
  readonly response?: Demands;
  /** What the ladder stands for, if it came from a wavelet. */
  readonly wavelet?: Origin;
  readonly search?: Findings;
}

/** A ladder, which may be the first level of a tree, and the cores wanted for it. It fixes every output bit. */
export interface Design extends Level {
  readonly name: string;
  readonly hardware: Hardware;
  readonly tree?: Tree;
  readonly accuracy?: Accuracy;
}
