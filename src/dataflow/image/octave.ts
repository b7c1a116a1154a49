// The passes of one octave, as a datapath.
import type { AdderGraph } from '../../adders/graph.js';
import type { Hardware } from '../../ladder/hardware.js';
import { loosest, type PassBounds } from '../../ladder/image/bounds.js';
import { activeTaps, isFeedback, PIXELS, type Pass, type Sweep } from '../../ladder/image/passes.js';
import type { PassLags } from '../../ladder/image/schedule.js';
import type { Point } from '../../ladder/ladder.js';
import { intersect, type Interval } from '../../math/interval.js';
import { liftTarget, loop, roundUnnegated, type RoundedEdge } from '../arithmetic.js';
import type { GraphBuilder } from '../builder.js';
import { formOf } from '../ranges/affine-form.js';
import { frameGraph } from '../steps/planned.js';
import { SumBuilder } from '../steps/sum.js';
import { describeScale } from '../steps/notes.js';
import { chooseSigns } from '../steps/signs.js';
import type { Edge } from '../edge.js';
import { LineBuffers, type OctaveBuffers, type LaggedSample } from './lines.js';
import { describePass } from './notes.js';
import { PassWindow, type PassSetting } from './window.js';

/** Finds each pass's adder graph once, since the levels and the two cores repeat their taps. */
export class GraphCache {
  private readonly graphs = new Map<string, AdderGraph>();

  constructor(readonly hardware: Hardware) {}

  graphOf({ taps, graph: own }: Pass): AdderGraph {
    const weights = [taps.map(({ weight }) => weight)];
    const key = JSON.stringify([weights, own]);
    const graph = this.graphs.get(key) ?? frameGraph(weights, own, this.hardware.maxAdderDepth ?? Infinity);
    this.graphs.set(key, graph);
    return graph;
  }
}

/** The value as a node of the present rate, in no more bits than the samples that matter there need. */
export function withinBound(builder: GraphBuilder, name: string, value: Edge, bound: Interval): Edge {
  const range = intersect(builder.rangeOf(value), bound);
  return builder.add({ kind: 'resize', from: value }, { name, range, basis: 'edges' });
}

function buildSum(window: PassWindow, { buffers, pass }: PassSetting, graphs: GraphCache): RoundedEdge {
  const graph = graphs.graphOf(pass);
  const { builder } = buffers.grid;
  const { name, taps, offset, shift } = pass;
  const adders = new SumBuilder(builder, {
    prefix: name,
    graph,
    taps: [taps.map(({ weight }) => weight)],
    unrolls: true,
    // Where a graph reads a sample only to cancel it again, any sample will do.
    sources: [(k) => window.sample(taps.at(k)?.weight ? taps[k] : activeTaps(pass)[0])],
    negatives: chooseSigns({ ...pass, graph }, true, graphs.hardware),
  });
  const value = adders.finish();
  if (value.negative || value.shift > 0) builder.remark(describeScale(builder.nodeOf(value).name, value));
  return { value, offset, bits: shift };
}

function buildPass(setting: PassSetting, graphs: GraphCache): Edge {
  const { buffers, fields, pass, bounds, lag, entry } = setting;
  const { builder } = buffers.grid;
  const { name, sign } = pass;
  const top = lag.length - 1;
  const window = new PassWindow(setting);
  if (pass.field === PIXELS) {
    const change = buildSum(window, setting, graphs);
    const target = buffers.aligned(fields[PIXELS].at(lag[top], entry), lag, top).value;
    return liftTarget(builder, name, `${name}_change`, { target, sign, change, bound: bounds.held });
  }
  const filtered = (): Edge => roundUnnegated(builder, `${name}_rounded`, buildSum(window, setting, graphs));
  const taps = activeTaps(pass);
  if (!taps.some((tap) => isFeedback(pass, tap) && tap.at[top] === 0))
    return withinBound(builder, name, filtered(), bounds.held);
  const awaited = taps.filter((tap) => !isFeedback(pass, tap)).map((tap) => window.sample(tap));
  return loop(builder, name, formOf({ range: bounds.held }), awaited, (previous) => {
    fields[pass.field].set({ value: previous, lag: lag.with(0, lag[0] + 1) });
    return filtered();
  });
}

export interface OctaveSetting {
  readonly buffers: OctaveBuffers;
  readonly graphs: GraphCache;
  readonly boundary: Hardware['boundary'];
  readonly sweeps: readonly Sweep[];
  readonly timing: PassLags;
  readonly bounds: ReadonlyMap<Pass, PassBounds>;
  readonly undoes: boolean;
}

function buildSweep(setting: OctaveSetting, sweep: Sweep, lags: readonly Point[], input: LaggedSample): LaggedSample {
  const { buffers, graphs, boundary, undoes } = setting;
  const top = input.lag.length - 1;
  const bounds = sweep.flatMap((pass) => setting.bounds.get(pass) ?? []);
  const pixelRange = (lag: number): Interval =>
    loosest(bounds.findLast((_, i) => lags[i][top] <= lag)?.after ?? bounds[0].before).range;
  const fields = [new LineBuffers(buffers, buffers.grid.name, top, input.lag[top], pixelRange).set(input)];
  const opened = [...fields];
  const output = sweep.reduce((previous, pass, i): LaggedSample => {
    buffers.grid.builder.section(`${pass.title}${undoes ? ', undone' : ''}`, ...describePass(pass, lags[i]));
    if (pass.field !== PIXELS)
      opened.push(
        (fields[pass.field] = new LineBuffers(
          buffers,
          pass.name,
          top,
          lags[i][top],
          () => bounds[i].held,
          pass.targets,
        )),
      );
    const window = { buffers, fields, pass, boundary, entry: previous, bounds: bounds[i], lag: lags[i] };
    const stream = { value: buildPass(window, graphs), lag: lags[i] };
    fields[pass.field].set(stream);
    return stream;
  }, input);
  for (const lines of opened) lines.close();
  return output;
}

/** From the samples at the timing's entry to those at its exit. */
export function buildOctave(setting: OctaveSetting, input: Edge): Edge {
  const { buffers, sweeps, timing } = setting;
  const lifted = sweeps.reduce((stream, sweep, i) => buildSweep(setting, sweep, timing.passes[i], stream), {
    value: input,
    lag: timing.entry,
  });
  buffers.close();
  return buffers.along(lifted, 0, timing.exit[0]).value;
}
