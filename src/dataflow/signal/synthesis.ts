import type { SignalDesign } from '../../ladder/design.js';
import { channelNames, phasesOf, sampleNames } from '../../ladder/ladder.js';
import { branchesOf, levelsOf } from '../../ladder/tree.js';
import { unite, type Interval } from '../../math/interval.js';
import type { Dataflow } from '../graph.js';
import type { LadderPlan } from '../steps/planned.js';
import type { BuiltAnalysis, LevelTiming } from './analysis.js';
import { asSymbol, fitWidth, halfUp, round } from '../arithmetic.js';
import type { SignalBound } from '../builder.js';
import { closeCore, openCore, type Bus, type OpenCore } from './core.js';
import { withLengthCheck } from './length-check.js';
import { delayedBus, joinsFrame, LevelDatapath, delayedByRound, swapped } from './level.js';
import { buildProgram } from './program.js';
import { widenedBus } from './narrowing.js';
import { describeFitting, describePairing } from '../steps/notes.js';
import { condensed, freeSpread, spreadOneLevelUp, spreadRange, type Spread } from '../ranges/spread.js';
import { delayed, delayedFlag, not } from '../edge.js';

/** A bus on which everything passes `late` rounds after it did at the same place in the analysis core. */
interface Trailing {
  readonly bus: Bus;
  readonly late: number;
  /** The nodes that the last level rebuilt, by path. All else on the bus is a band. */
  readonly signals: ReadonlyMap<string, RebuiltNode>;
}

interface RebuiltNode {
  readonly range: Interval;
  readonly spread: Spread;
}

const free = (range: Interval): RebuiltNode => ({ range, spread: freeSpread(range) });
const rangeOfAll = (signals: readonly RebuiltNode[]): Interval => signals.map(({ range }) => range).reduce(unite);
const rangeOfLanes = ({ builder }: OpenCore, { lanes }: Bus): Interval =>
  lanes.map((lane) => builder.rangeOf(lane)).reduce(unite);

function boundIn(bands: readonly RebuiltNode[]): SignalBound {
  const spreads = bands.map(({ spread }) => condensed(spread));
  return (form, known) => {
    const spread = spreadOneLevelUp(spreads, [form]);
    return spread ? spreadRange(spread, known) : known;
  };
}

/** A node, from its two bands and the level's result. A frame's edges have no linear form. */
function rebuilt(core: OpenCore, bands: readonly RebuiltNode[], result: Bus): RebuiltNode {
  const known = rangeOfLanes(core, result);
  const forms = result.lanes.map((lane) => core.builder.formOf(lane));
  const spread = core.entry
    ? undefined
    : spreadOneLevelUp(
        bands.map((band) => band.spread),
        forms,
      );
  return spread ? { range: spreadRange(spread, known), spread } : free(known);
}

/** A level's low and high samples, each in no more bits than its own signals need. */
function separated({ builder }: OpenCore, prefix: string, bus: Bus, bands: readonly (readonly RebuiltNode[])[]): Bus {
  const lanes = bus.lanes.map((value, lane) =>
    asSymbol(builder, `${prefix}${['low', 'high'][lane]}_band`, value, {
      range: rangeOfAll(bands.map((pair) => pair[lane])),
      lane,
    }),
  );
  return { ...bus, lanes };
}

function buildLevel(
  core: OpenCore,
  depth: number,
  { synthesis: program }: LadderPlan,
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
  const [result, lag] = level.atOwnRate((): [Bus, number] => {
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
    const signalBounds = entry || period === core.blockRounds ? [] : pairs.map(boundIn);
    const channels = builder.with({ signalBounds }, () =>
      buildProgram(site, program, start, channelNames(ladder, program)),
    );

    if (depth === 0) builder.section('Output lanes', describeFitting(ladder.preShift, design.hardware));
    else if (ladder.preShift > 0) builder.section(`Level ${depth + 1}, rounding`, describeFitting(ladder.preShift));
    // Equal lags keep the samples of a beat together, as they came.
    const lag = Math.max(...channels.map((channel) => channel.lag));
    const { inputWidth, overflow } = design.hardware;
    const lanes = channels.map(({ value, lag: own }, c) => {
      const name = sampleNames(ladder)[c];
      const rounded = round(builder, `${prefix}${name}_rounded`, halfUp(value, ladder.preShift));
      return delayed(
        depth === 0 ? fitWidth(builder, `${name}_fitted`, rounded, inputWidth, overflow) : rounded,
        lag - own,
      );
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
export function buildSynthesis(design: SignalDesign, plans: readonly LadderPlan[], analysis: BuiltAnalysis): Dataflow {
  const { ladder, hardware } = design;
  const { levels, order, mirrored } = analysis;
  const isTree = plans.length > 1;
  const inputs = analysis.graph.outputs.map(({ name, lsb, width, lag, headroomBits = 0 }) => ({
    name,
    lsb,
    width: width + headroomBits,
    lag,
  }));
  const core = openCore(design, 'synthesis', inputs, isTree ? [] : [describePairing(ladder, 'starts')]);
  const { builder, entry } = core;

  if (isTree) builder.section('Tree order', 'The beats of a block go back to the rounds of their nodes.');
  const unordered = order.roundTrip - order.start;
  const narrow = swapped(
    core,
    delayedByRound(core, 'unordered', core.inputBus, order.returns),
    mirrored.map((time) => time + unordered),
  );
  const bands = widenedBus(narrow, hardware.narrowOutput);
  const { bus, late } = plans.reduceRight<Trailing>(
    (trailing, plan, depth) => buildLevel(core, depth, plan, levels[depth], trailing, rangeOfLanes(core, bands)),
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
