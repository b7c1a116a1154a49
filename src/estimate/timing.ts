// The longest path of a module on a target, if a register stands on each port.
import { sum } from '../math/integers.js';
import { inOrder, isClocked, readsOf, type Literal, type Module, type Word, type WordId } from '../netlist/netlist.js';
import { controlLogic } from '../target/logic.js';
import type { Target } from '../target/target.js';
import { allAt, AT_ONCE, TargetTimes, type Arrival, type TimedOperand } from '../target/timing.js';
import { controlOf, invertedFor } from './area.js';
import type { BuiltWord } from './logic.js';

export interface CriticalPath {
  /** In nanoseconds. */
  readonly period: number;
  /** From the register or port at which it starts. */
  readonly words: readonly WordId[];
  /** The flip-flops whose enable it ends in, if it does. */
  readonly enabledBits?: number;
}

interface Signal {
  readonly arrival: Arrival;
  readonly word: WordId;
  /** The latest of those that it is made from. */
  readonly before?: Signal;
}

const latestOf = (signals: readonly Signal[]): Signal | undefined =>
  signals.reduce<Signal | undefined>(
    (late, own) => (late && late.arrival.last >= own.arrival.last ? late : own),
    undefined,
  );

const flagOf = ({ arrival }: Signal): TimedOperand => ({ arrival, shift: 0, isFlag: true, isBehindInverter: false });

const isDatapath = ({ type, operation }: Word): boolean =>
  type === 'signed' && ['add', 'subtract', 'select'].includes(operation.kind);

class PathFinder {
  readonly signals: Signal[];
  readonly times: TargetTimes;

  constructor(
    private readonly words: readonly Word[],
    private readonly built: readonly BuiltWord[],
    private readonly target: Target,
  ) {
    this.times = new TargetTimes(target, sum(words.filter(isDatapath).map(({ width }) => width)));
    this.signals = words.map(({ operation }, word) => ({
      word,
      arrival: operation.kind === 'ramRead' ? this.times.ramRead : AT_ONCE,
    }));
    for (const word of inOrder({ words }))
      if (!isClocked(words[word].operation)) this.signals[word] = this.signalOf(word);
  }

  /** The and of so many conditions, of which only these take any time. */
  allOf(word: WordId, signals: readonly Signal[], inputs = signals.length): Signal {
    const flags = [
      ...signals.map(flagOf),
      ...Array<TimedOperand>(inputs - signals.length).fill(flagOf({ arrival: AT_ONCE, word })),
    ];
    const arrival = inputs > 0 ? this.times.after(controlLogic(inputs), flags) : AT_ONCE;
    return { arrival, word, before: latestOf(signals) };
  }

  /** The bits of the handshake's words come at different times. */
  bitOf({ word, bit }: Literal): Signal {
    const { operation, width } = this.words[word];
    if (bit !== undefined && operation.kind === 'select' && operation.cases.length === 1) {
      const [{ when, from }] = operation.cases;
      if (from) return this.allOf(word, [this.bitOf(when), this.bitOf({ word: from.word, bit })]);
    }
    if (bit === undefined || operation.kind !== 'concat') return this.signals[word];
    let lsb = width;
    const field = operation.fields.find((own) => (lsb -= own.width) <= bit);
    return field?.word === undefined
      ? { arrival: AT_ONCE, word }
      : this.bitOf({ word: field.word, bit: field.lsb + bit - lsb });
  }

  private signalOf(id: WordId): Signal {
    const word = this.words[id];
    const { operation } = word;
    const { data, counts, flags, fields } = readsOf(operation);
    const { logic } = this.built[id];
    const inverted = invertedFor(word, this.words, this.target);
    const others = [
      ...flags.map((flag) => this.bitOf(flag)),
      ...[...counts, ...fields].flatMap(({ word: own }) => (own === undefined ? [] : this.signals[own])),
    ];
    const operands = data.map(({ word: own, shift }, i): TimedOperand => ({
      arrival: this.signals[own].arrival,
      shift: operation.kind === 'shiftRight' ? -operation.bits : shift,
      isFlag: false,
      isBehindInverter: inverted[i] !== undefined,
    }));
    const before = latestOf([...data.map(({ word: own }) => this.signals[own]), ...others]);
    // Its bits are flags, and each is timed where it is read.
    if (word.type === 'bits' && !word.direction) return { arrival: allAt(before?.arrival.last ?? 0), word: id, before };
    return { arrival: this.times.after(logic, [...operands, ...others.map(flagOf)]), word: id, before };
  }
}

const wordsOn = (signal?: Signal): WordId[] => (signal ? [...wordsOn(signal.before), signal.word] : []);

export function criticalPathOf({ words }: Module, built: readonly BuiltWord[], target: Target): CriticalPath {
  const finder = new PathFinder(words, built, target);
  let worst: { time: number; signal?: Signal; enabledBits?: number } = { time: 0 };
  const consider = (time: number, signal: Signal, enabledBits?: number): void => {
    if (time > worst.time) worst = { time, signal, enabledBits };
  };
  const enables = new Map<string, { signal: Signal; bits: number }>();
  words.forEach(({ operation, width }, id) => {
    if (width === 0) return;
    consider(finder.signals[id].arrival.last, finder.signals[id]);
    if (!isClocked(operation)) return;
    const isReset = operation.kind === 'counter' || (operation.kind === 'register' && operation.reset);
    const conditions = [...operation.enable, ...((operation.kind === 'counter' && operation.clear?.slice(1)) || [])];
    if (conditions.length === 0) return;
    const key = controlOf(conditions, isReset);
    const signals = conditions.map((literal) => finder.bitOf(literal));
    const enable = enables.get(key) ?? { signal: finder.allOf(id, signals, signals.length + Number(isReset)), bits: 0 };
    enables.set(key, {
      ...enable,
      bits: enable.bits + (operation.kind === 'ram' || operation.kind === 'ramRead' ? 1 : built[id].bits),
    });
  });
  const deepest = words.reduce(
    (most, { type }, id) => Math.max(most, type === 'flag' ? finder.signals[id].arrival.last : 0),
    0,
  );
  for (const { signal, bits } of enables.values()) {
    const { last } = signal.arrival;
    const lost = last > 0 ? target.delay.relaxation * Math.max(0, deepest - last) : 0;
    consider(last + lost + finder.times.toEnable(bits), signal, bits);
  }
  return {
    period: finder.times.delay.register + worst.time,
    words: wordsOn(worst.signal),
    enabledBits: worst.enabledBits,
  };
}
