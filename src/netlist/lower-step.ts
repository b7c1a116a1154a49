import { evaluateGraph, fractionBits, type AdderGraph, type Term, type Weights } from '../adders/graph.js';
import { reach, type Step } from '../ladder/ladder.js';
import { exponentOf } from '../math/integers.js';
import { delayed, type NetlistBuilder, type Value } from './builder.js';

/** A channel inside a core: in beat j, `value` is its sample j − lag. */
export interface Channel {
  readonly name: string;
  readonly value: Value;
  readonly lag: number;
}

export type PlannedStep = Step & { readonly graph: AdderGraph; readonly number: number };

const index = (offset: number): string => (offset === 0 ? 'n' : offset > 0 ? `n+${offset}` : `n${offset}`);

function describe(step: PlannedStep, channels: readonly Channel[]): string[] {
  const total = step.offset > 0 ? `(${step.offset} + sum)` : 'sum';
  const change = step.shift > 0 ? `${total} >> ${step.shift}` : total;
  return [
    `${channels[step.target].name}[n] ${step.sign > 0 ? '+' : '-'}= ${change}, where sum weighs`,
    ...step.reads.map(({ source, first, taps }) => {
      const ends = [...new Set([first, first + taps.length - 1])].map((at) => `${channels[source].name}[${index(at)}]`);
      return `${ends.join(' to ')} by ${taps.join(', ')}`;
    }),
  ];
}

/** A product is named for its constant; a sum over several beats gets a number, and its weights as a note. */
function label(weights: Weights, nextSum: () => string): { name: string; note?: string } {
  const taps = weights.flatMap((row) => row.weights);
  if (taps.length === 1) return { name: `x${taps[0] < 0n ? -taps[0] : taps[0]}` };
  return { name: nextSum(), note: taps.length <= 6 ? `taps ${taps.toReversed().join(', ')}` : undefined };
}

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
    const { name, note } = label(weights[nodes.length], () =>
      nodes.length === graph.output.node ? 'sum' : `part${++parts}`,
    );
    const excess = fractionBits(terms);
    const wide = `${prefix}_${name}${excess > 0 ? '_wide' : ''}`;
    const total = builder.add(wide, scaled(terms[0], excess), scaled(terms[1], excess), note);
    nodes.push(builder.divideExactly(`${prefix}_${name}`, total, excess));
  }
  const excess = fractionBits([graph.output]);
  return builder.divideExactly(`${prefix}_sum`, scaled(graph.output, excess), excess);
}

/** Adds one lifting step to the datapath, and returns its target afterwards. */
export function lowerStep(builder: NetlistBuilder, step: PlannedStep, channels: readonly Channel[]): Channel {
  const prefix = `step${step.number}`;
  const target = channels[step.target];
  builder.section(`Step ${step.number}`, ...describe(step, channels));

  const arrivals = step.reads.map((read) => channels[read.source].lag + reach(read));
  const sumLag = Math.max(...arrivals);
  const inputs = step.reads.map((read, i) => delayed(channels[read.source].value, sumLag - arrivals[i]));
  const change = builder.round(
    `${prefix}_change`,
    lowerGraph(builder, prefix, step.graph, inputs),
    step.offset,
    step.shift,
  );
  const { min, max } = builder.rangeOf(change);
  if (min === 0n && max === 0n) return target;

  const lag = Math.max(target.lag, sumLag);
  const signed = { ...delayed(change, lag - sumLag), negative: change.negative !== step.sign < 0 };
  return {
    ...target,
    lag,
    value: builder.add(`${prefix}_${target.name}`, delayed(target.value, lag - target.lag), signed),
  };
}
