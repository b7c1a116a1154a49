// The analysis core of images. Each octave lifts the low band of the one before, and its output takes that band's beats.
import { analysisBounds, type OctaveBounds } from '../../ladder/image/bounds.js';
import { largestFrame } from '../../ladder/image/plan.js';
import { bandLags } from '../../ladder/image/schedule.js';
import type { Point } from '../../ladder/ladder.js';
import { signedWidth } from '../../math/interval.js';
import { NetlistBuilder } from '../builder.js';
import { either, logic, select } from '../control.js';
import type { Netlist } from '../netlist.js';
import { inputLanes } from '../ports.js';
import { EVERY_BEAT, type Value } from '../value.js';
import { bandFlags, coefficientLane, enterOctave, imageCore, leastBlanking, pixelLane } from './core.js';
import type { Blueprint, Datapath, Outgoing } from './core.js';
import { Grid } from './grid.js';
import type { Store } from './lines.js';
import { lowerOctave, narrowed } from './lower-pass.js';
import { sequencer } from './sequencer.js';
import { steering } from './state.js';

function merged(blueprint: Blueprint, k: number, store: Store, value: Value, finer?: Outgoing): Outgoing {
  const [{ grid }, { builder, name }, { bands, octaves, schedule }] = [store, store.grid, blueprint];
  const [{ exit }, stage, [isOwn]] = [schedule.analysis[k], store.stageOf(value), grid.scan.moves];
  builder.pace = EVERY_BEAT;
  builder.section(`Bands of ${name}`);
  const { own, last } = bandFlags(grid, octaves[k], exit, stage);
  const numbers = octaves[k].bands.map((own) =>
    Math.max(
      0,
      bands.findIndex((band) => band.name === own),
    ),
  );
  const band = grid.byPhase(`${name}_band`, numbers, exit, stage);
  const most = BigInt(bands.length - 1);
  builder.amend(band, { range: { min: 0n, max: most }, width: most.toString(2).length });
  const flags = steering(builder, Math.max(stage, builder.stageFor([finer?.band ?? true], 0)), () => ({
    present: logic(builder, `${name}_present`, [own, [finer?.present ?? false]]),
    last: either(builder, `${name}_last`, isOwn, last, finer?.last ?? false),
    band: select(builder, `${name}_any_band`, [[isOwn, band]], finer?.band),
  }));
  return { ...flags, value: select(builder, `${name}_merged`, [[isOwn, value]], finer?.value) };
}

function datapathOf(
  blueprint: Blueprint,
  bounds: readonly OctaveBounds[],
  widths: readonly number[],
  blanking: Point,
): Datapath {
  const { design, octaves, schedule, shelf } = blueprint;
  const builder = new NetlistBuilder(design.hardware);
  const lanes = [
    pixelLane(design),
    { ...coefficientLane(widths), headroomBits: design.hardware.headroomBits },
  ] as const;
  builder.section('Input lane');
  const entry = sequencer(builder, {
    ...{ largest: largestFrame(design), blanking, lane: inputLanes(builder, [lanes[0]])[0], takesError: false },
    dueAt: ({ inside }, endsLine) => ({ beat: [inside], last: [[endsLine]] }),
  });
  let [grid, value] = [new Grid(builder, octaves[0].name, octaves[0].period, entry.scan, 0), entry.sample];
  const [stores, outgoings] = [new Array<Store>(), new Array<Outgoing>()];
  octaves.forEach(({ name, preShift, analysis: sweeps }, k) => {
    if (k > 0) {
      builder.section(`Grid of ${name}`);
      grid = grid.coarser(name, schedule.analysis[k - 1].exit, Math.max(grid.stage, stores[k - 1].stageOf(value) - 2));
    }
    const store = (stores[k] = enterOctave(blueprint, k, grid));
    const low = k > 0 ? narrowed(builder, `${name}_input`, value, bounds[k - 1].exit[0].range) : value;
    const setting = { store, shelf, sweeps, boundary: design.hardware.boundary, timing: schedule.analysis[k] };
    value = lowerOctave({ ...setting, bounds: bounds[k].passes, undoes: false }, { ...low, shift: preShift });
    outgoings.push(merged(blueprint, k, store, value, outgoings.at(-1)));
  });
  return { builder, entry, stores, lanes, outgoing: outgoings[octaves.length - 1] };
}

/** With the core come, for each octave, the bits of its bands. */
export function lowerImageAnalysis(blueprint: Blueprint): { netlist: Netlist; widths: number[] } {
  const { design, octaves, schedule } = blueprint;
  const bounds = analysisBounds(octaves, design.hardware.inputWidth, design.hardware.boundary);
  const widths = octaves.map(({ bands }, k) =>
    Math.max(...bounds[k].exit.filter((_, phase) => bands[phase] !== undefined).map(({ range }) => signedWidth(range))),
  );
  const blanking = leastBlanking(blueprint, bandLags(octaves, schedule)[octaves.length - 1]);
  return {
    widths,
    netlist: imageCore(design, 'analysis', blanking, (gaps) => datapathOf(blueprint, bounds, widths, gaps)),
  };
}
