// The dataflow graph as retiming sees it. Each vertex has a stage, and a lag by which it works on older samples. An arc then
// spans the difference of the stages, and has its delay plus the difference of the lags. Neither may be negative.
import type { Logic } from '../target/logic.js';
import { WIRE } from '../target/logic.js';
import type { DataflowNode, Op } from '../dataflow/graph.js';
import { AT_ONCE, type Arrival } from '../target/timing.js';

export type Axis = 'stage' | 'lag';

export interface Arc {
  readonly from: Vertex;
  /** Reassociation gives a term another adder. */
  to: Vertex;
  /** In samples, while all lags are 0. Infinite on an arc that only orders stages. */
  readonly delay: number;
  /** The stages that it must span. */
  readonly span: number;
  /** The stages by which it is read before its reader's own. */
  readonly lead: number;
  readonly isFlag: boolean;
}

/** What a vertex is built from. */
export interface Shape {
  readonly logic: Logic;
  /** The same where only a register reads it. */
  readonly loaded: Logic;
  readonly width: number;
  /** The bits that a register of it needs. */
  readonly bits: number;
  /** For each operand. A shift to the right is negative. */
  readonly shifts: readonly number[];
  /** For an adder, which operand is written first, and whether the other is taken away. */
  readonly left: number;
  readonly subtracts: boolean;
  /** Whether it is an adder that can work on inverted words. */
  readonly mayInvert: boolean;
}

/** What the search decides for a vertex. */
export interface Choice {
  readonly stage: number;
  readonly lag: number;
  readonly isInverted: boolean;
  readonly shape: Shape;
}

/** What follows from the choices at and around a vertex. */
export interface Figures {
  /** Its logic and its registers. */
  readonly cost: number;
  readonly arrival: Arrival;
  /** The share of its time by which it is late, or 0. */
  readonly lateness: number;
  /** Of its operands from within the same clock, the one that comes last. */
  readonly critical: Arc | undefined;
  /** Whether its word is inverted, unless its readers are free to choose. */
  readonly polarity: boolean | undefined;
  /** Bits that come from a LUT which feeds nothing else, and so can share its cell with a flip-flop. */
  readonly packable: number;
  /** A bit for each operand that needs an inverter. */
  readonly inverters: number;
}

export const NO_SHAPE: Shape = {
  logic: WIRE,
  loaded: WIRE,
  width: 0,
  bits: 0,
  shifts: [],
  left: 0,
  subtracts: false,
  mayInvert: false,
};

export class Vertex {
  choice: Choice;
  figures: Figures = {
    cost: 0,
    arrival: AT_ONCE,
    lateness: 0,
    critical: undefined,
    polarity: undefined,
    packable: 0,
    inverters: 0,
  };
  /** The arcs whose values it reads, and those that read its value. */
  readonly operands: Arc[] = [];
  readonly readers: Arc[] = [];
  /** The other arcs that end in it, and all that start from it. */
  readonly constraints: Arc[] = [];
  readonly outgoing: Arc[] = [];
  /** What is added to the stage of its choice. The vertices that move as one share it. */
  base = { stage: 0 };
  readonly isFree: Record<Axis, boolean> = { stage: true, lag: false };
  /** Of its node. The search reads these far too often to look for them there. */
  readonly kind: Op['kind'] | 'port';
  readonly stride: number;
  readonly isReplicated: boolean;
  readonly isFlag: boolean;
  /** Bookkeeping of a move. */
  savedIn = 0;
  isQueued = false;

  /** The output port is a vertex too, with no node. */
  constructor(
    readonly id: number,
    readonly node: DataflowNode | undefined,
    shape: Shape,
  ) {
    this.choice = { stage: 0, lag: 0, isInverted: false, shape };
    this.kind = node?.op.kind ?? 'port';
    this.stride = node?.rate.stride ?? 1;
    this.isReplicated = node?.isReplicated ?? false;
    this.isFlag = node?.type === 'flag';
  }

  get stage(): number {
    return this.base.stage + this.choice.stage;
  }
}

export const stagesOn = ({ from, to, lead }: Arc): number => to.stage - lead - from.stage;

export const samplesOn = ({ from, to, delay }: Arc): number => delay + to.choice.lag - from.choice.lag;

export const slackOn = (arc: Arc, axis: Axis): number =>
  axis === 'lag' ? samplesOn(arc) : arc.to.stage - arc.from.stage - arc.span;

/** Whether no register lies on it. Replicated control is built again in its reader's stage. */
export const isDirect = (arc: Arc): boolean => samplesOn(arc) === 0 && (stagesOn(arc) === 0 || arc.from.isReplicated);
