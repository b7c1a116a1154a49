// Runs a netlist clock by clock in BigInt. It shows every inner word, and needs no HDL simulator.
import { clamp, signedInterval } from '../math/interval.js';
import {
  inOrder,
  isClocked,
  laneBits,
  type Clocked,
  type Literal,
  type Netlist,
  type Operand,
  type Operation,
  type Word,
} from './netlist.js';

/** Its lanes, and then its sidebands. */
export type Beat = readonly bigint[];

export interface Viewing {
  /** Idle clocks before each beat. */
  readonly pauses?: readonly number[];
  /** Data words start at zero and never wrap, so they hold the values that they stand for, of any size. */
  readonly unbounded?: boolean;
  /** Sees the words in each clock, and for each stage the number of the beat in it, or -1. */
  readonly watch?: (values: readonly bigint[], beats: readonly number[]) => void;
}

/** What a word without a reset starts as. */
const RUBBISH = -0x5555_5555n;
const PATIENCE = 300;

type Reading = () => bigint;

class Machine {
  readonly values: bigint[];
  private offered: { beat: Beat; isValid: boolean } = { beat: [], isValid: false };
  private readonly wires: { word: number; next: Reading }[];
  private readonly clocked: { word: number; stage: number; next: Reading; value: bigint }[];
  private readonly writers: { stage: number; enable?: Literal; store: () => void }[] = [];

  constructor(
    private readonly core: Netlist,
    private readonly unbounded: boolean,
  ) {
    const { words } = core;
    const order = inOrder(core);
    const nextOf = (word: number): Reading => this.fitted(words[word], this.compiled(word, words[word].operation));
    this.values = words.map((word) => {
      const { operation } = word;
      const isCleared = operation.kind === 'counter' || (operation.kind === 'register' && operation.reset);
      return isCleared || unbounded ? 0n : this.fitted(word, () => RUBBISH)();
    });
    this.wires = order
      .filter((word) => !isClocked(words[word].operation))
      .map((word) => ({ word, next: nextOf(word) }));
    this.clocked = order
      .filter((word) => isClocked(words[word].operation))
      .map((word) => ({ word, stage: words[word].stage, next: nextOf(word), value: 0n }));
  }

  settle(beat: Beat, isValid: boolean): void {
    this.offered = { beat, isValid };
    for (const { word, next } of this.wires) this.values[word] = next();
  }

  clock(beats: readonly number[]): void {
    for (const each of this.clocked) each.value = beats[each.stage] < 0 ? this.values[each.word] : each.next();
    for (const { stage, enable, store } of this.writers) if (beats[stage] >= 0 && this.holds(enable)) store();
    for (const { word, value } of this.clocked) this.values[word] = value;
  }

  isSet(word: number | undefined, otherwise: boolean): boolean {
    return word === undefined ? otherwise : this.values[word] === 1n;
  }

  /** The lanes are zero where they hold no sample. */
  output(): Beat {
    const { outputs, sidebands } = this.core;
    const kept = outputs.filter(({ keep }) => this.isSet(keep, true));
    const keep = kept.reduce(
      (bits, lane) => bits | (((1n << BigInt(laneBits(lane) / 8)) - 1n) << BigInt(lane.lsb / 8)),
      0n,
    );
    return [
      ...outputs.map((lane) => (kept.includes(lane) ? this.values[lane.word] : 0n)),
      ...sidebands.outputs.map(({ word }) => (word === undefined ? keep : this.values[word])),
    ];
  }

  private fitted({ type, width }: Word, next: Reading): Reading {
    if (type !== 'signed') return () => BigInt.asUintN(width, next());
    return this.unbounded ? next : (): bigint => BigInt.asIntN(width, next());
  }

  private reading(operand?: Operand): Reading {
    if (!operand) return () => 0n;
    const [{ word, fill = 0n }, shift] = [operand, BigInt(operand.shift)];
    return shift === 0n ? (): bigint => this.values[word] : (): bigint => (this.values[word] << shift) + fill;
  }

  private holds(literal?: Literal): boolean {
    return !literal || (this.values[literal.word] === 1n) !== literal.inverted;
  }

  /** While no beat is offered, the ports carry something else. */
  private port({ port, lsb = 0 }: Extract<Operation, { kind: 'input' }>): Reading {
    const { inputs } = this.core;
    if (port === 'tvalid') return () => BigInt(this.offered.isValid);
    const lane = inputs.findLastIndex((each) => each.lsb <= lsb);
    const sideband = inputs.length + this.core.sidebands.inputs.findIndex(({ name }) => name === port);
    const [place, shift] = port === 'tdata' ? [lane, BigInt(lsb - inputs[lane].lsb)] : [sideband, BigInt(lsb)];
    return () => (this.offered.isValid ? this.offered.beat[place] : ~this.offered.beat[place]) >> shift;
  }

  private compiled(word: number, operation: Operation): Reading {
    if (isClocked(operation)) return this.compiledClocked(word, operation);
    const from = this.reading('from' in operation ? operation.from : undefined);
    switch (operation.kind) {
      case 'input':
        return this.port(operation);
      case 'add':
      case 'subtract': {
        const [left, right] = [this.reading(operation.left), this.reading(operation.right)];
        return operation.kind === 'add' ? (): bigint => left() + right() : (): bigint => left() - right();
      }
      case 'addConstant':
        return () => from() + operation.constant;
      case 'resize':
        return from;
      case 'invert':
        return () => ~from();
      case 'shiftRight':
        return () => from() >> BigInt(operation.bits);
      case 'wrap': {
        const [from, { width }] = [this.reading(operation.from), this.core.words[word]];
        return () => BigInt.asIntN(width, from());
      }
      case 'saturate': {
        const range = signedInterval(this.core.words[word].width);
        return () => clamp(from(), range);
      }
      case 'select': {
        const cases = [...operation.cases, { when: undefined, from: operation.otherwise }];
        const readings = cases.map((each) => this.reading(each.from));
        return () => readings[cases.findIndex(({ when }) => this.holds(when))]();
      }
      case 'logic':
        return () => BigInt(operation.products.some((product) => product.every((literal) => this.holds(literal))));
      case 'lookup':
        return () => BigInt(operation.table[Number(this.values[operation.index])]);
      case 'join':
        return () => BigInt(this.joined(operation.counts));
      case 'equal':
        return () => BigInt(this.values[operation.counts[0]] === this.values[operation.counts[1]]);
      case 'decrement':
        return () => BigInt.asUintN(this.core.words[operation.index].width, this.values[operation.index] - 1n);
      case 'within':
        return () => BigInt(this.values[operation.index] > 0n && this.values[operation.index] <= operation.most);
    }
  }

  private joined(counts: readonly number[]): number {
    return counts.reduce((high, count) => high * 2 ** this.core.words[count].width + Number(this.values[count]), 0);
  }

  private compiledClocked(word: number, operation: Clocked): Reading {
    const whenEnabled = (next: Reading): Reading =>
      operation.enable ? (): bigint => (this.holds(operation.enable) ? next() : this.values[word]) : next;
    if (operation.kind === 'register') return whenEnabled(this.reading(operation.from));
    if (operation.kind === 'counter') {
      const counted = whenEnabled(() => (this.values[word] + 1n) % BigInt(operation.modulus));
      return () => (operation.clear && this.holds(operation.clear) ? 0n : counted());
    }
    const [from, ram] = [
      this.reading(operation.from),
      Array<bigint>(operation.depth).fill(this.unbounded ? 0n : RUBBISH),
    ];
    const { writer = { stage: this.core.words[word].stage, enable: operation.enable } } = operation;
    const store = (): void => void (ram[this.joined(operation.write)] = from());
    this.writers.push({ ...writer, store });
    return whenEnabled(() => ram[this.joined(operation.read)]);
  }
}

/** The output beats for these input beats, from reset. */
export function interpret(
  core: Netlist,
  beats: readonly Beat[],
  { pauses = [], unbounded = false, watch }: Viewing = {},
): Beat[] {
  const { controls, stages, latency } = core;
  const machine = new Machine(core, unbounded);
  const results: Beat[] = [];
  const inStage = Array<number>(stages + 1).fill(-1);
  for (let sent = 0, entered = 0, idled = 0; sent < beats.length || idled <= 2 * latency + PATIENCE;) {
    const isOffered = sent < beats.length && idled >= (pauses[sent] ?? 0);
    machine.settle(beats[Math.min(sent, beats.length - 1)], isOffered);
    inStage[0] = machine.isSet(controls.enters, isOffered) ? entered++ : -1;
    watch?.(machine.values, inStage);
    if (inStage[stages] >= 0) results.push(machine.output());
    [sent, idled] = isOffered && machine.isSet(controls.accepts, true) ? [sent + 1, 0] : [sent, idled + 1];
    const leaves = machine.isSet(controls.leaves, true);
    machine.clock(inStage);
    const isEmpty = inStage.every((beat) => beat < 0);
    inStage.copyWithin(1, 0)[0] = -1;
    if (!leaves) inStage[stages] = -1;
    if (sent === beats.length && idled > 1 && isEmpty) break;
  }
  return results;
}
