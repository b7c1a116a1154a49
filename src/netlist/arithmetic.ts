// The operations on data. Each proves the range of its word.
import { trailingZeros } from '../math/integers.js';
import { addIntervals, intersect, signedInterval, signedWidth, type Interval } from '../math/interval.js';
import type { NetlistBuilder } from './builder.js';
import {
  addForms,
  areProportional,
  boundForm,
  constantForm,
  divideForm,
  formOf,
  scaleForm,
  type LinearForm,
  type Origin,
} from './linear-form.js';
import type { Operation } from './netlist.js';
import { commonFactor, delayed, negated, plain, type Value } from './value.js';

/** left + right as one word, with `fill` in the bits that the left one's shift opens. That one must not be negative. */
function sumOf(builder: NetlistBuilder, name: string, left: Value, right: Value, fill: bigint, note?: string): Value {
  const { stage, depth, operands } = builder.gather([left, right], 1);
  const forms = [addForms(builder.formOf(left), constantForm(fill)), builder.formOf(right)];
  const range = [builder.rangeOf(left), builder.rangeOf(right), { min: fill, max: fill }].reduce(addIntervals);
  const operation: Operation = {
    kind: right.negative ? 'subtract' : 'add',
    left: fill === 0n ? operands[0] : { ...operands[0], fill },
    right: operands[1],
    sameSign: !right.negative && areProportional(forms[0], forms[1]),
  };
  return builder.push(operation, { name, form: addForms(forms[0], forms[1]), range, stage, note, depth });
}

/** `negative`: the word is to hold minus the sum. Only a difference has the choice. */
export function add(
  builder: NetlistBuilder,
  name: string,
  terms: readonly [Value, Value],
  { negative = false, note }: { readonly negative?: boolean; readonly note?: string } = {},
): Value {
  const outside = commonFactor(...terms, negative);
  const [left, right] = (terms[0].negative === outside.negative ? terms : terms.toReversed()).map((value) => ({
    word: value.word,
    shift: value.shift - outside.shift,
    negative: value.negative !== outside.negative,
    delay: value.delay - outside.delay,
  }));
  return { word: sumOf(builder, name, left, right, 0n, note).word, ...outside };
}

/** Tells a new word of a range that was proved in another way. The value must not be negative. */
function narrow(builder: NetlistBuilder, value: Value, { min, max }: Interval): void {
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
export interface Rounding {
  readonly value: Value;
  readonly offset: number;
  readonly bits: number;
}

/** The same result, as the value's sign and delay on (word + offset) >> bits. The offset is odd, or nothing is left to do. */
function reduced(builder: NetlistBuilder, name: string, { value, offset, bits }: Rounding): Rounding {
  const done = (result: Value): Rounding => ({ value: result, offset: 0, bits: 0 });
  if (value.shift >= bits) return done({ ...value, shift: value.shift - bits });
  const rest = bits - value.shift;
  const scaled = Math.floor(offset / 2 ** value.shift);
  // (bias − m) >> k is −((m + 2^k − 1 − bias) >> k), so a negative sum needs no negation.
  const bias = value.negative ? 2 ** rest - 1 - scaled : scaled;
  if (bias === 0) return done({ ...value, word: shiftRight(builder, name, value.word, rest, true), shift: 0 });
  // Bits below the bias's lowest cannot carry into the result.
  const idle = trailingZeros(bias);
  const word =
    idle > 0 ? shiftRight(builder, `${name}_coarse`, value.word, idle, true, 'lower bits cannot carry') : value.word;
  return { value: { ...value, word, shift: 0 }, offset: bias / 2 ** idle, bits: rest - idle };
}

export function round(builder: NetlistBuilder, name: string, rounding: Rounding): Value {
  const { value, offset, bits } = reduced(builder, name, rounding);
  if (bits === 0) return value;
  const note = value.negative ? 'the rounding offset, mirrored for a negated sum' : 'the rounding offset';
  const biased = addConstant(builder, `${name}_biased`, value.word, BigInt(offset), note);
  return { ...value, word: shiftRight(builder, name, biased, bits, true) };
}

export interface Lifting {
  /** It must not be negative. */
  readonly target: Value;
  readonly sign: number;
  readonly change: Rounding;
  /** A range of the result that was proved in another way. */
  readonly bound?: Interval;
}

/** The target plus or minus a rounded value. The offset stands in bits below the target, so one adder does both. */
export function lift(builder: NetlistBuilder, name: string, changeName: string, lifting: Lifting): Value {
  const { target, sign, bound } = lifting;
  const { value, offset, bits } = reduced(builder, changeName, lifting.change);
  const change = sign < 0 ? negated(value) : value;
  if (bits === 0) {
    const result = add(builder, name, [target, change]);
    if (bound) narrow(builder, result, bound);
    return result;
  }
  const [unit, delay] = [1n << BigInt(bits), Math.min(target.delay, change.delay)];
  // t − ((m + b) >> k) is ((t << k) + 2^k − 1 − b − m) >> k.
  const fill = change.negative ? unit - 1n - BigInt(offset) : BigInt(offset);
  const raised = delayed({ ...target, shift: target.shift + bits }, -delay);
  const note = `the ${bits === 1 ? 'bit below the target rounds' : `${bits} bits below the target round`} the change`;
  const fine = sumOf(builder, `${name}_fine`, raised, delayed(change, -delay), fill, note);
  if (bound) narrow(builder, fine, { min: bound.min * unit, max: (bound.max + 1n) * unit - 1n });
  return delayed(plain(shiftRight(builder, name, fine.word, bits, true)), delay);
}

export const halfUp = (value: Value, bits: number): Rounding => ({ value, offset: Math.floor(2 ** bits / 2), bits });

export const roundHalfUp = (builder: NetlistBuilder, name: string, value: Value, bits: number): Value =>
  round(builder, name, halfUp(value, bits));

/** As round, but the result is never negative. The inverse of m is −m − 1, so the offset's adder does the negating. */
export function roundUnnegated(builder: NetlistBuilder, name: string, rounding: Rounding): Value {
  const { value, offset, bits } = rounding;
  if (!value.negative) return round(builder, name, rounding);
  const { stage, depth, operands } = builder.gather([plain(value.word)], 0);
  const opposite = negated(plain(value.word));
  const form = addForms(builder.formOf(opposite), constantForm(-1n));
  const range = addIntervals(builder.rangeOf(opposite), { min: -1n, max: -1n });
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
  return round(builder, name, { value: { ...value, word, negative: false }, offset: 0, bits });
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
