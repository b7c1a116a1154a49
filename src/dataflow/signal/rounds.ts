// Time in a shared datapath. A round is one beat of each interleaved signal, and rounds are counted from the reset.
import { modulo, span } from '../../math/integers.js';
import { asSymbol } from '../arithmetic.js';
import type { GraphBuilder } from '../builder.js';
import { counter, counterAt, flagNode, latch, lookup, onEveryBeat, select } from '../control.js';
import { delayed, delayedFlag, EVERY_BEAT, type Edge, type Flag, type Rate } from '../edge.js';
import type { GroupId } from '../graph.js';
import { tableRam } from '../ram.js';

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
  readonly rate: Rate;

  /** A stream reads the time before its reset, and must find silence there. */
  constructor(
    private readonly builder: GraphBuilder,
    readonly signals: number,
    private readonly isStream: boolean,
  ) {
    this.rate = signals === 1 ? EVERY_BEAT : { enable: true, stride: signals };
  }

  /** Whether a beat has this place in its round. */
  isTurn(turn: number): Flag {
    return counterAt(this.builder, 'turn', { modulus: this.signals }, turn);
  }

  flag(name: string, table: readonly boolean[]): Flag {
    const period = shortestPeriod(table);
    return period.length === 1 ? table[0] : this.entry(name, period);
  }

  entry(name: string, table: readonly (number | boolean)[]): Edge {
    return onEveryBeat(this.builder, () => lookup(this.builder, name, this.count(table.length), table));
  }

  /** The rate of logic that works in some rounds only. A delay of one is a whole table's length. */
  rateOf(enable: Flag, table: readonly boolean[]): Rate {
    if (table.length === 1) return this.rate;
    return { enable, rounds: table, stride: this.signals * table.filter(Boolean).length };
  }

  /** Gives a way to delay values by a number of rounds that changes with the round, from 1 up unless all are equal. */
  shuffler(name: string, group: GroupId, delays: readonly number[]): (name: string, value: Edge) => Edge {
    const { builder, signals } = this;
    if (delays.every((delay) => delay === delays[0]))
      return (own, value) => delayed(asSymbol(builder, own, value), delays[0]);

    const length = delays.length * Math.ceil(Math.max(...delays) / delays.length);
    const sources = span(0, length - 1).map((round) => round - delays[round % delays.length]);
    const turn = signals > 1 ? [counter(builder, 'turn', { modulus: signals })] : [];
    const places = sources.map((round) => modulo(round, length));
    const source = builder.with({ group }, () => this.entry(`${name}_source`, places));
    const isWritten = builder.with({ group }, () => this.isWritten(name, sources));
    const addresses = {
      depth: signals * length,
      write: [...turn, this.count(length)],
      read: [...turn, source],
      addressesDiffer: !delays.includes(length),
    };
    return (own, value) => {
      const read = tableRam(builder, own, value, addresses);
      // No reset clears a RAM, so what it gives is masked until it has been written.
      if (builder.nodeOf(read).type === 'flag') return flagNode(builder, `${own}_masked`, [[isWritten, read]]);
      if (!this.isStream) return read;
      return builder.beside([read], () =>
        select(builder, `${own}_masked`, [{ when: isWritten, from: read }], undefined),
      );
    };
  }

  /** Whether a round's source is one since the reset. */
  private isWritten(name: string, sources: readonly number[]): Flag {
    const { builder } = this;
    const isLast = this.flag(`${name}_last`, roundsOf([-1], sources.length));
    const hasWrapped = latch(builder, `${name}_full`, (before) => [[before], [isLast]]);
    const isRecent = this.flag(
      `${name}_recent`,
      sources.map((round) => round >= 0),
    );
    return flagNode(builder, `${name}_written`, [[delayedFlag(hasWrapped, 1)], [isRecent]]);
  }

  private count(modulus: number): Edge {
    return counter(this.builder, `round${modulus}`, { modulus, enable: this.isTurn(this.signals - 1) });
  }
}
