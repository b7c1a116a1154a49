// The operations on data. Each proves the range of its word.
import { trailingZeros } from '../math/integers.js';
import { addIntervals, intersect, signedInterval, signedWidth, type Interval } from '../math/interval.js';
import type { NetlistBuilder } from './builder.js';
import {
  addForms,
  boundForm,
  constantForm,
  divideForm,
  formOf,
  scaleForm,
  type LinearForm,
  type Origin,
} from './linear-form.js';
import { commonFactor, delayed, plain, type Value } from './value.js';

export function add(builder: NetlistBuilder, name: string, a: Value, b: Value, note?: string): Value {
  const [first, second] = a.negative && !b.negative ? [b, a] : [a, b];
  const outside = commonFactor(a, b);
  const inside = [first, second].map((value) => ({
    word: value.word,
    shift: value.shift - outside.shift,
    negative: value.negative !== outside.negative,
    delay: value.delay - outside.delay,
  }));
  const { stage, depth, operands } = builder.gather(inside, 1);
  const form = addForms(builder.formOf(inside[0]), builder.formOf(inside[1]));
  const range = addIntervals(builder.rangeOf(inside[0]), builder.rangeOf(inside[1]));
  const kind = inside[1].negative ? 'subtract' : 'add';
  const { word } = builder.push(
    { kind, left: operands[0], right: operands[1] },
    { name, form, range, stage, note, depth },
  );
  return { word, ...outside };
}

/** Tells a new word of a range that was proved in another way. The value must not be negative. */
export function narrow(builder: NetlistBuilder, value: Value, { min, max }: Interval): void {
  const shift = BigInt(value.shift);
  const range = intersect(builder.words[value.word].range, { min: -(-min >> shift), max: max >> shift });
  builder.amend(value, { range, width: signedWidth(range), basis: 'edges' });
}

function addConstant(builder: NetlistBuilder, name: string, word: number, constant: bigint, note: string): number {
  const { stage, depth, operands } = builder.gather([plain(word)], 1);
  const form = addForms(builder.words[word].form, constantForm(constant));
  const range = addIntervals(builder.words[word].range, { min: constant, max: constant });
  return builder.push({ kind: 'addConstant', from: operands[0], constant }, { name, form, range, stage, note, depth })
    .word;
}

function shiftRight(
  builder: NetlistBuilder,
  name: string,
  word: number,
  bits: number,
  losesBits: boolean,
  note?: string,
): number {
  const { form, range, stage } = builder.words[word];
  const dropped = formOf({ range: { min: 0n, max: (1n << BigInt(bits)) - 1n } });
  return builder.push(
    { kind: 'shiftRight', from: { word, shift: 0 }, bits },
    {
      ...{ name, stage, note, depth: builder.depths[word] },
      form: divideForm(losesBits ? addForms(form, scaleForm(dropped, -1n)) : form, bits),
      range: { min: range.min >> BigInt(bits), max: range.max >> BigInt(bits) },
    },
  ).word;
}

/** value / 2^bits, where the caller knows that no bit is lost. */
export function divideExactly(builder: NetlistBuilder, name: string, value: Value, bits: number): Value {
  if (value.shift >= bits) return { ...value, shift: value.shift - bits };
  const word = shiftRight(builder, name, value.word, bits - value.shift, false, 'the bits dropped are zeros');
  return { ...value, word, shift: 0 };
}

/** (value + offset) >> bits, for an offset from 0 to 2^bits − 1. */
export function round(builder: NetlistBuilder, name: string, value: Value, offset: number, bits: number): Value {
  if (value.shift >= bits) return { ...value, shift: value.shift - bits };
  let [word, rest] = [value.word, bits - value.shift];
  let bias = Math.floor(offset / 2 ** value.shift);
  // (bias − m) >> k is −((m + 2^k − 1 − bias) >> k), so a negative sum needs no negation.
  if (value.negative) bias = 2 ** rest - 1 - bias;
  if (bias > 0) {
    const note = value.negative ? 'the rounding offset, mirrored for a negated sum' : 'the rounding offset';
    // Bits below the bias's lowest cannot carry into the result.
    const idle = trailingZeros(bias);
    if (idle > 0) word = shiftRight(builder, `${name}_coarse`, word, idle, true, 'lower bits cannot carry');
    word = addConstant(builder, `${name}_biased`, word, BigInt(bias / 2 ** idle), note);
    rest -= idle;
  }
  return { ...value, word: shiftRight(builder, name, word, rest, true), shift: 0 };
}

export const roundHalfUp = (builder: NetlistBuilder, name: string, value: Value, bits: number): Value =>
  round(builder, name, value, Math.floor(2 ** bits / 2), bits);

/** As round, but the result is never negative. The inverse of m is −m − 1, so the offset's adder does the negating. */
export function roundUnnegated(
  builder: NetlistBuilder,
  name: string,
  value: Value,
  offset: number,
  bits: number,
): Value {
  if (!value.negative) return round(builder, name, value, offset, bits);
  const { stage, depth, operands } = builder.gather([plain(value.word)], 0);
  const negated = { ...plain(value.word), negative: true };
  const form = addForms(builder.formOf(negated), constantForm(-1n));
  const range = addIntervals(builder.rangeOf(negated), { min: -1n, max: -1n });
  const inverse = builder.push(
    { kind: 'invert', from: operands[0] },
    { name: `${name}_inverse`, form, range, stage, depth },
  );
  const bias = 1n + (BigInt(offset) >> BigInt(value.shift));
  const word = addConstant(
    builder,
    `${name}_biased`,
    inverse.word,
    bias,
    'the rounding offset, and 1 to end the negation',
  );
  return round(builder, name, { ...value, word, negative: false }, 0, bits);
}

/**
 * A word that `next` makes from its own previous sample. That cannot be pipelined, so all that `next` builds goes into
 * one stage: the first that has the `awaited` values in registers, unless the core is not pipelined at all.
 */
export function loop(
  builder: NetlistBuilder,
  name: string,
  form: LinearForm,
  awaited: readonly Value[],
  next: (previous: Value) => Value,
): Value {
  const stage = builder.stageFor(awaited, builder.addersPerStage);
  const value = builder.declare({ name, form, range: boundForm(form), stage, basis: 'loop' });
  const { depth, operands } = builder.with({ pinned: stage }, () => builder.gather([next(builder.previous(value))], 0));
  builder.amend(value, { operation: { kind: 'resize', from: operands[0] } });
  builder.depths[value.word] = depth;
  builder.loopDepth = Math.max(builder.loopDepth, ...builder.depths.slice(value.word));
  return value;
}

/** The value in `width` bits, wrapped or saturated if its range is wider. It must not be negative. */
export function fit(
  builder: NetlistBuilder,
  name: string,
  value: Value,
  width: number,
  overflow: 'saturate' | 'wrap',
): Value {
  if (signedWidth(builder.rangeOf(value)) <= width) return value;
  // Saturation reads the bits of a word as they lie.
  const present = value.shift > 0 ? adopt(builder, `${name}_scaled`, { ...value, delay: 0 }) : { ...value, delay: 0 };
  const { stage, depth, operands } = builder.gather([present], overflow === 'wrap' ? 0 : 1);
  return delayed(
    builder.push({ kind: overflow, from: operands[0] }, { name, range: signedInterval(width), stage, depth }),
    value.delay,
  );
}

/** The value as a word of the present pace, and as a new origin. It must not be negative. */
export function adopt(
  builder: NetlistBuilder,
  name: string,
  value: Value,
  { range: given, lane }: Partial<Origin> = {},
): Value {
  const range = given ?? builder.rangeOf(value);
  const { stage, depth, operands } = builder.gather([value], 0);
  const { type } = builder.words[value.word];
  return builder.push(
    { kind: 'resize', from: operands[0] },
    { name, type, form: formOf({ range, lane }), range, stage, depth, basis: given && 'tree' },
  );
}
