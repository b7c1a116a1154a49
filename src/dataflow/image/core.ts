// What the two image cores have in common: their plan, their blanking and their output port.
import type { Lane } from '../../interface/core.js';
import type { ImageDesign } from '../../ladder/design.js';
import { placedAnalysis, reachOf } from '../../ladder/image/adjoint.js';
import type { ImageBand } from '../../ladder/image/bands.js';
import type { Octave } from '../../ladder/image/passes.js';
import { largestFrame, SIDE_NAMES, sizeOnGrid } from '../../ladder/image/plan.js';
import type { OctaveLags } from '../../ladder/image/schedule.js';
import type { Point, Role } from '../../ladder/ladder.js';
import type { GraphBuilder } from '../builder.js';
import { flagNode, hold, stateFlag } from '../control.js';
import { EVERY_BEAT, not, type Edge, type Flag } from '../edge.js';
import type { Dataflow, Outputs } from '../graph.js';
import { outputLane, sidebandOf } from '../ports.js';
import type { ScanGrid } from './grid.js';
import { OctaveBuffers } from './lines.js';
import type { GraphCache } from './octave.js';
import type { Sequencer } from './sequencer.js';

export interface ImageContext {
  readonly design: ImageDesign;
  readonly octaves: readonly Octave[];
  readonly bands: readonly ImageBand[];
  readonly schedule: OctaveLags;
  readonly graphs: GraphCache;
}

/** Makes the nodes that follow those of an octave, which change only on the beats of its grid. */
export function enterOctave({ design, octaves }: ImageContext, k: number, grid: ScanGrid): OctaveBuffers {
  const { stride } = octaves[k];
  const [enable] = grid.scan.moves;
  grid.builder.rate = enable === true ? EVERY_BEAT : { enable, stride: 1 };
  return new OctaveBuffers(grid, sizeOnGrid(largestFrame(design), stride), stride);
}

/** Enough for the last sample to come out, and for no tap to see one line from the next. */
export function leastBlanking({ octaves }: ImageContext, lag: Point): Point {
  const passes = placedAnalysis(octaves);
  return lag.map((behind, axis) => {
    const reaches = passes.map((one) => reachOf([one], axis) + one.stride[axis]);
    // Along a line, one more beat is for the sequencer's look-ahead and one for its wait.
    return Math.max(2, behind + (axis === 0 ? 2 : 0), ...reaches);
  });
}

/** A beat on its way to the output port. */
export interface Outgoing {
  readonly value: Edge;
  readonly present: Flag;
  readonly last: Flag;
  readonly band?: Edge;
}

export interface ImageDatapath {
  readonly builder: GraphBuilder;
  readonly entry: Sequencer;
  readonly buffers: readonly OctaveBuffers[];
  readonly outgoing: Outgoing;
  readonly input: Lane;
  readonly output: Lane;
  /** What the ladder needs. */
  readonly blanking: Point;
}

function outputsOf({ builder, entry, outgoing, output }: ImageDatapath): Outputs<Edge> {
  const { value, present, last, band } = outgoing;
  const starts = entry.scan.ends[entry.sizes.length - 1];
  const isFirst = stateFlag(builder, 'none_left_yet');
  isFirst.becomes([[starts], [isFirst.now, not(present)]]);
  const flags = { tlast: last, tuser: isFirst.now, error: entry.isFaulty };
  const [tlast, tuser, error] = (['tlast', 'tuser', 'error'] as const).map((name) =>
    sidebandOf(builder, name, flagNode(builder, `${name}_out`, [[flags[name]]])),
  );
  // A frame lasts longer than its first beat takes to get here, so its sizes are still those that the entry holds.
  const sizes = entry.sizes.map((size, axis) => {
    const held = hold(builder, `${SIDE_NAMES[axis]}_out`, size, starts);
    builder.amend(held, { isSteady: true });
    return sidebandOf(builder, SIDE_NAMES[axis], held);
  });
  const bands = band ? [sidebandOf(builder, 'tdest', band)] : [];
  return {
    outputs: [outputLane(builder, output, value)],
    sidebands: { inputs: entry.sidebands, outputs: [tlast, tuser, ...sizes, error, ...bands] },
  };
}

export function closeImageCore(design: ImageDesign, role: Role, datapath: ImageDatapath): Dataflow {
  const { builder, entry, buffers, outgoing, input, blanking } = datapath;
  const { value, present, last, band } = outgoing;
  builder.rate = EVERY_BEAT;
  builder.section('Output');
  const group = builder.group('control', [value, present, last, band, ...buffers.flatMap(({ writes }) => writes)]);
  const outputs = builder.with({ group }, () => outputsOf(datapath));
  const leaves = builder.with({ group }, () => flagNode(builder, 'beat_leaves', [[present]]));
  return builder.finish({
    name: `${design.name}_${role}`,
    role,
    hardware: design.hardware,
    inputs: [input],
    ...outputs,
    flow: { enters: entry.enters, accepts: entry.accepts, leaves },
    waitBeats: 0,
    frameGap: 0,
    blanking: blanking.with(0, Math.max(blanking[0], ...buffers.map(({ leastGap }) => leastGap))),
  });
}

export const pixelLane = ({ hardware }: ImageDesign): Lane => ({
  name: 'pixel',
  lsb: 0,
  width: hardware.inputWidth,
  lag: 0,
  unsigned: hardware.unsignedInput,
});

export const coefficientLane = (widths: readonly number[]): Lane => ({
  name: 'coefficient',
  lsb: 0,
  width: Math.max(...widths),
  lag: 0,
});

/** The flags that say that an octave's own bands have a sample at this lag, and that it ends its band's line. */
export function bandFlags(grid: ScanGrid, { bands }: Octave, lag: Point): { own: Flag[]; last: Flag } {
  const table = bands.map((name) => name !== undefined);
  return {
    own: [...grid.present(lag), grid.isPhase(`${grid.name}_is_band`, table, lag)],
    last: not(grid.inside(0, lag[0] - grid.period[0])),
  };
}
