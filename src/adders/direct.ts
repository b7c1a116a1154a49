import { oddPart } from '../math/integers.js';
import { multiplierBlock, type BlockOptions } from './block/index.js';
import { AdderGraphBuilder, moved } from './graph-builder.js';
import type { AdderGraph, Term } from './graph.js';

/** A term, and the adders in a row that lead to it. */
interface Summand {
  readonly term: Term;
  readonly depth: number;
}

/** Adds the shallowest two again and again, which gives the least depth. */
function shallowSum(builder: AdderGraphBuilder, summands: readonly Summand[]): Summand {
  const left = [...summands];
  while (left.length > 1) {
    const [a, b] = left.sort((x, y) => x.depth - y.depth).splice(0, 2);
    left.push({ term: builder.add(a.term, b.term), depth: 1 + Math.max(a.depth, b.depth) });
  }
  return left[0];
}

/**
 * The direct form: one multiplier block for the weights of all inputs, run backwards. Samples with the same constant
 * are added before it is applied, so an allpass pays once for each of its constants. Weights are as for transposedGraph.
 */
export function directGraph(weights: readonly (readonly number[])[], options: BlockOptions): AdderGraph {
  const builder = new AdderGraphBuilder(weights.length);
  const waiting = new Map<number, Summand[]>();
  const weigh = (constant: number, summand: Summand): void =>
    void waiting.set(constant, [...(waiting.get(constant) ?? []), summand]);
  weights.forEach((row, input) =>
    row.forEach((weight, delay) => {
      if (weight === 0) return;
      weigh(oddPart(weight), { term: moved(builder.input(input), weight / oddPart(weight), delay), depth: 0 });
    }),
  );
  for (const { value, left, right, subtract, rightShift } of multiplierBlock(
    weights.flat(),
    options,
  ).nodes.toReversed()) {
    const { term, depth } = shallowSum(builder, waiting.get(value) ?? []);
    weigh(left.value, { term: moved(term, 2 ** (left.shift - rightShift)), depth });
    weigh(right.value, { term: moved(term, (subtract ? -1 : 1) * 2 ** (right.shift - rightShift)), depth });
  }
  return builder.finish(shallowSum(builder, waiting.get(1) ?? []).term);
}

/** A graph of one input, run backwards: the same taps from as many adders, with a transposed chain made direct. */
export function reversedGraph({ adders, output }: AdderGraph): AdderGraph {
  const builder = new AdderGraphBuilder();
  const waiting = Array.from({ length: adders.length + 1 }, (): Summand[] => []);
  waiting[output.node].push({ term: moved(builder.input(), output.scale, output.delay), depth: 0 });
  for (let node = adders.length; node > 0; node--) {
    if (waiting[node].length === 0) continue;
    const { term, depth } = shallowSum(builder, waiting[node]);
    for (const { node: from, scale, delay } of adders[node - 1])
      waiting[from].push({ term: moved(term, scale, delay), depth });
  }
  return builder.finish(shallowSum(builder, waiting[0]).term);
}
