// Time in a shared datapath. A round is one beat of each interleaved signal, and rounds are counted from the reset.
import { modulo, span } from '../math/integers.js';
import type { NetlistBuilder } from './builder.js';
import { counter, counterAt, flagWord, latch, lookup, type Counting } from './control.js';
import { masked, needsMask, ram } from './memories.js';
import { adopt } from './arithmetic.js';
import { delayed, delayedFlag, EVERY_BEAT, plain, type Flag, type Pace, type Value } from './value.js';

function shortestPeriod<T>(table: readonly T[]): readonly T[] {
  const half = table.length / 2;
  return half >= 1 && table.every((entry, i) => entry === table[i % half])
    ? shortestPeriod(table.slice(0, half))
    : table;
}

/** For each round of a period, whether one of the times falls on it. */
export function roundsOf(times: readonly number[], period: number): boolean[] {
  const slots = new Set(times.map((time) => modulo(time, period)));
  return span(0, period - 1).map((round) => slots.has(round));
}

/** Tables here have an entry for each round, and repeat; their lengths are powers of two. */
export class Rounds {
  /** A delay of one is a round. */
  readonly pace: Pace;

  constructor(
    private readonly builder: NetlistBuilder,
    readonly signals: number,
  ) {
    this.pace = signals === 1 ? EVERY_BEAT : { enable: true, stride: signals };
  }

  /** Whether the beat in a stage has this place in its round. */
  isTurn(stage: number, turn: number): Flag {
    return this.onEveryBeat(() => counterAt(this.builder, `turn_s${stage}`, { stage, modulus: this.signals }, turn));
  }

  flag(name: string, stage: number, table: readonly boolean[], note?: string): Flag {
    return shortestPeriod(table).length === 1 ? table[0] : this.entry(name, stage, shortestPeriod(table), note);
  }

  entry(name: string, stage: number, table: readonly (number | boolean)[], note?: string): Value {
    return this.onEveryBeat(() => lookup(this.builder, name, this.count(stage, table.length), table, note));
  }

  /** The pace of logic that works in some rounds only. A delay of one is a whole table's length. */
  paceOf(enable: Flag, table: readonly boolean[]): Pace {
    return table.length === 1
      ? this.pace
      : { enable, rounds: table, stride: this.signals * table.filter(Boolean).length };
  }

  /** Gives a way to delay words by a number of rounds that changes with the round, from 1 up unless all are equal. */
  shuffler(name: string, stage: number, delays: readonly number[]): (name: string, value: Value) => Value {
    const { builder, signals } = this;
    if (delays.every((delay) => delay === delays[0])) {
      return (own, value) => delayed(adopt(builder, own, value), delays[0]);
    }
    const length = delays.length * Math.ceil(Math.max(...delays) / delays.length);
    const sources = span(0, length - 1).map((round) => round - delays[round % delays.length]);
    const turn =
      signals > 1 ? [this.onEveryBeat(() => counter(builder, `turn_s${stage}`, { stage, modulus: signals }))] : [];
    const source = this.entry(
      `${name}_source`,
      stage,
      sources.map((round) => modulo(round, length)),
    );
    const [write, read] = [this.count(stage, length), source].map((round) => [...turn, round]);
    const isWritten = this.isWritten(name, stage, sources);
    return (own, value) => {
      const stored = builder.with({ pinned: stage }, () => adopt(builder, `${own}_stored`, value));
      const { word } = ram(builder, `${own}_read`, stored, { stage, depth: signals * length, write, read });
      const { type, range } = builder.words[word];
      // A RAM is slow to read, so with its mask it counts as an adder.
      const got = builder.push(
        { kind: 'resize', from: plain(word) },
        { name: own, type, range, stage: stage + 1, depth: 1 },
      );
      if (!needsMask(builder, value)) return got;
      return builder.with({ pinned: stage + 1 }, () => masked(builder, `${own}_masked`, got, isWritten));
    };
  }

  /** Whether a round's source is one since the reset. */
  private isWritten(name: string, stage: number, sources: readonly number[]): Flag {
    const { builder } = this;
    const isLast = this.flag(`${name}_last`, stage, roundsOf([-1], sources.length));
    const wrapped = latch(builder, `${name}_full`, stage, (before) => [[before], [isLast]]);
    const isRecent = this.flag(
      `${name}_recent`,
      stage,
      sources.map((round) => round >= 0),
    );
    return flagWord(builder, `${name}_written`, [[delayedFlag(wrapped, 1)], [isRecent]]);
  }

  private count(stage: number, modulus: number): Value {
    const counting: Counting = { stage, modulus, enable: this.isTurn(stage, this.signals - 1) };
    return this.onEveryBeat(() => counter(this.builder, `round${modulus}_s${stage}`, counting));
  }

  private onEveryBeat<T>(build: () => T): T {
    return this.builder.with({ pace: EVERY_BEAT }, build);
  }
}
