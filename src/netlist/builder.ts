import type { Hardware } from '../ladder/design.js';
import { intersect, scaleInterval, signedWidth, unite, type Interval } from '../math/interval.js';
import { boundForm, formOf, scaleForm, type LinearForm } from './linear-form.js';
import { isWorthRam, ramDelay } from './memories.js';
import {
  isClocked,
  type Literal,
  type Operand,
  type Operation,
  type Section,
  type StepSum,
  type Word,
  type WordType,
} from './netlist.js';
import { EVERY_BEAT, plain, type Flag, type Pace, type Value } from './value.js';

/** A word as seen from a stage: a word itself, or a register that carries it there. */
interface Copy {
  readonly word: number;
  readonly stage: number;
  /** In beats of the word's pace. */
  readonly age: number;
  readonly registers: number;
}

/** A word to be made. Without a form, nothing but its range is known of it. */
export interface Draft extends Pick<Word, 'name' | 'range' | 'stage' | 'note' | 'basis'> {
  readonly type?: WordType;
  readonly form?: LinearForm;
  /** Adders between the last register and the word. */
  readonly depth?: number;
}

/** Narrows a range that is known to hold the form. */
export type NodeBound = (form: LinearForm, known: Interval) => Interval;

const widthOf = (type: WordType, range: Interval): number =>
  type === 'signed' ? signedWidth(range) : range.max.toString(2).length;

/**
 * Builds a pipeline. Each operation goes into the first stage that has its operands and room for it, its range is proved
 * as it is made, and the registers that carry a word to later stages and beats are shared.
 */
export class NetlistBuilder {
  readonly words: Word[] = [];
  readonly sections: Section[] = [];
  readonly sums: StepSum[] = [];
  readonly depths: number[] = [];
  /** The most adders in a row in any loop. */
  loopDepth = 0;
  /** That of the words made now. */
  pace = EVERY_BEAT;
  /** The stage of all that is made now, if the caller has chosen one. */
  pinned?: number;
  /** For each node that the words made now serve, what a form stays within on that node's own signal. */
  nodeBounds: readonly NodeBound[] = [];
  private readonly paces: Pace[] = [];
  private readonly copies = new Map<number, Copy[]>();
  private readonly names = new Set<string>();
  /** Registers that are read as words in their own right, and the word of which each is the previous sample. */
  private readonly pasts = new Map<number, number>();
  private readonly shared = new Map<string, Flag>();

  /** Data from before the reset must read as zero. Frames never read it. */
  readonly silentPast: boolean;
  /** A multiplexer, a saturation and the read of a RAM each count as one. */
  readonly addersPerStage: number;

  constructor({ boundary, addersPerStage = 1 }: Pick<Hardware, 'boundary' | 'addersPerStage'>) {
    this.silentPast = boundary === 'none';
    this.addersPerStage = addersPerStage === 'unlimited' ? Infinity : addersPerStage;
  }

  section(title: string, ...description: string[]): void {
    this.sections.push({ title, description });
  }

  /** Adds a line to the description of the present section. */
  remark(line: string): void {
    const [{ title, description }] = this.sections.splice(-1);
    this.section(title, ...description, line);
  }

  /** Builds with another pace, in one stage, or for some nodes of a tree. */
  with<T>(setting: Partial<Pick<NetlistBuilder, 'pace' | 'pinned' | 'nodeBounds'>>, build: () => T): T {
    const { pace, pinned, nodeBounds } = this;
    Object.assign(this, setting);
    const built = build();
    Object.assign(this, { pace, pinned, nodeBounds });
    return built;
  }

  /** Builds a word only the first time that it is asked for by this key. */
  once<T extends Flag>(key: readonly unknown[], build: () => T): T {
    const text = JSON.stringify(key);
    const value = (this.shared.get(text) as T | undefined) ?? build();
    this.shared.set(text, value);
    return value;
  }

  push(operation: Operation, { type = 'signed', depth = 0, ...draft }: Draft): Value {
    const form = draft.form ?? formOf({ range: draft.range });
    const own = isClocked(operation) ? draft.range : intersect(draft.range, boundForm(form));
    const range = draft.form && !isClocked(operation) ? this.overNodes(form, own) : own;
    let name = draft.name;
    for (let twin = 2; this.names.has(name); twin++) name = `${draft.name}_v${twin}`;
    this.names.add(name);
    this.depths.push(depth);
    this.paces.push(this.pace);
    const section = this.sections.length - 1;
    return plain(
      this.words.push({
        ...draft,
        ...(range !== own && { basis: draft.basis ?? 'tree' }),
        name,
        type,
        operation,
        form,
        range,
        width: widthOf(type, range),
        section,
        rounds: this.pace.rounds,
      }) - 1,
    );
  }

  /** A word whose past can be read before `amend` gives it its operation. */
  declare(draft: Draft): Value {
    return this.push({ kind: 'logic', products: [] }, draft);
  }

  amend({ word }: Value, change: Partial<Word>): void {
    this.words[word] = { ...this.words[word], ...change };
  }

  /** The register that holds a word's previous sample, as a word of its own: no delay can be moved across it. */
  previous({ word }: Value): Value {
    const past = plain(this.carry(word, this.words[word].stage, 1));
    this.amend(past, { form: scaleForm(this.words[word].form, 1n, 1) });
    this.pasts.set(past.word, word);
    return past;
  }

  paceOf({ word }: Value): Pace {
    return this.paces[word];
  }

  rangeOf({ word, shift, negative }: Value): Interval {
    return scaleInterval(this.words[word].range, (negative ? -1n : 1n) << BigInt(shift));
  }

  formOf({ word, shift, negative, delay }: Value): LinearForm {
    return scaleForm(this.words[word].form, (negative ? -1n : 1n) << BigInt(shift), delay);
  }

  /** The first stage in which logic `adders` deep can follow the values. */
  stageFor(values: readonly Flag[], adders: number): number {
    const isFull = ({ word, delay }: Value): boolean =>
      delay === 0 && adders > 0 && this.depths[word] + adders > this.addersPerStage;
    const stages = values.map((value) =>
      typeof value === 'boolean' ? 0 : this.words[value.word].stage + (isFull(value) ? 1 : 0),
    );
    return this.pinned ?? Math.max(0, ...stages);
  }

  /** The adders that a value has passed since its last register, when a stage reads it. */
  depthAt({ word, delay }: Value, stage: number): number {
    return delay === 0 && this.words[word].stage === stage ? this.depths[word] : 0;
  }

  /** Brings values to the stage of the logic that reads them. */
  gather(
    values: readonly Value[],
    adders: number,
    stage = this.stageFor(values, adders),
  ): { stage: number; depth: number; operands: Operand[] } {
    const operands = values.map(({ word, shift, delay }) => ({ word: this.carry(word, stage, delay), shift }));
    return { stage, depth: adders + Math.max(0, ...operands.map(({ word }) => this.depths[word])), operands };
  }

  literal(flag: Value, stage: number): Literal {
    return { word: this.carry(flag.word, stage, flag.delay), inverted: flag.negative };
  }

  /** What a clocked word of the present pace waits for in this stage. */
  enableAt(stage: number): Literal | undefined {
    return typeof this.pace.enable === 'boolean' ? undefined : this.literal(this.pace.enable, stage);
  }

  /** The word that shows `source`, `delay` samples old, at `stage`: the end of a chain grown from the nearest copy. */
  carry(source: number, stage: number, delay: number): number {
    const present = this.pasts.get(source);
    if (present !== undefined) return this.carry(present, stage, delay + 1);
    const origin = this.words[source];
    if (stage < origin.stage || delay < 0) throw new Error(`${origin.name} is needed before it exists`);
    const pace = this.paces[source];
    const age = delay * pace.stride;
    const copies = this.copies.get(source) ?? [{ word: source, stage: origin.stage, age: 0, registers: 0 }];
    this.copies.set(source, copies);
    let copy = copies
      .filter((known) => known.stage <= stage && known.age <= age)
      .reduce((best, known) => (known.registers >= best.registers ? known : best));
    for (;;) {
      this.noteUse(copy);
      if (copy.stage === stage && copy.age === age) return copy.word;
      const from = copy;
      const beats = from.stage === stage && isWorthRam(origin, age - from.age) ? age - from.age : 1;
      const word = this.with({ pace }, () => this.register(origin, from, beats));
      const later = { word, stage: from.stage + 1, age: from.age + beats - 1, registers: from.registers + beats };
      const older = { ...later, stage: from.stage, age: from.age + beats };
      copies.push(later, older);
      copy = from.stage < stage ? later : older;
    }
  }

  /** No beat leaves the output stage into a register, so those that a dropped step made there must not be shared. */
  endAt(stage: number): void {
    for (const [source, copies] of this.copies) {
      const loaded = copies.filter(({ word }) => word === source || this.words[word].stage < stage);
      this.copies.set(source, loaded);
    }
  }

  /** The known range itself, unless every node leaves a bit of it unused. */
  private overNodes(form: LinearForm, known: Interval): Interval {
    let range: Interval | undefined;
    for (const bound of this.nodeBounds) {
      const own = bound(form, known);
      range = unite(range ?? own, own);
      if (signedWidth(range) === signedWidth(known)) return known;
    }
    return range ?? known;
  }

  /** The last of `beats` registers in a row. A RAM stands for the others. */
  private register({ name, type, form, range }: Word, { word, stage, registers }: Copy, beats: number): number {
    const numbered = `${name}_r${registers + beats}`;
    // Where a chain forks, the second branch is told apart by the stage in which it loads.
    const own = this.names.has(numbered) ? `${numbered}_s${stage}` : numbered;
    const from = beats > 1 ? ramDelay(this, own, plain(word), stage, beats - 1).word : word;
    const operation: Operation = {
      kind: 'register',
      from: { word: from, shift: 0 },
      reset: false,
      enable: this.enableAt(stage),
    };
    return this.push(operation, { name: own, type, form, range, stage }).word;
  }

  private noteUse({ word, stage }: Copy): void {
    const { operation, type, stage: loadedAt } = this.words[word];
    if (operation.kind === 'register' && stage === loadedAt && (this.silentPast || type === 'flag')) {
      this.amend(plain(word), { operation: { ...operation, reset: true } });
    }
  }
}
