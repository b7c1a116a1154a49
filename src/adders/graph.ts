import { exponentOf } from '../math/integers.js';
import { add, equals, laurent, ONE, scale, ZERO, type Laurent } from '../math/laurent.js';

/** A node's value `delay` samples ago, times `scale`, which is plus or minus a power of two. */
export interface Term {
  readonly node: number;
  readonly scale: number;
  readonly delay: number;
}

export type Adder = readonly [Term, Term];

/**
 * Adders, shifts and delays that form a weighted sum of delayed inputs. The first `inputs` nodes are the inputs, and
 * each adder is the next node. A scale may be a fraction where the adder's sum is a whole number for every input.
 */
export interface AdderGraph {
  readonly inputs: number;
  readonly adders: readonly Adder[];
  readonly output: Term;
}

/** For each input, its weights by delay. */
export type Weights = readonly Laurent[];

/** Bits by which a sum of these terms is shifted right. */
export const fractionBits = (terms: readonly Term[]): number =>
  Math.max(0, ...terms.map((term) => -exponentOf(term.scale)));

function sumOf(terms: readonly Term[], nodes: readonly Weights[]): Weights | undefined {
  const isSound = ({ node, scale: factor, delay }: Term): boolean =>
    node < nodes.length && delay >= 0 && Math.abs(factor) === 2 ** exponentOf(factor) && factor !== 0;
  if (!terms.every(isSound)) return undefined;
  const unit = 2 ** fractionBits(terms);
  const totals = nodes[0].map((_, input) =>
    terms.reduce(
      (total, term) => add(total, scale(nodes[term.node][input], BigInt(term.scale * unit), term.delay)),
      ZERO,
    ),
  );
  if (totals.some(({ weights }) => weights.some((weight) => weight % BigInt(unit) !== 0n))) return undefined;
  return totals.map(({ low, weights }) => ({ low, weights: weights.map((weight) => weight / BigInt(unit)) }));
}

/** What each node computes, and last the output; undefined if the graph is malformed or would need rounding. */
export function evaluateGraph({ inputs, adders, output }: AdderGraph): Weights[] | undefined {
  const nodes: Weights[] = Array.from({ length: inputs }, (_, i) =>
    Array.from({ length: inputs }, (_, j) => (i === j ? ONE : ZERO)),
  );
  for (const terms of [...adders, [output]]) {
    const weights = sumOf(terms, nodes);
    if (!weights) return undefined;
    nodes.push(weights);
  }
  return nodes;
}

/** Whether the graph weighs input i, delayed by d, with wanted[i][d]. */
export function graphComputes(graph: AdderGraph, wanted: readonly (readonly number[])[]): boolean {
  const got = graph.inputs === wanted.length ? evaluateGraph(graph)?.at(-1) : undefined;
  return got !== undefined && wanted.every((weights, i) => equals(got[i], laurent(0, weights.map(BigInt))));
}

/** The most adders in a row with no delay between them. */
export function graphDepth({ inputs, adders }: AdderGraph): number {
  const depths = Array<number>(inputs).fill(0);
  for (const terms of adders) depths.push(1 + Math.max(...terms.map((t) => (t.delay > 0 ? 0 : depths[t.node]))));
  return Math.max(...depths);
}

/** The bits that all adders have beyond the input's width, for comparing graphs with equally many adders. */
export function graphGrowth(graph: AdderGraph): number {
  const gain = (node: Weights): number =>
    node.reduce((total, { weights }) => weights.reduce((s, w) => s + Math.abs(Number(w)), total), 0);
  const nodes = evaluateGraph(graph)?.slice(graph.inputs, -1) ?? [];
  return nodes.reduce((bits, node) => bits + Math.ceil(Math.log2(Math.max(1, gain(node)))), 0);
}
