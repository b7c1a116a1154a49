// The synthesis core of images. The deepest octave is undone first, while the details of the others wait in queues.
import { synthesisBounds } from '../../ladder/image/bounds.js';
import { plus, volumeOf } from '../../ladder/image/lattices.js';
import { largestFrame, sizeOnGrid } from '../../ladder/image/plan.js';
import { sum } from '../../math/integers.js';
import { signedInterval, type Interval } from '../../math/interval.js';
import { fitWidth, halfUp, round } from '../arithmetic.js';
import { GraphBuilder } from '../builder.js';
import { flagNode, logic, onEveryBeat, select } from '../control.js';
import { delayed, EVERY_BEAT, not, type Edge } from '../edge.js';
import type { Awaited, Dataflow } from '../graph.js';
import { inputLanes } from '../ports.js';
import { readInTurn, writeInTurn } from '../ram.js';
import { bandFlags, closeImageCore, coefficientLane, enterOctave, leastBlanking, pixelLane } from './core.js';
import type { ImageContext } from './core.js';
import { aheadOf, ScanGrid, type Scan } from './grid.js';
import type { OctaveBuffers } from './lines.js';
import { buildOctave, withinBound } from './octave.js';
import { sequencer } from './sequencer.js';

/** The grids of the first `count` octaves. */
function gridsOf(
  { octaves, schedule }: ImageContext,
  builder: GraphBuilder,
  scan: Scan,
  count: number,
  { awaited = [], prefix = '' }: { readonly awaited?: readonly Awaited[]; readonly prefix?: string },
): ScanGrid[] {
  const grids = [new ScanGrid(builder, `${prefix}${octaves[0].name}`, octaves[0].period, scan)];
  for (let k = 1; k < count; k++)
    grids.push(grids[k - 1].coarser(`${prefix}${octaves[k].name}`, schedule.analysis[k - 1].exit, awaited));
  return grids;
}

/**
 * The most details that an octave can have waiting. Each is taken a fixed lag after it came, a whole number of periods
 * along every axis, so those waiting fill at most a box of that lag. The scan never waits for room, and cannot deadlock.
 */
function mostWaiting({ design, octaves, schedule }: ImageContext, k: number): number {
  const { stride, period } = octaves[k];
  const wait = plus(schedule.synthesis[k].entry, schedule.analysis[k].exit, -1);
  const largest = sizeOnGrid(largestFrame(design), stride);
  const boxes = wait.map((lag, axis) => [...largest.slice(0, axis), lag]);
  return sum(boxes.map(volumeOf)) - volumeOf(sizeOnGrid(boxes[boxes.length - 1], period));
}

/** An octave's own samples as they come from the port. */
interface Details {
  readonly value: Edge;
  readonly range: Interval;
  /** The next beat has one. */
  readonly arrive: Edge;
}

/** The low band in its own phase, and in the others the details from their queue. */
function joined(context: ImageContext, k: number, grid: ScanGrid, details: Details, low: Edge): Edge {
  const { builder } = grid;
  const { name, bands } = context.octaves[k];
  const { entry } = context.schedule.synthesis[k];
  const queue = { name: `${name}_queue`, range: details.range, depth: mostWaiting(context, k) };
  const write = writeInTurn(builder, queue, details.value, { when: [delayed(details.arrive, 1)] });
  // The queue is read a clock after it is written at the earliest, and a clock before the low band is there.
  const awaited = [
    { ...write, lead: -1 },
    { ...low, lead: 1 },
  ];
  const isDetail = bands.map((band) => band !== undefined);
  const takes = builder.beside(awaited, () => grid.byPhase(`${name}_is_detail`, isDetail, entry));
  const read = readInTurn(builder, queue, { when: [...grid.present(entry), takes] });
  builder.rams.push({ read: read.node, write: write.node, depth: queue.depth, use: { kind: 'queue' } });
  return select(builder, `${name}_joined`, [{ when: takes, from: read }], low);
}

/** It takes any bands that fit their widths in the analysis core, and the headroom. */
export function buildImageSynthesis(context: ImageContext, bandWidths: readonly number[]): Dataflow {
  const { design, octaves, schedule, graphs } = context;
  const { boundary, inputWidth, overflow, headroomBits = 0 } = design.hardware;
  const builder = new GraphBuilder();
  const widths = bandWidths.map((width) => width + headroomBits);
  const { exit } = schedule.synthesis[0];
  const blanking = leastBlanking(context, exit);
  const input = coefficientLane(widths);
  builder.section('Input lane');
  let arrivals: Edge[] = [];
  const entry = sequencer(builder, {
    largest: largestFrame(design),
    blanking,
    lane: inputLanes(builder, [input])[0],
    takesError: true,
    dueAt: (scan) => {
      builder.section('Order of the bands', 'Where the analysis core gives each sample.');
      const grids = gridsOf(context, builder, scan, octaves.length, { prefix: 'due_' });
      const flags = grids.map((grid, k) => bandFlags(grid, octaves[k], schedule.analysis[k].exit));
      arrivals = flags.map(({ own }, k) => flagNode(builder, `due_${octaves[k].name}`, [own]));
      return { beat: arrivals.map((flag) => [flag]), last: arrivals.map((flag, k) => [flag, flags[k].last]) };
    },
  });
  const samples = octaves.map(({ name }, k) => fitWidth(builder, `${name}_bands`, entry.sample, widths[k], 'wrap'));
  const buffers: OctaveBuffers[] = [];

  const undone = (k: number, low?: Edge): Edge => {
    const { name, preShift, synthesis: sweeps } = octaves[k];
    const range = signedInterval(widths[k]);
    builder.rate = EVERY_BEAT;
    builder.section(`Input of ${name}`, ...(low ? ['Its details wait in a queue for the low band.'] : []));
    const grid = gridsOf(context, builder, entry.scan, k + 1, { awaited: low && [entry.sample, aheadOf(low)] })[k];
    buffers[k] = enterOctave(context, k, grid);
    const first = low
      ? joined(context, k, grid, { value: samples[k], range, arrive: arrivals[k] }, low)
      : withinBound(builder, `${name}_input`, samples[k], range);
    const bounds = synthesisBounds(octaves[k], range, low ? builder.rangeOf(low) : range, boundary).passes;
    const setting = { buffers: buffers[k], graphs, sweeps, boundary, timing: schedule.synthesis[k], bounds };
    return round(builder, `${name}_rounded`, halfUp(buildOctave({ ...setting, undoes: true }, first), preShift));
  };
  let pixel = undone(octaves.length - 1);
  for (let k = octaves.length - 2; k >= 0; k--) pixel = undone(k, pixel);

  builder.section('Pixels');
  const value = fitWidth(builder, 'pixel_fitted', pixel, inputWidth, overflow);
  const { grid } = buffers[0];
  const outgoing = builder.beside([value], () =>
    onEveryBeat(builder, () => ({
      value,
      present: logic(builder, 'pixel_present', [grid.present(exit)]),
      last: logic(builder, 'pixel_last', [[not(grid.inside(0, exit[0] - 1))]]),
    })),
  );
  const output = pixelLane(design);
  return closeImageCore(design, 'synthesis', { builder, entry, buffers, outgoing, input, output, blanking });
}
