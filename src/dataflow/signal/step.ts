import { unrolled } from '../../adders/unrolled.js';
import type { Hardware } from '../../ladder/hardware.js';
import { isRecursive, reach, weightsByDelay } from '../../ladder/ladder.js';
import { denominatorOf } from '../../ladder/stability.js';
import type { Interval } from '../../math/interval.js';
import { halfUp, liftTarget, loop, round, roundUnnegated, type RoundedEdge } from '../arithmetic.js';
import type { GraphBuilder } from '../builder.js';
import { select } from '../control.js';
import type { PlannedStep } from '../steps/planned.js';
import { pairFraming, type Framing } from './framing.js';
import { addForms, formOf, scaleForm, type AffineForm } from '../ranges/affine-form.js';
import { loopForm, restartedBound } from '../ranges/loop-form.js';
import { SumBuilder, type History, type SharedSums } from '../steps/sum.js';
import { describeScale, describeStep, windowLegends } from '../steps/notes.js';
import { chooseSigns } from '../steps/signs.js';
import { delayed, delayedFlag, type Edge } from '../edge.js';
import { beatsAhead, FrameWindow } from './window.js';

/** A channel inside a core: in beat j, `value` is its sample j − lag. */
export interface Channel {
  readonly name: string;
  readonly value: Edge;
  readonly lag: number;
}

/** A work channel has no value until a step gives it one. */
export type ChannelSlot = Omit<Channel, 'value'> & Partial<Channel>;

/** Where a ladder is built: what its names and titles start with, and its frames if it has any. */
export interface LadderSite {
  readonly builder: GraphBuilder;
  readonly hardware: Hardware;
  readonly prefix: string;
  readonly title: string;
  readonly framing?: Framing;
}

/** How a step sees the past: of its sources, and of its own w. Streams and frames differ in nothing else. */
interface StepView {
  readonly lag: number;
  readonly sources: readonly History[];
  readonly loopForm: () => AffineForm;
  readonly loopHistory: (previous: Edge) => History;
}

function streamView(builder: GraphBuilder, step: PlannedStep, sources: readonly Channel[]): StepView {
  const arrivals = step.reads.map((read, i) => sources[i].lag + reach(read));
  const lag = Math.max(...arrivals);
  const inputs = sources.map(({ value }, i) => delayed(value, lag - arrivals[i]));
  const offset = BigInt(step.offset);
  const weights = weightsByDelay(step);
  // All that enters a loop: the weighted sources, and the offset less what the rounding drops.
  const drive = (): AffineForm =>
    inputs
      .flatMap((input, i) => weights[i].map((weight, delay) => scaleForm(builder.formOf(input), BigInt(weight), delay)))
      .reduce(addForms, formOf({ range: { min: offset + 1n - (1n << BigInt(step.shift)), max: offset } }));
  return {
    lag,
    sources: inputs.map((input) => () => input),
    loopForm: () => loopForm(drive(), denominatorOf(step)),
    loopHistory: (previous) => () => previous,
  };
}

function frameView(
  { builder, prefix: level }: LadderSite,
  prefix: string,
  step: PlannedStep,
  sources: readonly Channel[],
  framing: Framing,
): StepView {
  const weights = weightsByDelay(step);
  const ages = unrolled(step.graph);
  const settings = step.reads.map((read, i) => {
    const pair = pairFraming(builder, framing, level, step.target, read.source);
    const newest = 2 * reach(read) + 1 - pair.target;
    const own = sources.length > 1 ? `${prefix}_${sources[i].name}` : prefix;
    return { ...pair, prefix: own, source: sources[i], oldest: newest - 2 * Math.max(...ages[i]), newest };
  });
  const lag = Math.max(...settings.map((setting) => Math.max(framing.lag, setting.source.lag) + beatsAhead(setting)));
  builder.remark(...settings.flatMap((setting) => windowLegends(setting.prefix, framing.boundary)));
  if (isRecursive(step)) builder.remark('Before the frame, w is zero.');
  const windows = settings.map((setting) => new FrameWindow(builder, setting, lag));
  return {
    lag,
    sources: windows.map((window, i) => (age) => window.at(settings[i].newest - 2 * age)),
    loopForm: () => {
      const bound = sources.reduce(
        (total, { value }, i) => {
          const { min, max } = builder.rangeOf(value);
          return total + restartedBound(weights[i].map(BigInt), max > -min ? max : -min, denominatorOf(step));
        },
        BigInt(sources.length - 1),
      );
      return formOf({ range: { min: -bound, max: bound } });
    },
    loopHistory: (previous) => {
      const joins = delayedFlag(settings[0].framing.joins[0], lag - framing.lag);
      const history: History = (age) =>
        builder.once([prefix, 'w', age], () =>
          select(
            builder,
            `${prefix}_w_back${age + 1}`,
            [{ when: joins, from: age === 0 ? previous : delayed(history(age - 1), 1) }],
            undefined,
          ),
        );
      return history;
    },
  };
}

/** What a step adds to its target, before the last rounding. */
function buildFilter(
  { builder, hardware, framing }: LadderSite,
  prefix: string,
  step: PlannedStep,
  view: StepView,
  shared?: SharedSums,
): RoundedEdge {
  const { graph, offset, shift: bits, guardBits = 0 } = step;
  const unrolls = framing !== undefined;
  const taps = weightsByDelay(step);
  const negatives = chooseSigns(step, unrolls, hardware);
  const adders = new SumBuilder(builder, {
    prefix,
    graph,
    taps,
    sources: view.sources,
    unrolls,
    negatives,
    shared,
  });
  if (isRecursive(step)) {
    const next = (previous: Edge): Edge =>
      roundUnnegated(builder, `${prefix}_next`, { value: adders.finish(view.loopHistory(previous)), offset, bits });
    return halfUp(loop(builder, `${prefix}_w`, view.loopForm(), adders.awaited(), next), guardBits);
  }
  const sum = { value: adders.finish(), offset, bits };
  if ((sum.value.negative || sum.value.shift > 0) && !isZero(builder, sum))
    builder.remark(describeScale(builder.nodeOf(sum.value).name, sum.value));
  return guardBits > 0 ? halfUp(round(builder, `${prefix}_w`, sum), guardBits) : sum;
}

function isZero(builder: GraphBuilder, { value, offset, bits }: RoundedEdge): boolean {
  const { min, max } = builder.rangeOf(value);
  return [min, max].every((end) => (end + BigInt(offset)) >> BigInt(bits) === 0n);
}

export function filled({ name, value, lag }: ChannelSlot): Channel {
  if (!value) throw new Error(`${name} is read before a step has filled it`);
  return { name, value, lag };
}

/** Adds one lifting step to the datapath, and returns its target afterwards, which stays within `bound` if there is one. */
export function buildStep(
  site: LadderSite,
  step: PlannedStep,
  channels: readonly ChannelSlot[],
  shared?: SharedSums,
  bound?: Interval,
): Channel {
  const { builder, framing } = site;
  const prefix = `${site.prefix}step${step.number}`;
  const names = channels.map(({ name }) => name);
  builder.section(
    `${site.title} ${step.number}${step.undoes ? ', undone' : ''}`,
    ...describeStep(step, names, !channels[step.target].value),
  );

  const { guardBits = 0 } = step;
  const sources = step.reads.map(({ source }) => {
    const { value, ...channel } = filled(channels[source]);
    return { ...channel, value: { ...value, shift: value.shift + guardBits } };
  });
  const view = framing ? frameView(site, prefix, step, sources, framing) : streamView(builder, step, sources);
  const change = buildFilter(site, prefix, step, view, shared);
  const lag = Math.max(channels[step.target].lag, view.lag);
  if (!channels[step.target].value) {
    const value = roundUnnegated(builder, `${prefix}_${names[step.target]}`, change);
    return { name: names[step.target], lag, value: delayed(value, lag - view.lag) };
  }
  const target = filled(channels[step.target]);
  if (isZero(builder, change)) {
    builder.remark('At these widths the change is always zero, so the step needs no logic.');
    // Lags follow from the ladder alone, at any widths.
    return { ...target, lag, value: delayed(target.value, lag - target.lag) };
  }

  const value = liftTarget(builder, `${prefix}_${target.name}`, `${prefix}_change`, {
    target: delayed(target.value, lag - target.lag),
    sign: step.sign,
    change: { ...change, value: delayed(change.value, lag - view.lag) },
    bound,
  });
  return { ...target, lag, value };
}
