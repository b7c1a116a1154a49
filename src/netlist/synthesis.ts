import type { Design } from '../ladder/design.js';
import { channelNames, phasesOf, sampleNames } from '../ladder/ladder.js';
import { branchesOf, levelsOf } from '../ladder/tree.js';
import { unite, type Interval } from '../math/interval.js';
import type { Analysis, LevelTiming } from './analysis.js';
import { adopt, fit, roundHalfUp } from './arithmetic.js';
import type { NodeBound } from './builder.js';
import { closeCore, openCore, type Bus, type Core } from './core.js';
import { withLengthCheck } from './length-check.js';
import { delayedBus, joinsFrame, LevelDatapath, shuffled, swapped } from './level.js';
import { lowerProgram } from './lower-program.js';
import { widenedBus } from './narrowing.js';
import type { Netlist } from './netlist.js';
import { describeFitting, describePairing } from './notes.js';
import type { Plan } from './plan.js';
import { condensed, freeSpread, raised, spreadRange, type Spread } from './spread.js';
import { delayed, delayedFlag, not } from './value.js';

/** A bus on which everything passes `late` rounds after it did at the same place in the analysis core. */
interface Trailing {
  readonly bus: Bus;
  readonly late: number;
  /** The nodes that the last level rebuilt, by path. All else on the bus is a band. */
  readonly signals: ReadonlyMap<string, Signal>;
}

interface Signal {
  readonly range: Interval;
  readonly spread: Spread;
}

const free = (range: Interval): Signal => ({ range, spread: freeSpread(range) });
const rangeOfAll = (signals: readonly Signal[]): Interval => signals.map(({ range }) => range).reduce(unite);
const rangeOfLanes = ({ builder }: Core, { lanes }: Bus): Interval =>
  lanes.map((lane) => builder.rangeOf(lane)).reduce(unite);

function boundIn(bands: readonly Signal[]): NodeBound {
  const spreads = bands.map(({ spread }) => condensed(spread));
  return (form, known) => {
    const spread = raised(spreads, [form]);
    return spread ? spreadRange(spread, known) : known;
  };
}

/** A node, from its two bands and the level's result. A frame's edges have no linear form. */
function rebuilt(core: Core, bands: readonly Signal[], result: Bus): Signal {
  const [known, forms] = [rangeOfLanes(core, result), result.lanes.map((lane) => core.builder.formOf(lane))];
  const spread = core.entry
    ? undefined
    : raised(
        bands.map((band) => band.spread),
        forms,
      );
  return spread ? { range: spreadRange(spread, known), spread } : free(known);
}

/** A level's low and high samples, each in no more bits than its own signals need. */
function separated({ builder }: Core, prefix: string, bus: Bus, bands: readonly (readonly Signal[])[]): Bus {
  const lanes = bus.lanes.map((value, lane) =>
    adopt(builder, `${prefix}${['low', 'high'][lane]}_band`, value, {
      range: rangeOfAll(bands.map((pair) => pair[lane])),
      lane,
    }),
  );
  return { ...bus, lanes };
}

function lowerLevel(
  core: Core,
  depth: number,
  { synthesis: program }: Plan,
  timing: LevelTiming,
  { bus: incoming, late, signals }: Trailing,
  bandRange: Interval,
): Trailing {
  const { builder, design, entry } = core;
  const { ladder } = levelsOf(design)[depth];
  const times = timing.nodes.map(({ time }) => time + late);
  const pairs = timing.nodes.map(({ path }) =>
    branchesOf(ladder).map((side) => signals.get(path + side) ?? free(bandRange)),
  );
  const level = new LevelDatapath(core, depth, times, incoming, rangeOfAll(pairs.flat()));
  const { period, prefix } = level;
  const [result, lag] = level.paced((): [Bus, number] => {
    const bands =
      period === core.blockRounds
        ? level.bus
        : separated(core, prefix, level.unpaired(times.map((time) => time + timing.lags[0] * period)), pairs);
    const latest = Math.max(...timing.lags);
    const lags = timing.lags.map((own) => (entry ? latest : own));
    const bus = delayedBus(
      bands,
      lags.map((lag, c) => lag - timing.lags[c]),
    );
    const keeps = bus.keeps.map((_, place) => bus.keeps[phasesOf(ladder).indexOf(place)]);
    const site = level.site({ ...bus, keeps }, latest, timing.offset + late + latest * period);
    const start = bus.lanes.map((value, c) => ({ value, lag: lags[c] }));
    const nodeBounds = entry || period === core.blockRounds ? [] : pairs.map(boundIn);
    const channels = builder.with({ nodeBounds }, () =>
      lowerProgram(site, program, start, channelNames(ladder, program)),
    );

    if (depth === 0) builder.section('Output lanes', describeFitting(ladder.preShift, design.hardware));
    else if (ladder.preShift > 0) builder.section(`Level ${depth + 1}, rounding`, describeFitting(ladder.preShift));
    // Equal lags keep the samples of a beat together, as they came.
    const lag = Math.max(...channels.map((channel) => channel.lag));
    const { inputWidth, overflow } = design.hardware;
    const lanes = channels.map(({ value, lag: own }, c) => {
      const name = sampleNames(ladder)[c];
      const rounded = roundHalfUp(builder, `${prefix}${name}_rounded`, value, ladder.preShift);
      return delayed(depth === 0 ? fit(builder, `${name}_fitted`, rounded, inputWidth, overflow) : rounded, lag - own);
    });
    return [{ lanes, keeps: keeps.map((keep) => delayedFlag(keep, lag - latest)) }, lag];
  });
  // The root is fitted to the input's width, and no level follows it.
  const nodes = depth === 0 ? [] : timing.nodes.map(({ path }, i) => [path, rebuilt(core, pairs[i], result)] as const);
  return {
    bus: level.merged(result, lag - timing.wait, bandRange),
    late: late + lag * period,
    signals: new Map(nodes),
  };
}

/** It takes any bands that fit the analysis core's output lanes and their headroom. */
export function lowerSynthesis(design: Design, plans: readonly Plan[], analysis: Analysis): Netlist {
  const { ladder, hardware } = design;
  const { levels, order, mirrored } = analysis;
  const isTree = plans.length > 1;
  const inputs = analysis.netlist.outputs.map(({ name, lsb, width, lag, headroomBits = 0 }) => ({
    name,
    lsb,
    width: width + headroomBits,
    lag,
  }));
  const [core, first] = openCore(design, 'synthesis', inputs, isTree ? [] : [describePairing(ladder, 'starts')]);
  const { builder, entry } = core;

  if (isTree) builder.section('Tree order', 'The beats of a block go back to the rounds of their nodes.');
  const unordered = order.roundTrip - order.start;
  const narrow = swapped(
    core,
    shuffled(core, 'unordered', first, order.returns),
    mirrored.map((time) => time + unordered),
  );
  const bands = widenedBus(narrow, hardware.narrowOutput);
  const { bus, late } = plans.reduceRight<Trailing>(
    (trailing, plan, depth) => lowerLevel(core, depth, plan, levels[depth], trailing, rangeOfLanes(core, bands)),
    { bus: bands, late: unordered, signals: new Map() },
  );

  const lanes = sampleNames(ladder).map((name) => ({
    name,
    width: hardware.inputWidth,
    lag: entry ? 0 : late,
    unsigned: hardware.unsignedInput,
  }));
  if (!entry || !isTree) {
    const last = delayedFlag(entry?.closes ?? true, late);
    return closeCore(core, withLengthCheck(core, { bus, lanes, offset: late, leaves: bus.keeps[0], last }));
  }
  // A frame can end anywhere in its last block, and only the beat after its end tells.
  const held = delayedBus(bus, [1, 1]);
  const last = not(joinsFrame(core, 'goes_on', bus, 1, late));
  return closeCore(core, { bus: held, lanes, offset: late + 1, leaves: held.keeps[0], last });
}
