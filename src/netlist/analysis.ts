import type { Design } from '../ladder/design.js';
import { bandNames, sampleNames } from '../ladder/ladder.js';
import { bandPaths, isMirrored, levelsOf } from '../ladder/tree.js';
import { modulo, span } from '../math/integers.js';
import { signedWidth, unite, type Interval } from '../math/interval.js';
import { blockOrder, type BlockOrder, type Parcel } from './block-order.js';
import { closeCore, openCore, type Bus, type Core } from './core.js';
import { delayedBus, LevelDatapath, shuffled, swapped } from './level.js';
import { lowerSteps } from './lower-step.js';
import { packLanes, type Netlist } from './netlist.js';
import { describePairing } from './notes.js';
import type { PlannedStep } from './plan.js';
import { delayedFlag } from './value.js';

/** A signal of the tree, whose first pair of samples passes in round `time`. */
interface Node {
  readonly path: string;
  readonly time: number;
}

/** When things happen in one level of the analysis core. The synthesis core does the same, later and backwards. */
export interface LevelTiming {
  readonly nodes: readonly Node[];
  /** For frames, the round in which block 0 enters the level. */
  readonly offset: number;
  /** Periods from a node's time until each of its bands starts. */
  readonly lags: readonly number[];
  /** Periods for which finished bands wait meanwhile. */
  readonly wait: number;
}

export interface Analysis {
  readonly netlist: Netlist;
  readonly levels: readonly LevelTiming[];
  readonly order: BlockOrder;
  /** The rounds in which the last level gives its high band first, since that is the lower in frequency. */
  readonly mirrored: readonly number[];
}

interface LevelInput extends Pick<LevelTiming, 'nodes' | 'offset'> {
  readonly bus: Bus;
  readonly range?: Interval;
}

function lowerLevel(
  core: Core,
  depth: number,
  steps: readonly PlannedStep[],
  input: LevelInput,
): LevelTiming & { bus: Bus; ranges: Interval[] } {
  const { nodes, offset, range } = input;
  const { ladder } = levelsOf(core.design)[depth];
  const level = new LevelDatapath(
    core,
    depth,
    nodes.map(({ time }) => time),
    input.bus,
    range,
  );
  const isLast = level.period === core.blockRounds;
  const result = level.paced(() => {
    const start = level.bus.lanes.map((value, c) => ({
      name: sampleNames(ladder)[c],
      value: { ...value, shift: ladder.preShift },
      lag: 0,
    }));
    const channels = lowerSteps(level.site(level.bus, 0, offset), steps, start);
    const ranges = channels.map(({ value }) => core.builder.rangeOf(value));
    const own = channels.map(({ lag }) => lag);
    const lags = core.entry ? own.map(() => Math.max(...own)) : [...own];
    // Pairing needs the bands' samples to be odd and even by turns.
    if (!isLast && (lags[1] - lags[0]) % 2 === 0) lags[1]++;
    const bus = {
      lanes: delayedBus(
        { ...level.bus, lanes: channels.map(({ value }) => value) },
        lags.map((lag, c) => lag - own[c]),
      ).lanes,
      keeps: delayedBus(level.bus, lags).keeps,
    };
    if (isLast) return { bus, lags, ranges };
    const times = nodes.map(({ time }) => time + (lags[0] + 1) * level.period);
    return { bus: level.paired(bus, times), lags: lags.map((lag) => lag + 1), ranges };
  });
  const wait = core.entry ? result.lags[0] : 0;
  return { ...result, nodes, offset, wait, bus: level.merged(result.bus, wait) };
}

function lowerLevels(
  core: Core,
  plans: readonly (readonly PlannedStep[])[],
  first: Bus,
): Omit<Analysis, 'netlist'> & { bus: Bus } {
  const paths = bandPaths(core.design);
  const levels: LevelTiming[] = [];
  let input: LevelInput = { bus: first, nodes: [{ path: '', time: 0 }], offset: 0 };
  let [parcels, mirrored]: [Parcel[], number[]] = [[], []];
  plans.forEach((steps, depth) => {
    const { bus, ranges, ...timing } = lowerLevel(core, depth, steps, input);
    const [{ nodes, offset, lags, wait }, period] = [timing, 2 ** depth];
    const children = nodes.flatMap(({ path, time }) =>
      lags.map((lag, c) => ({ path: path + 'LH'[c], time: time + lag * period, lane: c })),
    );
    const split = children.filter(({ path }) => !paths.includes(path));
    levels.push(timing);
    parcels = parcels.map((parcel) => ({ ...parcel, time: parcel.time + wait * period }));
    if (depth < plans.length - 1) {
      for (const { path, time } of children.filter((child) => !split.includes(child)))
        parcels.push({ bands: [{ band: paths.indexOf(path), lag: 0 }], time, period: 2 * period });
    } else {
      for (const { path, time } of nodes) {
        const bands = lags.map((lag, c) => ({ band: paths.indexOf(path + 'LH'[c]), lag: lag - wait }));
        parcels.push({ bands: bands.sort((a, b) => a.band - b.band), time: time + wait * period, period });
      }
      mirrored = nodes.filter(({ path }) => isMirrored(path)).map(({ time }) => time);
    }
    const range = split.map(({ lane }) => ranges[lane]).reduce(unite, { min: 0n, max: 0n });
    input = { bus, nodes: split, offset: offset + wait * period, range };
  });
  return { bus: input.bus, levels, mirrored, order: blockOrder(parcels, core.blockRounds, core.entry !== undefined) };
}

/** The number of the band in lane 0, for each round. */
const bandsByRound = ({ bands, start, delays }: BlockOrder): number[] =>
  span(0, delays.length - 1).map((round) =>
    bands.findLastIndex(({ first }) => first <= 2 * modulo(round - start, delays.length)),
  );

export function lowerAnalysis(design: Design, plans: readonly (readonly PlannedStep[])[]): Analysis {
  const { ladder, hardware } = design;
  const inputs = packLanes(sampleNames(ladder).map((name) => ({ name, width: hardware.inputWidth, lag: 0 })));
  const scaling = ladder.preShift > 0 ? [`Samples are shifted left by ${ladder.preShift} wherever they are read.`] : [];
  const [core, first] = openCore(design, 'analysis', inputs, scaling);
  const { builder, rounds, entry } = core;
  const { bus: unordered, ...timing } = lowerLevels(core, plans, first);
  const { order } = timing;
  const isTree = plans.length > 1;

  if (isTree) builder.section('Frequency order', 'The beats of a block leave in the order of their bands, from DC up.');
  const bus = shuffled(core, 'ordered', swapped(core, unordered, timing.mirrored), order.delays);
  const band = isTree ? rounds.entry('band', builder.stageFor(bus.lanes, 0), bandsByRound(order)) : undefined;
  builder.section('Output lanes', ...(isTree ? [] : [describePairing(ladder, 'ends')]));
  const widths = bus.lanes.map((value) => signedWidth(builder.rangeOf(value)));
  const lanes = widths.map((width, c) =>
    isTree
      ? { name: `lane${c}`, width: Math.max(...widths), lag: 0 }
      : { name: bandNames(ladder)[c], width, lag: order.bands[c].lag },
  );
  const [leaves, last] = [entry?.isReal, entry?.closes].map((flag) => delayedFlag(flag ?? true, order.start));
  return { ...timing, netlist: closeCore(core, { bus, lanes, band, offset: order.start, leaves, last }) };
}
