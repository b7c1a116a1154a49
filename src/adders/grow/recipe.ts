import { oddPart } from '../../math/integers.js';
import type { MultiplierBlock } from '../block/index.js';
import { GraphBuilder, moved } from '../graph-builder.js';
import type { AdderGraph, Term } from '../graph.js';
import { INPUT, join, keyOf, mirrored, partsOf, patternsIn, type Copy, type Pattern } from './pattern.js';

/** The taps to be formed. Symmetric ones are given by their older half, and each copy is added mirrored too. */
export interface Layout {
  readonly size: number;
  readonly symmetric: boolean;
}

/** Taps as a sum of copies. */
export type Recipe = readonly Copy[];

/** The tap that a position stands for: beyond the middle of symmetric taps, its mirror image. */
export const folded = ({ size }: Layout, position: number): number =>
  position < size ? position : 2 * size - 1 - position;

export function tapsOf(layout: Layout, recipe: Recipe): number[] {
  const taps = Array<number>(layout.size).fill(0);
  for (const { pattern, scale, at } of recipe) {
    pattern.offsets.forEach((offset, k) => (taps[folded(layout, at + offset)] += scale * pattern.weights[k]));
  }
  return taps;
}

function withMirrors({ size, symmetric }: Layout, recipe: Recipe): Recipe {
  if (!symmetric) return recipe;
  return recipe.flatMap((copy) => {
    const twin = mirrored(copy, 2 * size - 1);
    const isOwnTwin = twin.at === copy.at && copy.pattern.parity === 1;
    return isOwnTwin ? [{ ...copy, scale: 2 * copy.scale }] : [copy, twin];
  });
}

/** The graph of a recipe that is not empty, times `unit`, with delays counted from its newest copy. */
export function graphOf(layout: Layout, recipe: Recipe, unit: number): AdderGraph {
  const builder = new GraphBuilder();
  const built = new Map([[keyOf(INPUT), builder.input()]]);
  const termOf = ({ pattern, scale, at }: Copy, newest: number): Term =>
    moved(built.get(keyOf(pattern)) as Term, scale, newest - at - pattern.span);
  const copies = withMirrors(layout, recipe);
  for (const pattern of patternsIn(copies.map((copy) => copy.pattern))) {
    const parts = partsOf({ pattern, scale: 1, at: 0 });
    const divisor = 1 / Math.min(1, ...parts.map(({ scale }) => Math.abs(scale)));
    const [a, b] = parts.map((part) => moved(termOf(part, pattern.span), divisor));
    built.set(keyOf(pattern), builder.add(a, b, Math.log2(divisor)));
  }
  const newest = Math.max(...copies.map(({ pattern, at }) => at + pattern.span));
  return builder.finish(builder.sum(copies.map((copy) => moved(termOf(copy, newest), unit))));
}

/** The transposed form: each whole tap, over `unit`, is a copy of one of the block's constants. */
export function blockRecipe(taps: readonly number[], unit: number, { nodes }: MultiplierBlock): Recipe {
  const constants = new Map([[1, INPUT]]);
  const copyOf = (value: number, at = 0): Copy => ({
    pattern: constants.get(oddPart(value)) as Pattern,
    scale: value / oddPart(value),
    at,
  });
  for (const { value, left, right, subtract } of nodes) {
    const second = copyOf((subtract ? -1 : 1) * right.value * 2 ** right.shift);
    constants.set(value, (join(copyOf(left.value * 2 ** left.shift), second) as Copy).pattern);
  }
  return taps.flatMap((tap, at) => (tap === 0 ? [] : [{ ...copyOf(tap, at), scale: tap / oddPart(tap) / unit }]));
}

/** The same sum with every pattern that is used only once taken apart, so that its copies can pair up anew. */
export function loosened(recipe: Recipe): Recipe {
  const uses = new Map<string, number>();
  const inner = patternsIn(recipe.map((copy) => copy.pattern)).flatMap((pattern) => pattern.parts ?? []);
  for (const { pattern } of [...recipe, ...inner]) uses.set(keyOf(pattern), (uses.get(keyOf(pattern)) ?? 0) + 1);
  const open = (copy: Copy): Copy[] =>
    copy.pattern.parts && uses.get(keyOf(copy.pattern)) === 1 ? partsOf(copy).flatMap(open) : [copy];
  return recipe.flatMap(open);
}
