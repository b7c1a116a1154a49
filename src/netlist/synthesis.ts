import type { Design } from '../ladder/design.js';
import { inverseSteps, sampleNames } from '../ladder/ladder.js';
import { levelsOf } from '../ladder/tree.js';
import type { Analysis, LevelTiming } from './analysis.js';
import { fit, roundHalfUp } from './arithmetic.js';
import { closeCore, openCore, type Bus, type Core } from './core.js';
import { delayedBus, joinsFrame, LevelDatapath, shuffled, swapped } from './level.js';
import { lowerSteps } from './lower-step.js';
import { widenedBus } from './narrowing.js';
import type { Netlist } from './netlist.js';
import { describeFitting, describePairing } from './notes.js';
import type { PlannedStep } from './plan.js';
import { delayed, delayedFlag, not } from './value.js';

/** A bus on which everything passes `late` rounds after it did at the same place in the analysis core. */
interface Trailing {
  readonly bus: Bus;
  readonly late: number;
}

function lowerLevel(
  core: Core,
  depth: number,
  steps: readonly PlannedStep[],
  timing: LevelTiming,
  { bus: incoming, late }: Trailing,
): Trailing {
  const { builder, design, entry } = core;
  const { ladder } = levelsOf(design)[depth];
  const times = timing.nodes.map(({ time }) => time + late);
  const level = new LevelDatapath(core, depth, times, incoming);
  const { period, prefix } = level;
  const [result, lag] = level.paced((): [Bus, number] => {
    const bands =
      period === core.blockRounds ? level.bus : level.unpaired(times.map((time) => time + timing.lags[0] * period));
    const latest = Math.max(...timing.lags);
    const lags = timing.lags.map((own) => (entry ? latest : own));
    const bus = delayedBus(
      bands,
      lags.map((lag, c) => lag - timing.lags[c]),
    );
    const site = level.site(bus, latest, timing.offset + late + latest * period);
    const start = bus.lanes.map((value, c) => ({ name: sampleNames(ladder)[c], value, lag: lags[c] }));
    const channels = lowerSteps(
      site,
      inverseSteps(steps).map((step) => ({ ...step, undoes: true })),
      start,
    );

    if (depth === 0) builder.section('Output lanes', describeFitting(ladder.preShift, design.hardware));
    else if (ladder.preShift > 0) builder.section(`Level ${depth + 1}, rounding`, describeFitting(ladder.preShift));
    // Equal lags keep the samples of a beat together, as they came.
    const lag = Math.max(...channels.map((channel) => channel.lag));
    const { inputWidth, overflow } = design.hardware;
    const lanes = channels.map(({ name, value, lag: own }) => {
      const rounded = roundHalfUp(builder, `${prefix}${name}_rounded`, value, ladder.preShift);
      return delayed(depth === 0 ? fit(builder, `${name}_fitted`, rounded, inputWidth, overflow) : rounded, lag - own);
    });
    return [{ lanes, keeps: bus.keeps.map((keep) => delayedFlag(keep, lag - latest)) }, lag];
  });
  return { bus: level.merged(result, lag - timing.wait), late: late + lag * period };
}

/** It takes any bands that fit the analysis core's output lanes. */
export function lowerSynthesis(
  design: Design,
  plans: readonly (readonly PlannedStep[])[],
  analysis: Analysis,
): Netlist {
  const { ladder, hardware } = design;
  const { levels, order, mirrored } = analysis;
  const isTree = plans.length > 1;
  const inputs = analysis.netlist.outputs.map(({ name, lsb, width, lag }) => ({ name, lsb, width, lag }));
  const [core, first] = openCore(design, 'synthesis', inputs, isTree ? [] : [describePairing(ladder, 'starts')]);
  const { builder, entry } = core;

  if (isTree) builder.section('Tree order', 'The beats of a block go back to the rounds of their nodes.');
  const unordered = order.roundTrip - order.start;
  const narrow = swapped(
    core,
    shuffled(core, 'unordered', first, order.returns),
    mirrored.map((time) => time + unordered),
  );
  const { bus, late } = plans.reduceRight<Trailing>(
    (trailing, steps, depth) => lowerLevel(core, depth, steps, levels[depth], trailing),
    { bus: widenedBus(narrow, hardware.narrowOutput), late: unordered },
  );

  const lanes = sampleNames(ladder).map((name) => ({
    name,
    width: hardware.inputWidth,
    lag: entry ? 0 : late,
    unsigned: hardware.unsignedInput,
  }));
  if (!entry || !isTree) {
    return closeCore(core, {
      bus,
      lanes,
      offset: late,
      leaves: bus.keeps[0],
      last: delayedFlag(entry?.closes ?? true, late),
    });
  }
  // A frame can end anywhere in its last block, and only the beat after its end tells.
  const held = delayedBus(bus, [1, 1]);
  const last = not(joinsFrame(core, 'goes_on', bus, 1, late));
  return closeCore(core, { bus: held, lanes, offset: late + 1, leaves: held.keeps[0], last });
}
