// A graph whose delays are all moved to its inputs, by building a node again for each age at which it is read.
import type { AdderGraph } from './graph.js';

/** For each node, the ages at which the output reads it, youngest first. */
export function unrolled({ inputs, adders, output }: AdderGraph): number[][] {
  const ages = Array.from({ length: inputs + adders.length }, () => new Set<number>());
  ages[output.node].add(output.delay);
  for (let i = adders.length - 1; i >= 0; i--) {
    for (const age of ages[inputs + i]) for (const { node, delay } of adders[i]) ages[node].add(age + delay);
  }
  return ages.map((set) => [...set].sort((a, b) => a - b));
}

export const unrolledAdders = (graph: AdderGraph): number => unrolled(graph).slice(graph.inputs).flat().length;

export function unrolledDepth({ inputs, adders, output }: AdderGraph): number {
  const depths = Array<number>(inputs).fill(0);
  for (const [a, b] of adders) depths.push(1 + Math.max(depths[a.node], depths[b.node]));
  return depths[output.node];
}
