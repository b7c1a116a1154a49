// The passes of one octave, as a datapath.
import type { AdderGraph } from '../../adders/graph.js';
import type { Hardware } from '../../ladder/design.js';
import { loosest, type PassBounds } from '../../ladder/image/bounds.js';
import { activeTaps, isFeedback, PIXELS, type Pass, type Sweep } from '../../ladder/image/passes.js';
import type { Timing } from '../../ladder/image/schedule.js';
import type { Point } from '../../ladder/ladder.js';
import { intersect, type Interval } from '../../math/interval.js';
import { lift, loop, roundUnnegated, type Rounding } from '../arithmetic.js';
import type { NetlistBuilder } from '../builder.js';
import { formOf } from '../linear-form.js';
import { GraphLowering } from '../lower-graph.js';
import { describeScale } from '../notes.js';
import { frameGraph } from '../plan.js';
import { chooseSigns } from '../signs.js';
import type { Value } from '../value.js';
import { Lines, type Store, type Stream } from './lines.js';
import { describePass } from './notes.js';
import { Window, type WindowSetting } from './window.js';

/** Finds each pass's adder graph once, since the levels and the two cores repeat their taps. */
export class GraphShelf {
  private readonly graphs = new Map<string, AdderGraph>();

  constructor(private readonly hardware: Hardware) {}

  graphOf({ taps, graph: own }: Pass): AdderGraph {
    const weights = [taps.map(({ weight }) => weight)];
    const key = JSON.stringify([weights, own]);
    const graph = this.graphs.get(key) ?? frameGraph(weights, own, this.hardware.maxAdderDepth ?? Infinity);
    this.graphs.set(key, graph);
    return graph;
  }
}

/** The value as a word of the present pace, in no more bits than the samples that matter there need. */
export function narrowed(builder: NetlistBuilder, name: string, value: Value, bound: Interval): Value {
  const { stage, depth, operands } = builder.gather([value], 0);
  const range = intersect(builder.rangeOf(value), bound);
  return builder.push({ kind: 'resize', from: operands[0] }, { name, range, stage, depth, basis: 'edges' });
}

function lowerSum(window: Window, { store, pass }: WindowSetting, graph: AdderGraph): Rounding {
  const [{ builder }, { name, taps, offset, shift }] = [store.grid, pass];
  const lowering = new GraphLowering(builder, {
    ...{ prefix: name, graph, taps: [taps.map(({ weight }) => weight)], unrolls: true },
    // Where a graph reads a sample only to cancel it again, any sample will do.
    sources: [(k) => window.sample(taps.at(k)?.weight ? taps[k] : activeTaps(pass)[0])],
    negatives: chooseSigns({ ...pass, graph }, true),
  });
  const value = lowering.finish();
  if (value.negative || value.shift > 0) builder.remark(describeScale(value));
  return { value, offset, bits: shift };
}

function lowerPass(setting: WindowSetting, graph: AdderGraph): Value {
  const { store, fields, pass, bounds, lag, entry } = setting;
  const [{ builder }, { name, sign }, top, window] = [store.grid, pass, lag.length - 1, new Window(setting)];
  if (pass.field === PIXELS) {
    const change = lowerSum(window, setting, graph);
    const target = store.aligned(fields[PIXELS].at(lag[top], entry), lag, top).value;
    return lift(builder, name, `${name}_change`, { target, sign, change, bound: bounds.held });
  }
  const filtered = (): Value => roundUnnegated(builder, `${name}_rounded`, lowerSum(window, setting, graph));
  const taps = activeTaps(pass);
  if (!taps.some((tap) => isFeedback(pass, tap) && tap.at[top] === 0))
    return narrowed(builder, name, filtered(), bounds.held);
  const awaited = taps.filter((tap) => !isFeedback(pass, tap)).map((tap) => window.sample(tap));
  return loop(builder, name, formOf({ range: bounds.held }), awaited, (previous) => {
    fields[pass.field].set({ value: previous, lag: lag.with(0, lag[0] + 1) });
    return filtered();
  });
}

export interface OctaveSetting {
  readonly store: Store;
  readonly shelf: GraphShelf;
  readonly boundary: Hardware['boundary'];
  readonly sweeps: readonly Sweep[];
  readonly timing: Timing;
  readonly bounds: ReadonlyMap<Pass, PassBounds>;
  readonly undoes: boolean;
}

function lowerSweep(setting: OctaveSetting, sweep: Sweep, lags: readonly Point[], input: Stream): Stream {
  const { store, shelf, boundary, undoes } = setting;
  const [top, bounds] = [input.lag.length - 1, sweep.flatMap((pass) => setting.bounds.get(pass) ?? [])];
  const pixelRange = (lag: number): Interval =>
    loosest(bounds.findLast((_, i) => lags[i][top] <= lag)?.after ?? bounds[0].before).range;
  const fields = [new Lines(store, store.grid.name, top, input.lag[top], pixelRange).set(input)];
  const opened = [...fields];
  const output = sweep.reduce((previous, pass, i): Stream => {
    store.grid.builder.section(`${pass.title}${undoes ? ', undone' : ''}`, ...describePass(pass, lags[i]));
    if (pass.field !== PIXELS)
      opened.push(
        (fields[pass.field] = new Lines(store, pass.name, top, lags[i][top], () => bounds[i].held, pass.targets)),
      );
    const entry = { lag: previous.lag, stage: store.stageOf(previous.value) };
    const window = { store, fields, pass, boundary, entry, bounds: bounds[i], lag: lags[i] };
    const stream = { value: lowerPass(window, shelf.graphOf(pass)), lag: lags[i] };
    fields[pass.field].set(stream);
    return stream;
  }, input);
  for (const lines of opened) lines.close();
  return output;
}

/** From the samples at the timing's entry to those at its exit. */
export function lowerOctave(setting: OctaveSetting, input: Value): Value {
  const { store, sweeps, timing } = setting;
  const lifted = sweeps.reduce((stream, sweep, i) => lowerSweep(setting, sweep, timing.passes[i], stream), {
    value: input,
    lag: timing.entry,
  });
  store.close();
  return store.along(lifted, 0, timing.exit[0]).value;
}
