import { trailingZeros } from '../math/integers.js';
import {
  addIntervals,
  intersect,
  scaleInterval,
  signedInterval,
  signedWidth,
  type Interval,
} from '../math/interval.js';
import { addForms, boundForm, constantForm, divideForm, formOf, scaleForm, type LinearForm } from './linear-form.js';
import type { Operand, Operation, Section, Word } from './netlist.js';

/** A word's value `delay` beats ago, times ±2^shift. Signs, shifts and delays cost nothing until an adder needs them. */
export interface Value {
  readonly word: number;
  readonly shift: number;
  readonly negative: boolean;
  readonly delay: number;
}

/** A word as seen from a stage: a word itself, or a register that carries it there. */
interface Copy {
  readonly word: number;
  readonly stage: number;
  readonly delay: number;
  readonly registers: number;
}

const ADDERS_PER_STAGE = 1;

const plain = (word: number): Value => ({ word, shift: 0, negative: false, delay: 0 });

export const delayed = (value: Value, beats: number): Value => ({ ...value, delay: value.delay + beats });

/** The sign, shift and delay that two values share. They stay outside the adder, whose word is the sum without them. */
export const commonFactor = (a: Value, b: Value): Omit<Value, 'word'> => ({
  shift: Math.min(a.shift, b.shift),
  negative: a.negative && b.negative,
  delay: Math.min(a.delay, b.delay),
});

/**
 * Builds a pipelined datapath. Each operation goes into the first stage that has its operands and room for it, its
 * range is proved as it is made, and the registers that carry a word to later stages and beats are shared.
 */
export class NetlistBuilder {
  readonly words: Word[] = [];
  readonly sections: Section[] = [];
  /** The most adders in a row in any loop. */
  loopDepth = 0;
  /** Adders between the last register and each word. */
  private readonly depths: number[] = [];
  private readonly copies = new Map<number, Copy[]>();
  private readonly names = new Set<string>();
  /** Registers that are read as words in their own right, and the word of which each is the previous beat. */
  private readonly pasts = new Map<number, number>();
  /** The stage of the loop that is being built. */
  private loopStage?: number;

  section(title: string, ...description: string[]): void {
    this.sections.push({ title, description });
  }

  /** Adds a line to the description of the present section. */
  remark(line: string): void {
    const [{ title, description }] = this.sections.splice(-1);
    this.section(title, ...description, line);
  }

  input(name: string, lane: number, width: number): Value {
    const range = signedInterval(width);
    return plain(
      this.push({ name, operation: { kind: 'input', lane }, form: formOf({ range, lane }), range, stage: 0 }, 0),
    );
  }

  rangeOf({ word, shift, negative }: Value): Interval {
    return scaleInterval(this.words[word].range, (negative ? -1n : 1n) << BigInt(shift));
  }

  add(name: string, a: Value, b: Value, note?: string): Value {
    const [first, second] = a.negative && !b.negative ? [b, a] : [a, b];
    const outside = commonFactor(a, b);
    const inside = [first, second].map((value) => ({
      word: value.word,
      shift: value.shift - outside.shift,
      negative: value.negative !== outside.negative,
      delay: value.delay - outside.delay,
    }));
    const { stage, depth, operands } = this.gather(inside, 1);
    const operation: Operation = {
      kind: inside[1].negative ? 'subtract' : 'add',
      left: operands[0],
      right: operands[1],
    };
    const form = addForms(this.formOf(inside[0]), this.formOf(inside[1]));
    const range = addIntervals(this.rangeOf(inside[0]), this.rangeOf(inside[1]));
    return { word: this.push({ name, operation, form, range, stage, note }, depth), ...outside };
  }

  /** value / 2^bits, where the caller knows that no bit is lost. */
  divideExactly(name: string, value: Value, bits: number): Value {
    if (value.shift >= bits) return { ...value, shift: value.shift - bits };
    return {
      ...value,
      word: this.shiftRight(name, value.word, bits - value.shift, false, 'the bits dropped are zeros'),
      shift: 0,
    };
  }

  /** (value + offset) >> bits, for an offset from 0 to 2^bits − 1. */
  round(name: string, value: Value, offset: number, bits: number): Value {
    if (value.shift >= bits) return { ...value, shift: value.shift - bits };
    let [word, rest] = [value.word, bits - value.shift];
    let bias = Math.floor(offset / 2 ** value.shift);
    // (bias − m) >> k is −((m + 2^k − 1 − bias) >> k), so a negative sum needs no negation.
    if (value.negative) bias = 2 ** rest - 1 - bias;
    if (bias > 0) {
      const note = value.negative ? 'the rounding offset, mirrored for a negated sum' : 'the rounding offset';
      // Bits below the bias's lowest cannot carry into the result.
      const idle = trailingZeros(bias);
      if (idle > 0) word = this.shiftRight(`${name}_coarse`, word, idle, true, 'lower bits cannot carry');
      word = this.addConstant(`${name}_biased`, word, BigInt(bias / 2 ** idle), note);
      rest -= idle;
    }
    return { ...value, word: this.shiftRight(name, word, rest, true), shift: 0 };
  }

  /** As round, but the result is never negative. The inverse of m is −m − 1, so the offset's adder does the negating. */
  roundUnnegated(name: string, value: Value, offset: number, bits: number): Value {
    if (!value.negative) return this.round(name, value, offset, bits);
    const { stage, depth, operands } = this.gather([plain(value.word)], 0);
    const negated = { ...plain(value.word), negative: true };
    const form = addForms(this.formOf(negated), constantForm(-1n));
    const range = addIntervals(this.rangeOf(negated), { min: -1n, max: -1n });
    const operation: Operation = { kind: 'invert', from: operands[0] };
    const inverse = this.push({ name: `${name}_inverse`, operation, form, range, stage }, depth);
    const bias = 1n + (BigInt(offset) >> BigInt(value.shift));
    const word = this.addConstant(`${name}_biased`, inverse, bias, 'the rounding offset, and 1 to end the negation');
    return this.round(name, { ...value, word, negative: false }, 0, bits);
  }

  /**
   * A word that `next` makes from its own previous value. That cannot be pipelined, so all that `next` builds goes into
   * one stage: the first that has the `awaited` values in registers.
   */
  loop(name: string, form: LinearForm, awaited: readonly Value[], next: (previous: Value) => Value): Value {
    const stage = this.stageFor(awaited, ADDERS_PER_STAGE);
    const word = this.push({ name, operation: { kind: 'input', lane: 0 }, form, range: boundForm(form), stage }, 0);
    const previous = this.carry(word, stage, 1);
    this.words[previous] = { ...this.words[previous], form: scaleForm(form, 1n, 1) };
    this.pasts.set(previous, word);
    this.loopStage = stage;
    const { depth, operands } = this.gather([next(plain(previous))], 0);
    this.loopStage = undefined;
    this.words[word] = { ...this.words[word], operation: { kind: 'resize', from: operands[0] } };
    this.depths[word] = depth;
    this.loopDepth = Math.max(this.loopDepth, ...this.depths.slice(word));
    return plain(word);
  }

  /** The value in `width` bits, wrapped or saturated if its range is wider. It must be unshifted and not negative. */
  fit(name: string, value: Value, width: number, overflow: 'saturate' | 'wrap'): Value {
    const range = signedInterval(width);
    if (signedWidth(this.rangeOf(value)) <= width) return value;
    const { stage, depth, operands } = this.gather([{ ...value, delay: 0 }], overflow === 'wrap' ? 0 : 1);
    const operation: Operation = { kind: overflow === 'wrap' ? 'resize' : 'saturate', from: operands[0] };
    return delayed(plain(this.push({ name, operation, form: formOf({ range }), range, stage }, depth)), value.delay);
  }

  /** The first stage that can read the value straight from a register. */
  registeredStage({ word }: Value): number {
    return this.words[word].stage + 1;
  }

  /** A word of `width` bits that shows the value at `stage`. The value must fit, and not be negative. */
  output(name: string, value: Value, stage: number, width: number): number {
    // No beat leaves the last stage into a register, so any delay must come before it.
    this.carry(value.word, stage - 1, value.delay);
    const from = { word: this.carry(value.word, stage, value.delay), shift: value.shift };
    const [form, range] = [this.formOf(value), this.rangeOf(value)];
    const word = this.push({ name, operation: { kind: 'resize', from }, form, range, stage }, 0);
    this.words[word] = { ...this.words[word], width };
    return word;
  }

  private addConstant(name: string, word: number, constant: bigint, note: string): number {
    const { stage, depth, operands } = this.gather([plain(word)], 1);
    const form = addForms(this.words[word].form, constantForm(constant));
    const range = addIntervals(this.words[word].range, { min: constant, max: constant });
    return this.push(
      { name, operation: { kind: 'addConstant', from: operands[0], constant }, form, range, stage, note },
      depth,
    );
  }

  private shiftRight(name: string, word: number, bits: number, losesBits: boolean, note?: string): number {
    const { form, range, stage } = this.words[word];
    const dropped = formOf({ range: { min: 0n, max: losesBits ? (1n << BigInt(bits)) - 1n : 0n } });
    return this.push(
      {
        name,
        operation: { kind: 'shiftRight', from: { word, shift: 0 }, bits },
        form: divideForm(losesBits ? addForms(form, scaleForm(dropped, -1n)) : form, bits),
        range: { min: range.min >> BigInt(bits), max: range.max >> BigInt(bits) },
        stage,
        note,
      },
      this.depths[word],
    );
  }

  formOf({ word, shift, negative, delay }: Value): LinearForm {
    return scaleForm(this.words[word].form, (negative ? -1n : 1n) << BigInt(shift), delay);
  }

  /** The first stage in which logic `adders` deep can follow the values. */
  private stageFor(values: readonly Value[], adders: number): number {
    const isFull = ({ word, delay }: Value): boolean => delay === 0 && this.depths[word] + adders > ADDERS_PER_STAGE;
    return Math.max(...values.map((value) => this.words[value.word].stage + (isFull(value) ? 1 : 0)));
  }

  /** Brings values to the stage of the logic that reads them. */
  private gather(values: readonly Value[], adders: number): { stage: number; depth: number; operands: Operand[] } {
    const stage = this.loopStage ?? this.stageFor(values, adders);
    const operands = values.map(({ word, shift, delay }) => ({ word: this.carry(word, stage, delay), shift }));
    return { stage, depth: adders + Math.max(...operands.map(({ word }) => this.depths[word])), operands };
  }

  /** The word that shows `source`, `delay` beats old, at `stage`: the end of a chain grown from the nearest copy. */
  private carry(source: number, stage: number, delay: number): number {
    const present = this.pasts.get(source);
    if (present !== undefined) return this.carry(present, stage, delay + 1);
    const { name, form, range, stage: origin } = this.words[source];
    const copies = this.copies.get(source) ?? [{ word: source, stage: origin, delay: 0, registers: 0 }];
    this.copies.set(source, copies);
    let copy = copies
      .filter((known) => known.stage <= stage && known.delay <= delay)
      .reduce((best, known) => (known.registers >= best.registers ? known : best));
    for (;;) {
      this.noteUse(copy);
      if (copy.stage === stage && copy.delay === delay) return copy.word;
      const registers = copy.registers + 1;
      const operation: Operation = { kind: 'register', from: { word: copy.word, shift: 0 }, reset: false };
      // Where a chain forks, the second branch is told apart by the stage in which it loads.
      const fork = this.names.has(`${name}_r${registers}`) ? `_s${copy.stage}` : '';
      const word = this.push({ name: `${name}_r${registers}${fork}`, operation, form, range, stage: copy.stage }, 0);
      const later = { word, stage: copy.stage + 1, delay: copy.delay, registers };
      const older = { word, stage: copy.stage, delay: copy.delay + 1, registers };
      copies.push(later, older);
      copy = copy.stage < stage ? later : older;
    }
  }

  private noteUse({ word, stage }: Copy): void {
    const { operation, stage: loadedAt } = this.words[word];
    if (operation.kind === 'register' && stage === loadedAt) {
      this.words[word] = { ...this.words[word], operation: { ...operation, reset: true } };
    }
  }

  private push(word: Omit<Word, 'width' | 'section'>, depth: number): number {
    const range = word.operation.kind === 'register' ? word.range : intersect(word.range, boundForm(word.form));
    let name = word.name;
    for (let twin = 2; this.names.has(name); twin++) name = `${word.name}_v${twin}`;
    this.names.add(name);
    this.depths.push(depth);
    return this.words.push({ ...word, name, range, width: signedWidth(range), section: this.sections.length - 1 }) - 1;
  }
}
