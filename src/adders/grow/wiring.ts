// The adders of a recipe.
import { moved, type AdderGraphBuilder } from '../graph-builder.js';
import type { Term } from '../graph.js';
import { INPUT, patternKey, mirroredCopy, partsOf, patternsIn, type Copy, type Pattern } from './pattern.js';
import { RUN_SPACING, type WeightRuns, type Recipe } from './recipe.js';

/** All the copies that a recipe stands for. */
export function withMirrors({ tapAt, symmetric }: WeightRuns, recipe: Recipe): Recipe {
  if (!symmetric) return recipe;
  return recipe.flatMap((copy) => {
    const twin = mirroredCopy(copy, tapAt.length - 1);
    const isOwnTwin = twin.at === copy.at && copy.pattern.parity === 1;
    return isOwnTwin ? [{ ...copy, scale: 2 * copy.scale }] : [copy, twin];
  });
}

export const runOf = ({ at }: Copy): number => Math.floor(at / RUN_SPACING);

export const endOf = ({ at, pattern }: Copy): number => at + pattern.span;

/** One run's copies, patterns first, with `source` as the sample at the position `newest`. */
export function patternsThenSum(builder: AdderGraphBuilder, copies: Recipe, source: Term, newest: number): Term {
  const built = new Map([[patternKey(INPUT), source]]);
  const termOf = (copy: Copy, end: number): Term =>
    moved(built.get(patternKey(copy.pattern)) as Term, copy.scale, end - endOf(copy));
  for (const pattern of patternsIn(copies.map((copy) => copy.pattern))) {
    const parts = partsOf({ pattern, scale: 1, at: 0 });
    const divisor = 1 / Math.min(1, ...parts.map(({ scale }) => Math.abs(scale)));
    const [a, b] = parts.map((part) => moved(termOf(part, pattern.span), divisor));
    built.set(patternKey(pattern), builder.add(a, b, Math.log2(divisor)));
  }
  return builder.sum(copies.map((copy) => termOf(copy, newest)));
}

/**
 * The transpose of that graph, in which the runs may weigh different signals and still share their patterns. Each pattern
 * is applied once, to the sum of all that it is to weigh. `sampleAt` gives the sample at a copy's newest position.
 */
export function sumsThenPatterns(builder: AdderGraphBuilder, copies: Recipe, sampleAt: (copy: Copy) => Term): Term {
  const owed = new Map<string, Term[]>();
  const owe = ({ pattern, scale }: Copy, term: Term, delay: number): void =>
    void owed.set(patternKey(pattern), [...(owed.get(patternKey(pattern)) ?? []), moved(term, scale, delay)]);
  const totalFor = (pattern: Pattern): Term => builder.sum(owed.get(patternKey(pattern)) as Term[]);
  for (const copy of copies) owe(copy, sampleAt(copy), 0);
  for (const pattern of patternsIn(copies.map((copy) => copy.pattern)).reverse()) {
    if (!owed.has(patternKey(pattern))) continue;
    const total = totalFor(pattern);
    for (const part of pattern.parts ?? []) owe(part, total, pattern.span - endOf(part));
  }
  return totalFor(INPUT);
}
