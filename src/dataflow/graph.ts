// The dataflow graph: what a core computes for each beat. It has no pipeline and no registers; the passes add those.
import type { CoreInterface, Lane, Sideband } from '../interface/core.js';
import type { Hardware } from '../ladder/hardware.js';
import { signedWidth, type Interval } from '../math/interval.js';
import { mapCombinational, type Combinational, type ValueType } from './combinational.js';
import { isVariable, type Edge, type NodeId, type Rate } from './edge.js';
import type { AffineForm } from './ranges/affine-form.js';

/** A RAM's port is used on the beats with `enable`, or without one on every beat of its node's rate. */
export interface RamAccess {
  /** Counts, the top bits first. With none, the port steps through the words in turn, from 0 after `rewind`. */
  readonly address: readonly Edge[];
  readonly enable?: Edge;
  readonly rewind?: Edge;
}

/** No data operand is negative: a sign goes into a subtraction. */
export type Op =
  | Combinational<Edge, Edge>
  /** Bits of a port of the input stream, from `lsb` up; all of it if there is no `lsb`. */
  | { readonly kind: 'input'; readonly port: 'tdata' | 'tvalid' | Sideband['name']; readonly lsb?: number }
  /** Counts side by side, the top bits first. */
  | { readonly kind: 'join'; readonly counts: readonly Edge[] }
  /** An edge with a delay, as a node of its own, so that no builder can move that delay out of a loop. */
  | { readonly kind: 'previous'; readonly from: Edge }
  /** What `from` was on the last earlier beat with `enable`. Unlike a delay, it can be read on every beat. */
  | { readonly kind: 'hold'; readonly from: Edge; readonly enable?: Edge }
  /** The earlier beats with `enable`, since the reset or the last beat with `clear`. */
  | { readonly kind: 'counter'; readonly modulus: number; readonly enable?: Edge; readonly clear?: Edge }
  /** Whether a line's blanking, which starts when `clear` falls, has one beat left. The schedule sets its length. */
  | { readonly kind: 'blankingEnds'; readonly clear: Edge }
  /** What earlier beats wrote at the address. */
  | ({ readonly kind: 'ramRead' } & RamAccess)
  /** It has no value. */
  | ({ readonly kind: 'ramWrite'; readonly from: Edge } & RamAccess);

export type GroupId = number;

/** The argument for a range, where that needs more than its operands: a frame's edges, a loop's response or a tree's. */
export type RangeBasis = 'edges' | 'loop' | 'tree';

/** A sum in postfix order: each '+' adds the two values before it. */
export type Grouping<Term> = readonly (Term | '+')[];

export const mapGrouping = <A, B>(grouping: Grouping<A>, map: (term: A) => B): (B | '+')[] =>
  grouping.map((item) => (item === '+' ? '+' : map(item)));

export interface DataflowNode {
  readonly name: string;
  readonly type: ValueType;
  readonly op: Op;
  /** Proved to hold every value that the node stands for. */
  readonly range: Interval;
  readonly basis?: RangeBasis;
  readonly form: AffineForm;
  /** Its range is not derived from the forms of its operands, and so starts a new argument. */
  readonly isSymbol: boolean;
  readonly rate: Rate;
  readonly group?: GroupId;
  /** Cheap control, which is built again beside each reader and not carried there. */
  readonly isReplicated?: boolean;
  /** It changes only between frames, so it reaches any reader without registers. */
  readonly isSteady?: boolean;
  /** A multiplexer whose flags are too deep to share its clock, and so reach it from registers. */
  readonly hasRegisteredFlags?: boolean;
  /** An adder whose left operand is a step's target. It gives the result, or a finer one that the next node shifts. */
  readonly lifts?: 'result' | 'fine';
  /** For a sum that is now added in another order: the order in which its range was proved. Delays count beats. */
  readonly provedAs?: Grouping<Edge>;
  /** A tap of a frame's window, which equals this edge wherever the frame has that sample. */
  readonly sameSampleAs?: Edge;
  readonly section: Section;
  readonly note?: string;
}

/** A value that a group waits for. With a `lead`, the group may come that many clocks before it. */
export interface Awaited extends Edge {
  readonly lead?: number;
}

/**
 * Nodes that handle a beat in the same clock, once all that the group awaits is there.
 * - `control` only steers or passes on, and takes no time.
 * - `multiplexers` together take as long as one adder.
 * - `loop` is a recursion, which may take a whole clock, however deep it is.
 */
export interface Group {
  readonly kind: 'control' | 'multiplexers' | 'loop';
  readonly awaits: readonly Awaited[];
}

/** How the two ports of a RAM must be timed. */
export type RamUse =
  /** Both in one clock, at any addresses, which may be known to differ. */
  | { readonly kind: 'table'; readonly addressesDiffer?: boolean }
  /** A word is read some beats after it was written. */
  | { readonly kind: 'queue' }
  /** A word is read, written `writeLag` beats later, and read again a line later. */
  | { readonly kind: 'line'; readonly writeLag: number };

export interface Ram {
  readonly read: NodeId;
  readonly write: NodeId;
  readonly depth: number;
  readonly use: RamUse;
}

/** A step's sum, and for each input of its graph the samples under the taps, newest first. Delays count beats. */
export interface StepSum<Term = Edge> {
  readonly name: string;
  readonly sum: Term;
  /** If the target has joined the sum: what must be added to take it out again, but for the rounding offset. */
  readonly target?: Term;
  readonly samples: readonly (readonly (Term | undefined)[])[];
}

/** A line that explains some names, and is left out where no signal has such a name. */
export interface Legend {
  readonly names: RegExp;
  readonly text: string;
}

/** A part of the core that a reader takes in at once, such as one lifting step. */
export interface Section {
  readonly title: string;
  readonly description: readonly (string | Legend)[];
}

/** For frames and images, where not every beat in the core is one of the ports'. */
export interface Flow<Value> {
  /** A beat enters, from the port or to fill in. */
  readonly enters: Value;
  /** A beat from the port may enter. Always, if absent. */
  readonly accepts?: Value;
  /** The beat goes on to the output port. */
  readonly leaves: Value;
}

/** A core's outputs, with what drives each. */
export interface Outputs<Value> {
  /** With frames, `keep` says that the lane holds a sample, unless it always does. */
  readonly outputs: readonly (Lane & { readonly value: Value; readonly keep?: Value })[];
  readonly sidebands: {
    readonly inputs: readonly Sideband[];
    /** The lanes drive tkeep. */
    readonly outputs: readonly (Sideband & { readonly value?: Value })[];
  };
}

export interface Dataflow<Node = DataflowNode>
  extends Omit<CoreInterface, 'latency' | keyof Outputs<Edge>>, Outputs<Edge> {
  readonly hardware: Hardware;
  /** A node follows those whose present sample it reads, unless they are holds. */
  readonly nodes: readonly Node[];
  readonly groups: readonly Group[];
  readonly rams: readonly Ram[];
  readonly flow?: Flow<Edge>;
  /** For frames: how many later beats must enter before a beat's result is complete. */
  readonly waitBeats: number;
  readonly sections: readonly Section[];
  readonly sums: readonly StepSum[];
  /** The stages that its schedule must have, because they were stored with its design. */
  readonly storedStages?: number;
  /** The seed of the retiming; 1 if left out. */
  readonly seed?: number;
  /** Each stage keeps its own enable, because one for all would be too slow for the clock. */
  readonly hasStageEnables?: boolean;
}

/** The bits that hold every value of the range. */
export const fullWidth = ({ type, range }: { readonly type: string; readonly range: Interval }): number =>
  type === 'signed' ? signedWidth(range) : range.max.toString(2).length;

/** The same operation on other edges. `isFlag` tells those that only steer it. */
export function mapEdges(op: Op, map: (edge: Edge, isFlag: boolean) => Edge): Op {
  const value = (edge: Edge): Edge => map(edge, false);
  const flag = (edge?: Edge): Edge | undefined => edge && map(edge, true);
  const access = ({ address, enable, rewind }: RamAccess): RamAccess => ({
    address: address.map(value),
    enable: flag(enable),
    rewind: flag(rewind),
  });
  switch (op.kind) {
    case 'input':
      return op;
    case 'previous':
      return { ...op, from: value(op.from) };
    case 'hold':
      return { ...op, from: value(op.from), enable: flag(op.enable) };
    case 'join':
      return { ...op, counts: op.counts.map(value) };
    case 'blankingEnds':
      return { ...op, clear: map(op.clear, true) };
    case 'counter':
      return { ...op, enable: flag(op.enable), clear: flag(op.clear) };
    case 'ramRead':
      return { ...op, ...access(op) };
    case 'ramWrite':
      return { ...op, from: value(op.from), ...access(op) };
    default:
      return mapCombinational(op, { data: value, count: value, flag: (edge) => map(edge, true) });
  }
}

export function edgesOf(op: Op): Edge[] {
  const edges: Edge[] = [];
  mapEdges(op, (edge) => {
    edges.push(edge);
    return edge;
  });
  return edges;
}

export const mapSum = <A, B>({ name, sum, target, samples }: StepSum<A>, map: (term: A) => B): StepSum<B> => ({
  name,
  sum: map(sum),
  target: target === undefined ? undefined : map(target),
  samples: samples.map((input) => input.map((sample) => (sample === undefined ? undefined : map(sample)))),
});

export const mapFlow = <A, B>({ enters, accepts, leaves }: Flow<A>, map: (flag: A) => B): Flow<B> => ({
  enters: map(enters),
  accepts: accepts === undefined ? undefined : map(accepts),
  leaves: map(leaves),
});

/** The same outputs, driven by other values. */
export function mapOutputs<A, B>({ outputs, sidebands }: Outputs<A>, map: (value: A) => B): Outputs<B> {
  const optional = (value?: A): B | undefined => (value === undefined ? undefined : map(value));
  return {
    outputs: outputs.map((lane) => ({ ...lane, value: map(lane.value), keep: optional(lane.keep) })),
    sidebands: {
      inputs: sidebands.inputs,
      outputs: sidebands.outputs.map((sideband) => ({ ...sideband, value: optional(sideband.value) })),
    },
  };
}

/** All that drives the output port. */
export const outputValues = <Value>({ outputs, sidebands }: Outputs<Value>): Value[] =>
  [...outputs.flatMap(({ value, keep }) => [value, keep]), ...sidebands.outputs.map(({ value }) => value)].filter(
    (value) => value !== undefined,
  );

export const flowFlags = <Value>(flow?: Flow<Value>): Value[] =>
  [flow?.enters, flow?.accepts, flow?.leaves].filter((flag) => flag !== undefined);

export const termsOfSum = <Term>({ sum, target, samples }: StepSum<Term>): Term[] =>
  [sum, target, ...samples.flat()].filter((term) => term !== undefined);

/** For each node, how many operations and ports read it. */
export function readerCounts(graph: Dataflow): number[] {
  const counts = graph.nodes.map(() => 0);
  const edges = [...graph.nodes.flatMap(({ op }) => edgesOf(op)), ...outputValues(graph), ...flowFlags(graph.flow)];
  for (const { node } of edges) counts[node]++;
  return counts;
}

/** The nodes from which these depend, and these themselves. */
export function coneOf({ nodes, rams }: Dataflow, roots: readonly NodeId[]): Set<NodeId> {
  const writers = new Map(rams.map(({ read, write }) => [read, write]));
  const cone = new Set(roots);
  for (const id of cone) {
    const { op, rate } = nodes[id];
    for (const { node } of edgesOf(op)) cone.add(node);
    if (isVariable(rate.enable)) cone.add(rate.enable.node);
    cone.add(writers.get(id) ?? id);
  }
  return cone;
}

export const portNodes = (graph: Dataflow): NodeId[] =>
  [...outputValues(graph), ...flowFlags(graph.flow)].map(({ node }) => node);
