import { unrolled } from '../adders/unrolled.js';
import { isRecursive, reach, weightsByDelay } from '../ladder/ladder.js';
import { denominatorOf } from '../ladder/stability.js';
import type { Interval } from '../math/interval.js';
import { add, loop, narrow, round, roundHalfUp, roundUnnegated } from './arithmetic.js';
import type { NetlistBuilder } from './builder.js';
import { select } from './control.js';
import { edgeBounds } from './edge-bounds.js';
import { addForms, formOf, scaleForm, type LinearForm } from './linear-form.js';
import { loopForm, restartedBound } from './loop-form.js';
import { GraphLowering, type History } from './lower-graph.js';
import { describeScale, describeStep, describeWindow } from './notes.js';
import type { PlannedStep } from './plan.js';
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

/** A step's w, which has its guard bits. */
function lowerFilter({ builder, framing }: Site, prefix: string, step: PlannedStep, view: View): Value {
  const lowering = new GraphLowering(builder, {
    prefix,
    graph: step.graph,
    taps: weightsByDelay(step),
    sources: view.sources,
    unrolls: framing !== undefined,
  });
  if (isRecursive(step)) {
    return loop(builder, `${prefix}_w`, view.loopForm(), lowering.awaited(), (previous) =>
      roundUnnegated(builder, `${prefix}_next`, lowering.finish(view.loopHistory(previous)), step.offset, step.shift),
    );
  }
  const sum = lowering.finish();
  const rounded = round(builder, `${prefix}_${step.guardBits ? 'w' : 'change'}`, sum, step.offset, step.shift);
  const { min, max } = builder.rangeOf(rounded);
  if ((sum.negative || sum.shift > 0) && min < max) builder.remark(describeScale(sum));
  return rounded;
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
  const change = roundHalfUp(builder, `${prefix}_change`, lowerFilter(site, prefix, step, view), guardBits);
  const { min, max } = builder.rangeOf(change);
  if (min === 0n && max === 0n) {
    builder.remark('At these widths the change is always zero, so the step needs no logic.');
    return target;
  }

  const lag = Math.max(target.lag, view.lag);
  const signed = { ...delayed(change, lag - view.lag), negative: change.negative !== step.sign < 0 };
  const value = add(builder, `${prefix}_${target.name}`, delayed(target.value, lag - target.lag), signed);
  if (bound) narrow(builder, value, bound);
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
