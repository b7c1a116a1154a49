// The operations on data. Each proves the range of its node.
import { trailingZeros } from '../math/integers.js';
import { addIntervals, intersect, signedInterval, signedWidth, type Interval } from '../math/interval.js';
import type { GraphBuilder } from './builder.js';
import { commonFactor, delayed, edgeFrom, negated, type Edge, type NodeId } from './edge.js';
import type { Op } from './graph.js';
import {
  addForms,
  areProportional,
  boundForm,
  constantForm,
  divideForm,
  formOf,
  scaleForm,
  type AffineForm,
  type NoiseSymbol,
} from './ranges/affine-form.js';

/** left + right as one node, with `fill` in the bits that the left one's shift opens. That one must not be negative. */
function sumOf(builder: GraphBuilder, name: string, left: Edge, right: Edge, fill: bigint, note?: string): Edge {
  const leftForm = addForms(builder.formOf(left), constantForm(fill));
  const rightForm = builder.formOf(right);
  const range = [builder.rangeOf(left), builder.rangeOf(right), { min: fill, max: fill }].reduce(addIntervals);
  const op: Op = {
    kind: right.negative ? 'subtract' : 'add',
    left,
    right: { ...right, negative: false },
    fill: fill === 0n ? undefined : fill,
    sameSign: !right.negative && areProportional(leftForm, rightForm),
  };
  return builder.add(op, { name, form: addForms(leftForm, rightForm), range, note });
}

/** `negative`: the node is to hold minus the sum. Only a difference has the choice. */
export function addEdges(
  builder: GraphBuilder,
  name: string,
  terms: readonly [Edge, Edge],
  { negative = false, note }: { readonly negative?: boolean; readonly note?: string } = {},
): Edge {
  const outside = commonFactor(...terms, negative);
  const [left, right] = (terms[0].negative === outside.negative ? terms : terms.toReversed()).map((term) => ({
    node: term.node,
    shift: term.shift - outside.shift,
    negative: term.negative !== outside.negative,
    delay: term.delay - outside.delay,
  }));
  return { node: sumOf(builder, name, left, right, 0n, note).node, ...outside };
}

/** Gives a new node a range that was proved at a frame's edges. The value must not be negative. */
function narrow(builder: GraphBuilder, value: Edge, { min, max }: Interval): void {
  const shift = BigInt(value.shift);
  const range = intersect(builder.nodeOf(value).range, { min: -(-min >> shift), max: max >> shift });
  builder.amend(value, { range, basis: 'edges' });
}

function addConstant(builder: GraphBuilder, name: string, node: NodeId, constant: bigint, note: string): NodeId {
  const form = addForms(builder.nodes[node].form, constantForm(constant));
  const range = addIntervals(builder.nodes[node].range, { min: constant, max: constant });
  return builder.add({ kind: 'addConstant', from: edgeFrom(node), constant }, { name, form, range, note }).node;
}

function shiftRight(
  builder: GraphBuilder,
  name: string,
  node: NodeId,
  bits: number,
  { losesBits = true, note }: { readonly losesBits?: boolean; readonly note?: string } = {},
): NodeId {
  const source = builder.nodes[node];
  const dropped = formOf({ range: { min: 0n, max: (1n << BigInt(bits)) - 1n } });
  const form = divideForm(losesBits ? addForms(source.form, scaleForm(dropped, -1n)) : source.form, bits);
  const range = { min: source.range.min >> BigInt(bits), max: source.range.max >> BigInt(bits) };
  return builder.add({ kind: 'shiftRight', from: edgeFrom(node), bits }, { name, form, range, note }).node;
}

/** value / 2^bits, where the caller knows that no bit is lost. */
export function divideExactly(builder: GraphBuilder, name: string, value: Edge, bits: number): Edge {
  if (value.shift >= bits) return { ...value, shift: value.shift - bits };
  const exact = { losesBits: false, note: 'the bits dropped are zeros' };
  return { ...value, node: shiftRight(builder, name, value.node, bits - value.shift, exact), shift: 0 };
}

/** (value + offset) >> bits, for an offset from 0 to 2^bits − 1. */
export interface RoundedEdge {
  readonly value: Edge;
  readonly offset: number;
  readonly bits: number;
}

/** The same result, as the value's sign and delay on (node + offset) >> bits. The offset is odd, or nothing is left to do. */
function reduced(builder: GraphBuilder, name: string, { value, offset, bits }: RoundedEdge): RoundedEdge {
  const done = (result: Edge): RoundedEdge => ({ value: result, offset: 0, bits: 0 });
  if (value.shift >= bits) return done({ ...value, shift: value.shift - bits });
  const rest = bits - value.shift;
  const scaled = Math.floor(offset / 2 ** value.shift);
  // (bias − m) >> k is −((m + 2^k − 1 − bias) >> k), so a negative sum needs no negation.
  const bias = value.negative ? 2 ** rest - 1 - scaled : scaled;
  if (bias === 0) return done({ ...value, node: shiftRight(builder, name, value.node, rest), shift: 0 });
  // Bits below the bias's lowest cannot carry into the result.
  const idle = trailingZeros(bias);
  const note = 'lower bits cannot carry';
  const node = idle > 0 ? shiftRight(builder, `${name}_coarse`, value.node, idle, { note }) : value.node;
  return { value: { ...value, node, shift: 0 }, offset: bias / 2 ** idle, bits: rest - idle };
}

export function round(builder: GraphBuilder, name: string, rounding: RoundedEdge): Edge {
  const { value, offset, bits } = reduced(builder, name, rounding);
  if (bits === 0) return value;
  const note = value.negative ? 'the rounding offset, mirrored for a negated sum' : 'the rounding offset';
  const biased = addConstant(builder, `${name}_biased`, value.node, BigInt(offset), note);
  return { ...value, node: shiftRight(builder, name, biased, bits) };
}

export interface Lifting {
  /** It must not be negative. */
  readonly target: Edge;
  readonly sign: number;
  readonly change: RoundedEdge;
  /** A range of the result that was proved at a frame's edges. */
  readonly bound?: Interval;
}

/** The target plus or minus a rounded value. The offset stands in bits below the target, so one adder does both. */
export function liftTarget(builder: GraphBuilder, name: string, changeName: string, lifting: Lifting): Edge {
  const { target, sign, bound } = lifting;
  const { value, offset, bits } = reduced(builder, changeName, lifting.change);
  const change = sign < 0 ? negated(value) : value;
  if (bits === 0) {
    const result = addEdges(builder, name, [target, change]);
    builder.amend(result, { lifts: 'result' });
    if (bound) narrow(builder, result, bound);
    return result;
  }
  const unit = 1n << BigInt(bits);
  const delay = Math.min(target.delay, change.delay);
  // t − ((m + b) >> k) is ((t << k) + 2^k − 1 − b − m) >> k.
  const fill = change.negative ? unit - 1n - BigInt(offset) : BigInt(offset);
  const raised = delayed({ ...target, shift: target.shift + bits }, -delay);
  const note = `the target gets ${bits} low bit${bits === 1 ? '' : 's'} for the rounding offset, so one adder lifts and rounds`;
  const fine = sumOf(builder, `${name}_fine`, raised, delayed(change, -delay), fill, note);
  builder.amend(fine, { lifts: 'fine' });
  if (bound) narrow(builder, fine, { min: bound.min * unit, max: (bound.max + 1n) * unit - 1n });
  return delayed(edgeFrom(shiftRight(builder, name, fine.node, bits)), delay);
}

export const halfUp = (value: Edge, bits: number): RoundedEdge => ({ value, offset: Math.floor(2 ** bits / 2), bits });

/** As round, but the result is never negative. The inverse of m is −m − 1, so the offset's adder does the negating. */
export function roundUnnegated(builder: GraphBuilder, name: string, rounding: RoundedEdge): Edge {
  const { value, offset, bits } = rounding;
  if (!value.negative) return round(builder, name, rounding);
  const from = edgeFrom(value.node);
  const form = addForms(builder.formOf(negated(from)), constantForm(-1n));
  const range = addIntervals(builder.rangeOf(negated(from)), { min: -1n, max: -1n });
  const inverse = builder.add({ kind: 'invert', from }, { name: `${name}_inverse`, form, range });
  const bias = 1n + (BigInt(offset) >> BigInt(value.shift));
  const note = 'the rounding offset, and 1 to end the negation';
  const node = addConstant(builder, `${name}_biased`, inverse.node, bias, note);
  return round(builder, name, { value: { ...value, node, negative: false }, offset: 0, bits });
}

/** A node that `next` makes from its own previous sample and from the `inputs`. All that `next` builds is in the loop. */
export function loop(
  builder: GraphBuilder,
  name: string,
  form: AffineForm,
  inputs: readonly Edge[],
  next: (previous: Edge) => Edge,
): Edge {
  return builder.with({ group: builder.group('loop', inputs) }, () => {
    const value = builder.declare({ name, form, range: boundForm(form), basis: 'loop' });
    const { range } = builder.nodeOf(value);
    const previous = builder.add({ kind: 'previous', from: delayed(value, 1) }, { name: `${name}_previous`, range });
    builder.amend(previous, { form: scaleForm(form, 1n, 1), isSymbol: false, basis: 'loop' });
    builder.amend(value, { isSymbol: true });
    builder.define(value, { kind: 'resize', from: next(previous) });
    return value;
  });
}

/** The value in `width` bits, wrapped or saturated if its range is wider. It must not be negative. */
export function fitWidth(
  builder: GraphBuilder,
  name: string,
  value: Edge,
  width: number,
  overflow: 'saturate' | 'wrap',
): Edge {
  if (signedWidth(builder.rangeOf(value)) <= width) return value;
  const present = { ...value, delay: 0 };
  // Saturation reads the bits of a word as they lie.
  const from = value.shift > 0 ? asSymbol(builder, `${name}_scaled`, present) : present;
  return delayed(builder.add({ kind: overflow, from }, { name, range: signedInterval(width) }), value.delay);
}

/** The value as a node of the present rate, and as a new noise symbol. It must not be negative. */
export function asSymbol(
  builder: GraphBuilder,
  name: string,
  value: Edge,
  { range, lane }: Partial<NoiseSymbol> = {},
): Edge {
  const { type } = builder.nodeOf(value);
  return builder.add(
    { kind: 'resize', from: value },
    { name, type, range: range ?? builder.rangeOf(value), lane, basis: range && 'tree' },
  );
}
