// One level of a tree. Its nodes take turns in one datapath, each in its own round of a period of 2^depth, and the
// rounds that hold finished bands go round it.
import { isRetimed } from '../../ladder/hardware.js';
import { span } from '../../math/integers.js';
import type { Interval } from '../../math/interval.js';
import { asSymbol } from '../arithmetic.js';
import { either, flagNode, logic, select } from '../control.js';
import type { GroupId } from '../graph.js';
import type { Bus, OpenCore } from './core.js';
import type { LadderSite } from './step.js';
import { reversalBeats } from './reversal.js';
import { roundsOf } from './rounds.js';
import { delayed, delayedFlag, not, type Flag, type Rate, type Edge } from '../edge.js';

/** Each lane of a bus, so many samples later. */
export const delayedBus = ({ lanes, keeps }: Bus, samples: readonly number[]): Bus => ({
  lanes: lanes.map((lane, c) => delayed(lane, samples[c])),
  keeps: keeps.map((keep, c) => delayedFlag(keep, samples[c])),
});

/** A lane and its flag, which go everywhere together. */
interface Sample {
  readonly value: Edge;
  readonly keep: Flag;
}

const samplesOf = ({ lanes, keeps }: Bus): Sample[] => lanes.map((value, c) => ({ value, keep: keeps[c] }));
const busOf = (...samples: Sample[]): Bus => ({
  lanes: samples.map(({ value }) => value),
  keeps: samples.map(({ keep }) => keep),
});
const earlier = ({ value, keep }: Sample): Sample => ({ value: delayed(value, 1), keep: delayedFlag(keep, 1) });

function pick({ builder }: OpenCore, name: string, when: Flag, then: Sample, otherwise: Sample): Sample {
  if (typeof when === 'boolean') return when ? then : otherwise;
  return {
    value: select(builder, name, [{ when, from: then.value }], otherwise.value),
    keep: either(builder, `${name}_kept`, when, then.keep, otherwise.keep),
  };
}

/** A flag for the rounds in which the times fall, for multiplexers that take the bus. */
function timetable(
  { builder, rounds }: OpenCore,
  name: string,
  bus: Bus,
  times: readonly number[],
  period: number,
): Flag {
  const group = builder.group('multiplexers', bus.lanes);
  return builder.with({ group }, () => rounds.flag(name, roundsOf(times, period)));
}

/** Exchanges the lanes in the rounds of the times. */
export function swapped(core: OpenCore, bus: Bus, times: readonly number[]): Bus {
  if (times.length === 0) return bus;
  const [a, b] = samplesOf(bus);
  const swaps = timetable(core, 'is_mirrored', bus, times, core.blockRounds);
  return busOf(pick(core, 'swapped0', swaps, b, a), pick(core, 'swapped1', swaps, a, b));
}

/** For frames: that lane 0 holds a sample, and not the first of its node, when block 0 passes in round `offset`. */
export function joinsFrame(
  { builder, rounds, entry, blockRounds }: OpenCore,
  name: string,
  bus: Bus,
  period: number,
  offset: number,
): Flag {
  const later = roundsOf(span(offset + period, offset + blockRounds - 1), blockRounds);
  const isLater = builder.beside([...bus.lanes, ...bus.keeps], () => rounds.flag(`${name}_later`, later));
  return logic(builder, name, [
    [bus.keeps[0], delayedFlag(entry?.continues ?? true, offset)],
    [bus.keeps[0], isLater],
  ]);
}

export class LevelDatapath {
  readonly period: number;
  readonly prefix: string;
  /** The level's input, in its own rate. */
  readonly bus: Bus;
  private readonly table: readonly boolean[];
  /** Where the bus enters the level. */
  private readonly group: GroupId;
  private readonly active: Flag;
  private readonly rate: Rate;

  /** The nodes' first beats come in the rounds `times`, and their samples lie within `range` if one is given. */
  constructor(
    private readonly core: OpenCore,
    private readonly depth: number,
    times: readonly number[],
    private readonly incoming: Bus,
    range?: Interval,
  ) {
    const { builder, rounds, blockRounds } = core;
    const isAlone = blockRounds === 1;
    this.period = 2 ** depth;
    this.prefix = isAlone ? '' : `level${depth + 1}_`;
    if (!isAlone) builder.section(`Level ${depth + 1}`, this.sharing(times.length));
    this.table = roundsOf(times, this.period);
    this.group = builder.group('control', [...incoming.lanes, ...incoming.keeps]);
    this.active = builder.with({ group: this.group }, () => rounds.flag(`${this.prefix}active`, this.table));
    this.rate = rounds.rateOf(this.active, this.table);
    this.bus = isAlone ? incoming : this.atRate('in', this.rate, range);
  }

  /** Builds at the level's rate, where a delay of one is a sample of each node. */
  atOwnRate<T>(build: () => T): T {
    return this.core.builder.with({ rate: this.rate }, build);
  }

  /** Where the steps go. With frames, the bus has its lanes in the order of their places and with the lag given, and block 0 passes in round `offset`. */
  site(bus: Bus, lag: number, offset: number): LadderSite {
    const { builder, design, entry } = this.core;
    const title = this.prefix ? `Level ${this.depth + 1}, step` : 'Step';
    const { hardware, ladder } = design;
    const framing = entry && {
      boundary: hardware.boundary,
      keeps: bus.keeps,
      lag,
      reversalBeats: reversalBeats(hardware),
      sharesTaps: isRetimed(hardware) && ladder.channels === 2 && !ladder.composition,
      joins: joinsFrame(this.core, `${this.prefix}joins`, bus, this.period, offset),
    };
    return { builder, hardware, prefix: this.prefix, title, framing };
  }

  /**
   * Turns beats of (low, high) into pairs of successive samples, of each band in turn. A low pair leaves in the rounds
   * `times`, where the low sample that comes in must be odd and the high one even.
   */
  paired(bus: Bus, times: readonly number[]): Bus {
    const { core, prefix } = this;
    core.builder.section(
      `Level ${this.depth + 1}, pairing`,
      "Each band's even sample waits for its odd one, and the two bands take turns.",
    );
    const [low, high] = samplesOf(bus);
    const isLow = timetable(core, `${prefix}is_low`, bus, times, 2 * this.period);
    return busOf(
      earlier(pick(core, `${prefix}waiting`, isLow, high, low)),
      pick(core, `${prefix}second`, isLow, low, high),
    );
  }

  /** Undoes `paired`. A pair's first sample leaves in the round in which it comes. */
  unpaired(times: readonly number[]): Bus {
    const { core, prefix, bus } = this;
    const [first, second] = samplesOf(bus);
    const isLow = timetable(core, `${prefix}is_low`, bus, times, 2 * this.period);
    return busOf(
      pick(core, `${prefix}low`, isLow, first, earlier(second)),
      pick(core, `${prefix}high`, isLow, earlier(second), first),
    );
  }

  /** The level's result in its own rounds, and in the others what came in, `periods` later, which lies within `range`. */
  merged(result: Bus, periods: number, range?: Interval): Bus {
    const { core, prefix, active, table } = this;
    if (active === true) return result;
    core.builder.section(
      `Level ${this.depth + 1}, bypass`,
      `Bands that this level does not split ${periods > 0 ? `wait for ${periods * this.period} rounds, and ` : ''}join its results in their own rounds.`,
    );
    const idle = (): Rate =>
      core.rounds.rateOf(
        not(active),
        table.map((isActive) => !isActive),
      );
    const passing = samplesOf(
      periods === 0 ? this.incoming : delayedBus(this.atRate('past', idle(), range), [periods, periods]),
    );
    return busOf(...samplesOf(result).map((own, c) => pick(core, `${prefix}out${c}`, active, own, passing[c])));
  }

  private atRate(name: string, rate: Rate, range?: Interval): Bus {
    const { builder } = this.core;
    return builder.with({ rate, group: this.group }, () => ({
      lanes: this.incoming.lanes.map((lane, c) =>
        asSymbol(builder, `${this.prefix}${name}${c}`, lane, { range, lane: c }),
      ),
      keeps: this.incoming.keeps.map((keep, c) => logic(builder, `${this.prefix}${name}${c}_kept`, [[keep]])),
    }));
  }

  private sharing(nodes: number): string {
    if (this.period === 1) return 'It works in every round. A round is one beat of each input channel.';
    const beats = nodes * this.core.rounds.signals;
    const delays = beats > 1 ? ` A delay of one sample is ${beats} registers, or a RAM in their place.` : '';
    return `It serves ${nodes === 1 ? 'one node,' : `${nodes} nodes, each`} in one round of every ${this.period}.${delays}`;
  }
}

/** Delays each beat by the entry of the round in which it leaves. */
export function delayedByRound({ builder, rounds }: OpenCore, name: string, bus: Bus, delays: readonly number[]): Bus {
  if (delays.every((delay) => delay === 0)) return bus;
  const shuffle = rounds.shuffler(name, builder.group('multiplexers', bus.lanes), delays);
  return {
    lanes: bus.lanes.map((lane, c) => shuffle(`${name}${c}`, lane)),
    keeps: bus.keeps.map((keep, c) =>
      typeof keep === 'boolean' ? keep : shuffle(`${name}${c}_kept`, flagNode(builder, `${name}${c}_keep`, [[keep]])),
    ),
  };
}
