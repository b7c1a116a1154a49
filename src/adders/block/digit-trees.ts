import { leastDepth, oddPartOfPositive, csdDigits } from './arithmetic.js';
import type { Problem } from './problem.js';

/** The depth of a value that is already built; anything above the depth limit otherwise. */
export type DepthOf = (value: number) => number;

interface Tree {
  readonly value: number;
  readonly depth: number;
  readonly adders: number;
  readonly halves: readonly Tree[];
}

/**
 * The new nodes of the cheapest tree over runs of a value's signed digits, where runs that are already built are free.
 * It succeeds at any depth from the value's least depth up.
 */
export function digitTree(value: number, maxDepth: number, depthOf: DepthOf): { value: number; depth: number }[] {
  const digits = csdDigits(value);
  const partialSums = [0];
  digits.forEach((digit, index) => partialSums.push(partialSums[index] + digit));
  const known = new Map<number, Tree>();

  const cheapest = (from: number, to: number, allowed: number): Tree => {
    const key = (Math.min(allowed, 63) * 32 + from) * 32 + to;
    let best = known.get(key);
    if (best) return best;
    const run = oddPartOfPositive(Math.abs(partialSums[to] - partialSums[from]));
    const builtAt = run === 1 ? 0 : depthOf(run);
    const free = builtAt <= Math.min(allowed, 2 ** 16);
    best = { value: run, depth: builtAt, adders: free ? 0 : Infinity, halves: [] };
    const widest = 2 ** (allowed - 1);
    for (let cut = Math.max(from + 1, to - widest); !free && cut < to && cut - from <= widest; cut++) {
      const low = cheapest(from, cut, allowed - 1);
      const high = cheapest(cut, to, allowed - 1);
      const adders = 1 + low.adders + (low.value === high.value ? 0 : high.adders);
      const depth = 1 + Math.max(low.depth, high.depth);
      // Balanced trees leave short runs behind, which later constants are likelier to share.
      if (adders < best.adders || (adders === best.adders && depth < best.depth)) {
        best = { value: run, depth, adders, halves: [low, high] };
      }
    }
    known.set(key, best);
    return best;
  };

  const newNodes = (tree: Tree): Tree[] => (tree.adders === 0 ? [] : [...tree.halves.flatMap(newNodes), tree]);
  return newNodes(cheapest(0, digits.length, Math.min(maxDepth, leastDepth(value) + 3)));
}

/** Extras from one digit tree after another: the fallback, in time proportional to the number of targets. */
export function digitTreeExtras({ targets, maxDepth }: Problem): number[] {
  const depths = new Map<number, number>();
  const depthOf = (value: number): number => depths.get(value) ?? Infinity;
  for (const target of targets) {
    for (const { value, depth } of digitTree(target, maxDepth, depthOf)) {
      depths.set(value, Math.min(depth, depthOf(value)));
    }
  }
  for (const target of targets) depths.delete(target);
  return [...depths.keys()];
}
