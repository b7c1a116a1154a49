import { isRecursive, reach, weightsByDelay } from '../ladder/ladder.js';
import { denominatorOf } from '../ladder/stability.js';
import { delayed, type NetlistBuilder, type Value } from './builder.js';
import { addForms, formOf, scaleForm, type LinearForm } from './linear-form.js';
import { loopForm } from './loop-form.js';
import { GraphLowering } from './lower-graph.js';
import { describeScale, describeStep } from './notes.js';
import type { PlannedStep } from './plan.js';

/** A channel inside a core: in beat j, `value` is its sample j − lag. */
export interface Channel {
  readonly name: string;
  readonly value: Value;
  readonly lag: number;
}

function roundedSum(builder: NetlistBuilder, name: string, step: PlannedStep, sum: Value): Value {
  const rounded = builder.round(name, sum, step.offset, step.shift);
  const { min, max } = builder.rangeOf(rounded);
  if ((sum.negative || sum.shift > 0) && min < max) builder.remark(describeScale(sum));
  return rounded;
}

/** All that enters a recursive step's loop: the weighted sources, and the offset less what the rounding drops. */
function driveOf(builder: NetlistBuilder, step: PlannedStep, inputs: readonly Value[]): LinearForm {
  const [offset, weights] = [BigInt(step.offset), weightsByDelay(step)];
  const rounding = formOf({ range: { min: offset + 1n - (1n << BigInt(step.shift)), max: offset } });
  return inputs
    .flatMap((input, i) => weights[i].map((weight, delay) => scaleForm(builder.formOf(input), BigInt(weight), delay)))
    .reduce(addForms, rounding);
}

/** A step's w, which has its guard bits. */
function lowerFilter(builder: NetlistBuilder, prefix: string, step: PlannedStep, inputs: readonly Value[]): Value {
  const lowering = new GraphLowering(builder, prefix, step.graph, inputs.length);
  lowering.values.push(...inputs);
  if (!isRecursive(step))
    return roundedSum(builder, `${prefix}_${step.guardBits ? 'w' : 'change'}`, step, lowering.finish());
  // Whatever does not need w is pipelined ahead of the loop.
  lowering.build();
  const form = loopForm(driveOf(builder, step, inputs), denominatorOf(step));
  return builder.loop(`${prefix}_w`, form, lowering.awaited(), (previous) => {
    lowering.values[inputs.length] = previous;
    return builder.roundUnnegated(`${prefix}_next`, lowering.finish(), step.offset, step.shift);
  });
}

/** Adds one lifting step to the datapath, and returns its target afterwards. */
export function lowerStep(builder: NetlistBuilder, step: PlannedStep, channels: readonly Channel[]): Channel {
  const prefix = `step${step.number}`;
  const target = channels[step.target];
  const names = channels.map(({ name }) => name);
  builder.section(`Step ${step.number}${step.undoes ? ', undone' : ''}`, ...describeStep(step, names));

  const { guardBits = 0 } = step;
  const arrivals = step.reads.map((read) => channels[read.source].lag + reach(read));
  const sumLag = Math.max(...arrivals);
  const inputs = step.reads.map(({ source }, i) => {
    const { value } = channels[source];
    return { ...delayed(value, sumLag - arrivals[i]), shift: value.shift + guardBits };
  });
  const w = lowerFilter(builder, prefix, step, inputs);
  const change = builder.round(`${prefix}_change`, w, Math.floor(2 ** guardBits / 2), guardBits);
  const { min, max } = builder.rangeOf(change);
  if (min === 0n && max === 0n) {
    builder.remark('At these widths the change is always zero, so the step needs no logic.');
    return target;
  }

  const lag = Math.max(target.lag, sumLag);
  const signed = { ...delayed(change, lag - sumLag), negative: change.negative !== step.sign < 0 };
  return {
    ...target,
    lag,
    value: builder.add(`${prefix}_${target.name}`, delayed(target.value, lag - target.lag), signed),
  };
}
