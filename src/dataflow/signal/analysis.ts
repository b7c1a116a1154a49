import { packLanes } from '../../interface/core.js';
import type { SignalDesign } from '../../ladder/design.js';
import { bandNames, channelNames, phasesOf, sampleNames } from '../../ladder/ladder.js';
import { bandPaths, branchesOf, inputShift, isMirrored, levelsOf } from '../../ladder/tree.js';
import { modulo, span } from '../../math/integers.js';
import { signedInterval, signedWidth, unite, type Interval } from '../../math/interval.js';
import { asSymbol } from '../arithmetic.js';
import type { Dataflow } from '../graph.js';
import type { LadderPlan } from '../steps/planned.js';
import { blockOrder, type BlockOrder, type Parcel } from './block-order.js';
import type { SignalBound } from '../builder.js';
import { cascadeRange, deepened, inputCascade, type Cascade } from '../ranges/cascade.js';
import { closeCore, openCore, type Bus, type OpenCore } from './core.js';
import { withLengthCheck } from './length-check.js';
import { LevelDatapath, delayedByRound, swapped } from './level.js';
import { buildProgram } from './program.js';
import type { Channel } from './step.js';
import { narrowedBus } from './narrowing.js';
import { describePairing } from '../steps/notes.js';
import { delayed, delayedFlag, type Edge } from '../edge.js';

/** A signal of the tree, whose first pair of samples passes in round `time`. */
interface TreeNode {
  readonly path: string;
  readonly time: number;
  readonly range: Interval;
  readonly cascade?: Cascade;
}

/** When things happen in one level of the analysis core. The synthesis core does the same, later and backwards. */
export interface LevelTiming {
  readonly nodes: readonly TreeNode[];
  /** For frames, the round in which block 0 enters the level. */
  readonly offset: number;
  /** Periods from a node's time until each of its bands starts. */
  readonly lags: readonly number[];
  /** Periods for which finished bands wait meanwhile. */
  readonly wait: number;
}

export interface BuiltAnalysis {
  readonly graph: Dataflow;
  readonly levels: readonly LevelTiming[];
  readonly order: BlockOrder;
  /** The rounds in which the last level gives its high band first, since that is the lower in frequency. */
  readonly mirrored: readonly number[];
  /** Those of a stream's tree. */
  readonly cascades: readonly Cascade[];
}

interface LevelInput extends Pick<LevelTiming, 'nodes' | 'offset'> {
  readonly bus: Bus;
}

/** A node's band, before it is known when it starts. */
interface Child extends Omit<TreeNode, 'time'> {
  readonly parent: TreeNode;
  readonly lane: number;
}

function childrenOf({ builder, design }: OpenCore, nodes: readonly TreeNode[], channels: readonly Channel[]): Child[] {
  return nodes.flatMap((parent) =>
    channels.map(({ value, lag }, lane) => {
      const cascade = parent.cascade && deepened(parent.cascade, builder.formOf(value), lag);
      const range = cascade ? cascadeRange(cascade, builder.rangeOf(value)) : builder.rangeOf(value);
      return { path: parent.path + branchesOf(design.ladder)[lane], parent, lane, cascade, range };
    }),
  );
}

const boundIn =
  ({ cascade }: TreeNode): SignalBound =>
  (form, known) => {
    const own = cascade && deepened(cascade, form, 0);
    return own ? cascadeRange(own, known) : known;
  };

const rangeOfAll = (signals: readonly { readonly range: Interval }[]): Interval =>
  signals.map(({ range }) => range).reduce(unite);

/** A channel in no more bits than its bands need. */
function narrowed({ builder }: OpenCore, name: string, value: Edge, bands: readonly Child[]): Edge {
  const range = rangeOfAll(bands);
  return signedWidth(range) < signedWidth(builder.rangeOf(value)) ? asSymbol(builder, name, value, { range }) : value;
}

function buildLevel(
  core: OpenCore,
  depth: number,
  { analysis: program }: LadderPlan,
  input: LevelInput,
): LevelTiming & { bus: Bus; children: Child[] } {
  const { nodes, offset } = input;
  const { ladder } = levelsOf(core.design)[depth];
  const times = nodes.map(({ time }) => time);
  const level = new LevelDatapath(core, depth, times, input.bus, rangeOfAll(nodes));
  const isLast = level.period === core.blockRounds;
  const result = level.atOwnRate(() => {
    const start = level.bus.lanes.map((value) => ({ value: { ...value, shift: ladder.preShift }, lag: 0 }));
    const signalBounds = depth > 0 ? nodes.map(boundIn) : [];
    const channels = core.builder.with({ signalBounds }, () =>
      buildProgram(level.site(level.bus, 0, offset), program, start, channelNames(ladder)),
    );
    const children = childrenOf(core, nodes, channels);
    const latest = Math.max(...channels.map(({ lag }) => lag));
    const lags = channels.map(({ lag }) => (core.entry ? latest : lag));
    // Pairing needs the bands' samples to be odd and even by turns.
    if (!isLast && (lags[1] - lags[0]) % 2 === 0) lags[1]++;
    const lanes = channels.map(({ value, lag }, c) => {
      const bands = children.filter(({ lane }) => lane === c);
      return delayed(narrowed(core, level.prefix + bandNames(ladder)[c], value, bands), lags[c] - lag);
    });
    const bus = {
      lanes,
      keeps: phasesOf(ladder).map((place, band) => delayedFlag(level.bus.keeps[place], lags[band])),
    };
    if (isLast) return { bus, lags, children };
    const lowPairs = times.map((time) => time + (lags[0] + 1) * level.period);
    return { bus: level.paired(bus, lowPairs), lags: lags.map((lag) => lag + 1), children };
  });
  const wait = core.entry ? result.lags[0] : 0;
  return { ...result, nodes, offset, wait, bus: level.merged(result.bus, wait) };
}

function buildLevels(
  core: OpenCore,
  plans: readonly LadderPlan[],
  first: Bus,
): Omit<BuiltAnalysis, 'graph'> & { bus: Bus } {
  const { design, entry, blockRounds } = core;
  const paths = bandPaths(design);
  const range = signedInterval(design.hardware.inputWidth);
  const levels: LevelTiming[] = [];
  const cascades: Cascade[] = [];
  const root = { path: '', time: 0, range, cascade: design.tree && !entry ? inputCascade(range) : undefined };
  let input: LevelInput = { bus: first, nodes: [root], offset: 0 };
  let parcels: Parcel[] = [];
  plans.forEach((plan, depth) => {
    const { bus, children, ...timing } = buildLevel(core, depth, plan, input);
    const { nodes, offset, lags, wait } = timing;
    const period = 2 ** depth;
    const timed = children.map((child) => ({ ...child, time: child.parent.time + lags[child.lane] * period }));
    const finished = timed.filter(({ path }) => paths.includes(path));
    const pairs = finished.map(({ path, time }) => ({
      bands: [{ band: paths.indexOf(path), lag: 0 }],
      time,
      period: 2 * period,
    }));
    const siblings = nodes.map(({ path, time }) => ({
      bands: lags
        .map((lag, c) => ({ band: paths.indexOf(path + branchesOf(design.ladder)[c]), lag: lag - wait }))
        .sort((a, b) => a.band - b.band),
      time: time + wait * period,
      period,
    }));
    parcels = [
      ...parcels.map((parcel) => ({ ...parcel, time: parcel.time + wait * period })),
      ...(period < blockRounds ? pairs : siblings),
    ];
    levels.push(timing);
    cascades.push(...finished.flatMap(({ cascade }) => cascade ?? []));
    input = { bus, nodes: timed.filter((child) => !finished.includes(child)), offset: offset + wait * period };
  });
  const mirrored = levels[levels.length - 1].nodes.filter(({ path }) => isMirrored(path)).map(({ time }) => time);
  return {
    bus: input.bus,
    levels,
    mirrored,
    cascades,
    order: blockOrder(parcels, { rounds: blockRounds, lanes: first.lanes.length, isAligned: entry !== undefined }),
  };
}

/** The number of the band in lane 0, for each round. */
const bandsByRound = ({ bands, start, delays }: BlockOrder): number[] =>
  span(0, delays.length - 1).map((round) =>
    bands.findLastIndex(({ first }) => first <= 2 * modulo(round - start, delays.length)),
  );

export function buildAnalysis(design: SignalDesign, plans: readonly LadderPlan[]): BuiltAnalysis {
  const { ladder, hardware } = design;
  const inputs = packLanes(
    sampleNames(ladder).map((name) => ({ name, width: hardware.inputWidth, lag: 0, unsigned: hardware.unsignedInput })),
  );
  const shift = inputShift(design);
  const scaling = shift > 0 ? [`Samples are shifted left by ${shift} wherever they are read.`] : [];
  const core = openCore(design, 'analysis', inputs, scaling);
  const { builder, rounds, entry } = core;
  const { bus: unordered, ...timing } = buildLevels(core, plans, core.inputBus);
  const { order } = timing;
  const isTree = plans.length > 1;

  if (isTree) builder.section('Frequency order', 'The beats of a block leave in the order of their bands, from DC up.');
  const ordered = delayedByRound(core, 'ordered', swapped(core, unordered, timing.mirrored), order.delays);
  const band = isTree ? builder.beside(ordered.lanes, () => rounds.entry('band', bandsByRound(order))) : undefined;
  builder.section('Output lanes', ...(isTree ? [] : [describePairing(ladder, 'ends')]));
  const bus = narrowedBus(core, ordered, isTree ? ['lane0', 'lane1'] : bandNames(ladder));
  const widths = bus.lanes.map((value) => signedWidth(builder.rangeOf(value)));
  const { headroomBits } = hardware;
  const lanes = widths.map((width, c) =>
    isTree
      ? { name: `lane${c}`, width: Math.max(...widths), lag: 0, headroomBits }
      : { name: bandNames(ladder)[c], width, lag: order.bands[c].lag, headroomBits },
  );
  const [leaves, last] = [entry?.isReal, entry?.closes].map((flag) => delayedFlag(flag ?? true, order.start));
  const exit = withLengthCheck(core, { bus, lanes, band, offset: order.start, leaves, last });
  return { ...timing, graph: closeCore(core, exit) };
}
