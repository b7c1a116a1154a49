import { evaluateGraph, fractionBits, type AdderGraph, type Term } from '../adders/graph.js';
import { reach, type Step } from '../ladder/ladder.js';
import { exponentOf } from '../math/integers.js';
import { commonFactor, delayed, type NetlistBuilder, type Value } from './builder.js';
import { describeScale, describeStep, describeTaps } from './notes.js';

/** A channel inside a core: in beat j, `value` is its sample j − lag. */
export interface Channel {
  readonly name: string;
  readonly value: Value;
  readonly lag: number;
}

export type PlannedStep = Step & { readonly graph: AdderGraph; readonly number: number; readonly undoes?: boolean };

function lowerGraph(builder: NetlistBuilder, prefix: string, graph: AdderGraph, inputs: readonly Value[]): Value {
  const weights = evaluateGraph(graph);
  if (!weights) throw new Error(`the adder graph of ${prefix} is malformed`);
  const nodes = [...inputs];
  const scaled = ({ node, scale, delay }: Term, raise: number): Value => ({
    word: nodes[node].word,
    shift: nodes[node].shift + exponentOf(scale) + raise,
    negative: nodes[node].negative !== scale < 0,
    delay: nodes[node].delay + delay,
  });
  let parts = 0;
  for (const terms of graph.adders) {
    const excess = fractionBits(terms);
    const [a, b] = terms.map((term) => scaled(term, excess));
    // Names and notes must tell what the word holds, which is the node without the factor that stays outside.
    const { shift, negative } = commonFactor(a, b);
    const factor = (negative ? -1n : 1n) << BigInt(Math.max(0, shift - excess));
    const taps = weights[nodes.length].flatMap((row) => row.weights.map((weight) => weight / factor).reverse());
    const isProduct = taps.length === 1;
    const name = isProduct
      ? `x${taps[0] < 0n ? `_minus${-taps[0]}` : taps[0]}`
      : nodes.length === graph.output.node
        ? 'sum'
        : `part${++parts}`;
    const dropped = Math.max(0, excess - shift);
    const note = isProduct ? undefined : describeTaps(taps.map((tap) => tap << BigInt(dropped)));
    const total = builder.add(`${prefix}_${name}${dropped > 0 ? '_wide' : ''}`, a, b, note);
    nodes.push(builder.divideExactly(`${prefix}_${name}`, total, excess));
  }
  const excess = fractionBits([graph.output]);
  return builder.divideExactly(`${prefix}_sum`, scaled(graph.output, excess), excess);
}

/** Adds one lifting step to the datapath, and returns its target afterwards. */
export function lowerStep(builder: NetlistBuilder, step: PlannedStep, channels: readonly Channel[]): Channel {
  const prefix = `step${step.number}`;
  const target = channels[step.target];
  const names = channels.map(({ name }) => name);
  builder.section(`Step ${step.number}${step.undoes ? ', undone' : ''}`, ...describeStep(step, names));

  const arrivals = step.reads.map((read) => channels[read.source].lag + reach(read));
  const sumLag = Math.max(...arrivals);
  const inputs = step.reads.map((read, i) => delayed(channels[read.source].value, sumLag - arrivals[i]));
  const sum = lowerGraph(builder, prefix, step.graph, inputs);
  const change = builder.round(`${prefix}_change`, sum, step.offset, step.shift);
  const { min, max } = builder.rangeOf(change);
  if (min === 0n && max === 0n) {
    builder.remark('At these widths the change is always zero, so the step needs no logic.');
    return target;
  }
  if (sum.negative || sum.shift > 0) builder.remark(describeScale(sum));

  const lag = Math.max(target.lag, sumLag);
  const signed = { ...delayed(change, lag - sumLag), negative: change.negative !== step.sign < 0 };
  return {
    ...target,
    lag,
    value: builder.add(`${prefix}_${target.name}`, delayed(target.value, lag - target.lag), signed),
  };
}
