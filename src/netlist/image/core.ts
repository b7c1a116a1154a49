// What the two image cores have in common: their plan, their blanking and their output port.
import { placedAnalysis, reachOf } from '../../ladder/image/adjoint.js';
import type { ImageBand } from '../../ladder/image/bands.js';
import type { Octave } from '../../ladder/image/passes.js';
import { largestFrame, SIDE_NAMES, sizeOnGrid, type ImageDesign } from '../../ladder/image/plan.js';
import type { Schedule } from '../../ladder/image/schedule.js';
import type { Point } from '../../ladder/ladder.js';
import type { NetlistBuilder } from '../builder.js';
import type { Lane, Netlist } from '../netlist.js';
import { flagAtPort, flagInStage, output, sideband } from '../ports.js';
import { trimWidths } from '../trim.js';
import { EVERY_BEAT, not, type Flag, type Value } from '../value.js';
import type { Grid } from './grid.js';
import { Store } from './lines.js';
import type { GraphShelf } from './lower-pass.js';
import type { Sequencer } from './sequencer.js';
import { captured, state } from './state.js';

export interface Blueprint {
  readonly design: ImageDesign;
  readonly octaves: readonly Octave[];
  readonly bands: readonly ImageBand[];
  readonly schedule: Schedule;
  readonly shelf: GraphShelf;
}

/** Makes the words that follow those of an octave, which change only on the beats of its grid. */
export function enterOctave({ design, octaves }: Blueprint, k: number, grid: Grid): Store {
  const [{ stride }, [enable]] = [octaves[k], grid.scan.moves];
  grid.builder.pace = enable === true ? EVERY_BEAT : { enable, stride: 1 };
  return new Store(grid, sizeOnGrid(largestFrame(design), stride), stride);
}

/** Enough for the last sample to come out, and for no tap to see one line from the next. */
export function leastBlanking({ octaves }: Blueprint, lag: Point): Point {
  const passes = placedAnalysis(octaves);
  return lag.map((behind, axis) => {
    const reaches = passes.map((one) => reachOf([one], axis) + one.stride[axis]);
    // Along a line, one more beat is for the sequencer's look-ahead and one for its wait.
    return Math.max(2, behind + (axis === 0 ? 2 : 0), ...reaches);
  });
}

/** A beat on its way to the output port. */
export interface Outgoing {
  readonly value: Value;
  readonly present: Flag;
  readonly last: Flag;
  readonly band?: Value;
}

export interface Datapath {
  readonly builder: NetlistBuilder;
  readonly entry: Sequencer;
  readonly stores: readonly Store[];
  readonly outgoing: Outgoing;
  readonly lanes: readonly [input: Lane, output: Lane];
}

function closed(design: ImageDesign, role: Netlist['role'], datapath: Datapath, blanking: Point): Netlist {
  const { builder, entry, stores, outgoing, lanes } = datapath;
  const { value, present, last, band } = outgoing;
  builder.pace = EVERY_BEAT;
  builder.section('Output');
  const stages =
    1 +
    Math.max(builder.stageFor([value, present, last, band ?? true], 0), ...stores.map(({ lastStage }) => lastStage));
  builder.endAt(stages);
  const starts = entry.scan.ends[blanking.length - 1];
  const isFirst = state(builder, 'none_left_yet', stages - 1);
  isFirst.becomes([[starts], [isFirst, not(present)]]);
  const flags = { tlast: last, tuser: isFirst, error: entry.isFaulty };
  const [tlast, tuser, error] = (['tlast', 'tuser', 'error'] as const).map((name) =>
    sideband(builder, name, flagAtPort(builder, `${name}_out`, flags[name], stages)),
  );
  // The sizes skip the pipeline: a frame lasts longer than its first beat takes to get here.
  const sizes = entry.sizes.map(({ word }, axis) =>
    sideband(builder, SIDE_NAMES[axis], captured(builder, `${SIDE_NAMES[axis]}_out`, word, stages - 1, starts).word),
  );
  const bands = band ? [sideband(builder, 'tdest', output(builder, 'band_out', band, stages))] : [];
  const outputs = [{ ...lanes[1], word: output(builder, `${lanes[1].name}_out`, value, stages, lanes[1].width) }];
  const leaves = flagInStage(builder, 'is_output', present, stages - 1);
  return trimWidths({
    ...{ name: `${design.name}_${role}`, role, stages, latency: stages, frameGap: 0, blanking },
    ...{ backpressure: true, hasSkid: design.hardware.registeredReady ?? false, inputs: [lanes[0]], outputs },
    controls: { enters: entry.enters, accepts: entry.accepts, leaves },
    sidebands: { inputs: entry.sidebands, outputs: [tlast, tuser, ...sizes, error, ...bands] },
    ...{ sections: builder.sections, words: builder.words, sums: builder.sums, loopDepth: builder.loopDepth },
  });
}

/** The pipeline's depth may call for a longer blanking than the ladder does, and is known only once it is built. */
export function imageCore(
  design: ImageDesign,
  role: Netlist['role'],
  blanking: Point,
  build: (blanking: Point) => Datapath,
): Netlist {
  const datapath = build(blanking);
  const netlist = closed(design, role, datapath, blanking);
  const gap = Math.max(Math.ceil(netlist.stages / blanking[1]), ...datapath.stores.map(({ leastGap }) => leastGap));
  return gap > blanking[0] ? imageCore(design, role, blanking.with(0, gap), build) : netlist;
}

export const pixelLane = ({ hardware: { inputWidth, unsignedInput } }: ImageDesign): Lane => ({
  ...{ name: 'pixel', lsb: 0, width: inputWidth, lag: 0 },
  ...(unsignedInput && { unsigned: true }),
});

export const coefficientLane = (widths: readonly number[]): Lane => ({
  ...{ name: 'coefficient', lsb: 0, lag: 0 },
  width: Math.max(...widths),
});

/** The flags that say that an octave's own bands have a sample at this lag, and that it ends its band's line. */
export function bandFlags(grid: Grid, { bands }: Octave, lag: Point, stage: number): { own: Flag[]; last: Flag } {
  const table = bands.map((name) => name !== undefined);
  return {
    own: [...grid.present(lag, stage), grid.isPhase(`${grid.name}_is_band_s${stage}`, table, lag, stage)],
    last: not(grid.inside(0, lag[0] - grid.period[0], stage)),
  };
}
