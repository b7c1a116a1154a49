import { unrolled } from '../adders/unrolled.js';
import { isRecursive, reach, weightsByDelay } from '../ladder/ladder.js';
import { denominatorOf } from '../ladder/stability.js';
import type { Interval } from '../math/interval.js';
import { halfUp, lift, loop, round, roundUnnegated, type Rounding } from './arithmetic.js';
import type { NetlistBuilder } from './builder.js';
import { select } from './control.js';
import { edgeBounds } from './edge-bounds.js';
import { addForms, formOf, scaleForm, type LinearForm } from './linear-form.js';
import { loopForm, restartedBound } from './loop-form.js';
import { GraphLowering, type History } from './lower-graph.js';
import { describeScale, describeStep, describeWindow } from './notes.js';
import type { PlannedStep } from './plan.js';
import { chooseSigns } from './signs.js';
import { delayed, delayedFlag, type Value } from './value.js';
import { beatsAhead, Window, type Framing } from './window.js';

/** A channel inside a core: in beat j, `value` is its sample j − lag. */
export interface Channel {
  readonly name: string;
  readonly value: Value;
  readonly lag: number;
}

/** Where a ladder is built: what its names and titles start with, and its frames if it has any. */
export interface Site {
  readonly builder: NetlistBuilder;
  readonly prefix: string;
  readonly title: string;
  readonly framing?: Framing;
}

/** How a step sees the past: of its sources, and of its own w. Streams and frames differ in nothing else. */
interface View {
  readonly lag: number;
  readonly sources: readonly History[];
  readonly loopForm: () => LinearForm;
  readonly loopHistory: (previous: Value) => History;
}

function streamView(builder: NetlistBuilder, step: PlannedStep, sources: readonly Channel[]): View {
  const arrivals = step.reads.map((read, i) => sources[i].lag + reach(read));
  const lag = Math.max(...arrivals);
  const inputs = sources.map(({ value }, i) => delayed(value, lag - arrivals[i]));
  const [offset, weights] = [BigInt(step.offset), weightsByDelay(step)];
  // All that enters a loop: the weighted sources, and the offset less what the rounding drops.
  const drive = (): LinearForm =>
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
  builder: NetlistBuilder,
  prefix: string,
  step: PlannedStep,
  [source]: readonly Channel[],
  framing: Framing,
): View {
  const [[read], [weights]] = [step.reads, weightsByDelay(step)];
  const newest = 2 * reach(read) + read.source;
  const oldest = newest - 2 * Math.max(...unrolled(step.graph)[0]);
  const setting = { prefix, framing, source, target: step.target, oldest, newest };
  const lag = source.lag + beatsAhead(setting);
  builder.remark(describeWindow(prefix, framing.boundary, isRecursive(step)));
  const window = new Window(builder, setting, lag);
  return {
    lag,
    sources: [(age) => window.at(newest - 2 * age)],
    loopForm: () => {
      const { min, max } = builder.rangeOf(source.value);
      const bound = restartedBound(weights.map(BigInt), max > -min ? max : -min, denominatorOf(step));
      return formOf({ range: { min: -bound, max: bound } });
    },
    loopHistory: (previous) => {
      const joins = delayedFlag(framing.joins[0], lag - framing.lag);
      const history: History = (age) =>
        builder.once([prefix, 'w', age], () =>
          select(
            builder,
            `${prefix}_w_back${age + 1}`,
            [[joins, age === 0 ? previous : delayed(history(age - 1), 1)]],
            undefined,
          ),
        );
      return history;
    },
  };
}

/** What a step adds to its target, before the last rounding. */
function lowerFilter({ builder, framing }: Site, prefix: string, step: PlannedStep, view: View): Rounding {
  const { graph, offset, shift: bits, guardBits = 0 } = step;
  const unrolls = framing !== undefined;
  const [taps, negatives] = [weightsByDelay(step), chooseSigns(step, unrolls)];
  const lowering = new GraphLowering(builder, { prefix, graph, taps, sources: view.sources, unrolls, negatives });
  if (isRecursive(step)) {
    const next = (previous: Value): Value =>
      roundUnnegated(builder, `${prefix}_next`, { value: lowering.finish(view.loopHistory(previous)), offset, bits });
    return halfUp(loop(builder, `${prefix}_w`, view.loopForm(), lowering.awaited(), next), guardBits);
  }
  const sum = { value: lowering.finish(), offset, bits };
  if ((sum.value.negative || sum.value.shift > 0) && !isZero(builder, sum)) builder.remark(describeScale(sum.value));
  return guardBits > 0 ? halfUp(round(builder, `${prefix}_w`, sum), guardBits) : sum;
}

function isZero(builder: NetlistBuilder, { value, offset, bits }: Rounding): boolean {
  const { min, max } = builder.rangeOf(value);
  return [min, max].every((end) => (end + BigInt(offset)) >> BigInt(bits) === 0n);
}

/** Adds one lifting step to the datapath, and returns its target afterwards, which stays within `bound` if there is one. */
function lowerStep(site: Site, step: PlannedStep, channels: readonly Channel[], bound?: Interval): Channel {
  const { builder, framing } = site;
  const prefix = `${site.prefix}step${step.number}`;
  const target = channels[step.target];
  const names = channels.map(({ name }) => name);
  builder.section(`${site.title} ${step.number}${step.undoes ? ', undone' : ''}`, ...describeStep(step, names));

  const { guardBits = 0 } = step;
  const sources = step.reads.map(({ source }) => {
    const { value } = channels[source];
    return { ...channels[source], value: { ...value, shift: value.shift + guardBits } };
  });
  const view = framing ? frameView(builder, prefix, step, sources, framing) : streamView(builder, step, sources);
  const change = lowerFilter(site, prefix, step, view);
  const lag = Math.max(target.lag, view.lag);
  if (isZero(builder, change)) {
    builder.remark('At these widths the change is always zero, so the step needs no logic.');
    // Lags follow from the ladder alone, at any widths.
    return { ...target, lag, value: delayed(target.value, lag - target.lag) };
  }

  const value = lift(builder, `${prefix}_${target.name}`, `${prefix}_change`, {
    target: delayed(target.value, lag - target.lag),
    sign: step.sign,
    change: { ...change, value: delayed(change.value, lag - view.lag) },
    bound,
  });
  return { ...target, lag, value };
}

export function lowerSteps(site: Site, steps: readonly PlannedStep[], start: readonly Channel[]): readonly Channel[] {
  const ranges = start.map(({ value }) => site.builder.rangeOf(value));
  const bounds = site.framing ? edgeBounds(steps, site.framing.boundary, ranges) : [];
  return steps.reduce(
    (channels, step, i) => channels.with(step.target, lowerStep(site, step, channels, bounds.at(i)?.range)),
    start,
  );
}
