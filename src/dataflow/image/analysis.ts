// The analysis core of images. Each octave lifts the low band of the one before, and its output takes that band's beats.
import type { OctaveBounds } from '../../ladder/image/bounds.js';
import { largestFrame } from '../../ladder/image/plan.js';
import { bandLags } from '../../ladder/image/schedule.js';
import { GraphBuilder } from '../builder.js';
import { countBelow, either, logic, select } from '../control.js';
import { EVERY_BEAT, type Edge } from '../edge.js';
import type { Dataflow } from '../graph.js';
import { inputLanes } from '../ports.js';
import { bandFlags, closeImageCore, coefficientLane, enterOctave, leastBlanking, pixelLane } from './core.js';
import type { ImageContext, Outgoing } from './core.js';
import { aheadOf, ScanGrid } from './grid.js';
import type { OctaveBuffers } from './lines.js';
import { buildOctave, withinBound } from './octave.js';
import { sequencer } from './sequencer.js';

/** An octave's result on the beats of its grid, and on the others what the finer octaves gave. */
function merged(context: ImageContext, k: number, grid: ScanGrid, value: Edge, finer?: Outgoing): Outgoing {
  const { bands, octaves, schedule } = context;
  const { builder, name } = grid;
  const { exit } = schedule.analysis[k];
  const [isOwn] = grid.scan.moves;
  builder.rate = EVERY_BEAT;
  builder.section(`Bands of ${name}`);
  const { own, last } = bandFlags(grid, octaves[k], exit);
  const names = bands.map((band) => band.name);
  const numbers = octaves[k].bands.map((band) => (band === undefined ? 0 : names.indexOf(band)));
  const flags = builder.beside([value, finer?.band], () => {
    const band = grid.byPhase(`${name}_band`, numbers, exit);
    builder.amend(band, countBelow(bands.length));
    return {
      present: logic(builder, `${name}_present`, [own, [finer?.present ?? false]]),
      last: either(builder, `${name}_last`, isOwn, last, finer?.last ?? false),
      band: select(builder, `${name}_any_band`, [{ when: isOwn, from: band }], finer?.band),
    };
  });
  return { ...flags, value: select(builder, `${name}_merged`, [{ when: isOwn, from: value }], finer?.value) };
}

/** `widths` has the bits of each octave's bands. */
export function buildImageAnalysis(
  context: ImageContext,
  bounds: readonly OctaveBounds[],
  widths: readonly number[],
): Dataflow {
  const { design, octaves, schedule, graphs } = context;
  const { boundary, headroomBits } = design.hardware;
  const builder = new GraphBuilder();
  const blanking = leastBlanking(context, bandLags(octaves, schedule)[octaves.length - 1]);
  const input = pixelLane(design);
  builder.section('Input lane');
  const entry = sequencer(builder, {
    largest: largestFrame(design),
    blanking,
    lane: inputLanes(builder, [input])[0],
    takesError: false,
    dueAt: ({ inside }, endsLine) => ({ beat: [inside], last: [[endsLine]] }),
  });

  let grid = new ScanGrid(builder, octaves[0].name, octaves[0].period, entry.scan);
  let value = entry.sample;
  const buffers: OctaveBuffers[] = [];
  const outgoings: Outgoing[] = [];
  octaves.forEach(({ name, preShift, analysis: sweeps }, k) => {
    if (k > 0) {
      builder.section(`Grid of ${name}`);
      grid = grid.coarser(name, schedule.analysis[k - 1].exit, [aheadOf(value)]);
    }
    buffers.push(enterOctave(context, k, grid));
    const low = k > 0 ? withinBound(builder, `${name}_input`, value, bounds[k - 1].exit[0].range) : value;
    const setting = { buffers: buffers[k], graphs, sweeps, boundary, timing: schedule.analysis[k] };
    value = buildOctave({ ...setting, bounds: bounds[k].passes, undoes: false }, { ...low, shift: preShift });
    outgoings.push(merged(context, k, grid, value, outgoings.at(-1)));
  });
  const output = { ...coefficientLane(widths), headroomBits };
  const outgoing = outgoings[octaves.length - 1];
  return closeImageCore(design, 'analysis', { builder, entry, buffers, outgoing, input, output, blanking });
}
