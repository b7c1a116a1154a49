// The synthesis core of images. The deepest octave is undone first, while the details of the others wait in queues.
import { synthesisBounds } from '../../ladder/image/bounds.js';
import { plus, volumeOf } from '../../ladder/image/lattices.js';
import { largestFrame, sizeOnGrid } from '../../ladder/image/plan.js';
import type { Point } from '../../ladder/ladder.js';
import { sum } from '../../math/integers.js';
import { signedInterval } from '../../math/interval.js';
import { fit, roundHalfUp } from '../arithmetic.js';
import { NetlistBuilder } from '../builder.js';
import { flagWord, logic, select } from '../control.js';
import type { Netlist } from '../netlist.js';
import { inputLanes } from '../ports.js';
import { delayed, EVERY_BEAT, not, type Value } from '../value.js';
import { bandFlags, coefficientLane, enterOctave, imageCore, leastBlanking, pixelLane } from './core.js';
import type { Blueprint, Datapath } from './core.js';
import { Grid, type Scan } from './grid.js';
import type { Store } from './lines.js';
import { lowerOctave, narrowed } from './lower-pass.js';
import { Ram } from './ram.js';
import { sequencer } from './sequencer.js';
import { steering } from './state.js';

/** The grids of the first `count` octaves, made in one stage. */
function gridsOf(
  { octaves, schedule }: Blueprint,
  builder: NetlistBuilder,
  scan: Scan,
  count: number,
  stage: number,
  prefix = '',
): Grid[] {
  const grids = [new Grid(builder, `${prefix}${octaves[0].name}`, octaves[0].period, scan, 0)];
  for (let k = 1; k < count; k++)
    grids.push(grids[k - 1].coarser(`${prefix}${octaves[k].name}`, schedule.analysis[k - 1].exit, stage));
  return grids;
}

/**
 * The most details that an octave can have waiting. Each is taken a fixed lag after it came, a whole number of periods
 * along every axis, so those waiting fill at most a box of that lag. The scan never waits for room, and cannot deadlock.
 */
function mostWaiting({ design, octaves, schedule }: Blueprint, k: number): number {
  const [{ stride, period }, wait] = [octaves[k], plus(schedule.synthesis[k].entry, schedule.analysis[k].exit, -1)];
  const largest = sizeOnGrid(largestFrame(design), stride);
  const boxes = wait.map((lag, axis) => [...largest.slice(0, axis), lag]);
  return sum(boxes.map(volumeOf)) - volumeOf(sizeOnGrid(boxes[boxes.length - 1], period));
}

function datapathOf(blueprint: Blueprint, widths: readonly number[], blanking: Point): Datapath {
  const { design, octaves, schedule, shelf } = blueprint;
  const { boundary, inputWidth, overflow } = design.hardware;
  const [builder, lanes] = [new NetlistBuilder(design.hardware), [coefficientLane(widths), pixelLane(design)] as const];
  builder.section('Input lane');
  let arrivals: Value[] = [];
  const entry = sequencer(builder, {
    ...{ largest: largestFrame(design), blanking, lane: inputLanes(builder, [lanes[0]])[0], takesError: true },
    dueAt: (scan) => {
      builder.section('Order of the bands', 'Where the analysis core gives each sample.');
      const flags = gridsOf(blueprint, builder, scan, octaves.length, 0, 'due_').map((grid, k) =>
        bandFlags(grid, octaves[k], schedule.analysis[k].exit, 0),
      );
      arrivals = flags.map(({ own }, k) => flagWord(builder, `due_${octaves[k].name}`, [own]));
      return { beat: arrivals.map((flag) => [flag]), last: arrivals.map((flag, k) => [flag, flags[k].last]) };
    },
  });
  const samples = octaves.map(({ name }, k) => fit(builder, `${name}_bands`, entry.sample, widths[k], 'wrap'));
  const stores: Store[] = [];

  const undone = (k: number, low?: Value): Value => {
    const [{ name, bands, preShift, synthesis: sweeps }, timing] = [octaves[k], schedule.synthesis[k]];
    const [range, stage] = [signedInterval(widths[k]), Math.max(2, low ? builder.words[low.word].stage - 1 : 0)];
    builder.pace = EVERY_BEAT;
    builder.section(`Input of ${name}`, ...(low ? ['Its details wait in a queue for the low band.'] : []));
    const grid = gridsOf(blueprint, builder, entry.scan, k + 1, low ? stage - 1 : 0)[k];
    const store = enterOctave(blueprint, k, grid);
    stores.push(store);
    let input = narrowed(builder, `${name}_input`, samples[k], range);
    if (low) {
      const isDetail = bands.map((band) => band !== undefined);
      const takes = grid.isPhase(`${name}_is_detail`, isDetail, timing.entry, stage);
      // The beats between the two ports have been written, too.
      const content = { range, words: mostWaiting(blueprint, k) + stage };
      const queue = new Ram(builder, `${name}_queue`, content, {
        stage,
        when: [...grid.present(timing.entry, stage), takes],
      });
      queue.store(samples[k], { stage: 1, when: [delayed(arrivals[k], 1)] });
      input = select(builder, `${name}_joined`, [[takes, queue.value]], low);
    }
    const bounds = synthesisBounds(octaves[k], range, low ? builder.rangeOf(low) : range, boundary).passes;
    const lifted = lowerOctave({ store, shelf, sweeps, boundary, timing, bounds, undoes: true }, input);
    return roundHalfUp(builder, `${name}_rounded`, lifted, preShift);
  };
  const pixel = octaves.reduceRight<Value | undefined>((low, _, k) => undone(k, low), undefined) as Value;

  builder.section('Pixels');
  const value = fit(builder, 'pixel_fitted', pixel, inputWidth, overflow);
  const [finest, { exit }] = [stores[stores.length - 1], schedule.synthesis[0]];
  const stage = finest.stageOf(value);
  const present = steering(builder, stage, () => logic(builder, 'pixel_present', [finest.grid.present(exit, stage)]));
  return {
    builder,
    entry,
    stores,
    lanes,
    outgoing: { value, present, last: not(finest.grid.inside(0, exit[0] - 1, stage)) },
  };
}

/** It takes any bands that fit their widths in the analysis core, and the headroom. */
export function lowerImageSynthesis(blueprint: Blueprint, bandWidths: readonly number[]): Netlist {
  const widths = bandWidths.map((width) => width + (blueprint.design.hardware.headroomBits ?? 0));
  const blanking = leastBlanking(blueprint, blueprint.schedule.synthesis[0].exit);
  return imageCore(blueprint.design, 'synthesis', blanking, (gaps) => datapathOf(blueprint, widths, gaps));
}
