import { oddPart, span } from '../../math/integers.js';
import type { MultiplierBlock } from '../block/index.js';
import { INPUT, join, patternKey, partsOf, patternsIn, type Copy, type Pattern } from './pattern.js';

/**
 * The weights to be formed, in runs: neighbours in a run weigh neighbouring samples of one signal. Symmetric taps are one
 * run, given by their older half, and each copy is added mirrored too.
 */
export interface WeightRuns {
  readonly runs: readonly number[];
  readonly symmetric: boolean;
  /** For each weight its position, and for each position its weight, or -1. */
  readonly positions: readonly number[];
  readonly tapAt: Int32Array;
}

/** Run r begins at r times this, so that no pattern can reach from one run into the next. */
export const RUN_SPACING = 512;

export function layoutOfRuns(runs: readonly number[], symmetric = false): WeightRuns {
  const positions = runs.flatMap((length, run) => span(0, length - 1).map((k) => run * RUN_SPACING + k));
  const size = positions.length;
  const tapAt = new Int32Array(symmetric ? 2 * size : positions[size - 1] + 1).fill(-1);
  positions.forEach((position, tap) => (tapAt[position] = tapAt[symmetric ? 2 * size - 1 - tap : position] = tap));
  return { runs, symmetric, positions, tapAt };
}

/** Taps as a sum of copies. */
export type Recipe = readonly Copy[];

export function tapsOf(layout: WeightRuns, recipe: Recipe): number[] {
  const taps = Array<number>(layout.positions.length).fill(0);
  for (const { pattern, scale, at } of recipe) {
    pattern.offsets.forEach((offset, k) => (taps[layout.tapAt[at + offset]] += scale * pattern.weights[k]));
  }
  return taps;
}

/** The transposed form: each whole tap, over `unit`, is a copy of one of the block's constants. */
export function blockRecipe(
  { positions }: WeightRuns,
  taps: readonly number[],
  unit: number,
  { nodes }: MultiplierBlock,
): Recipe {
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
  return taps.flatMap((tap, at) =>
    tap === 0 ? [] : [{ ...copyOf(tap, positions[at]), scale: tap / oddPart(tap) / unit }],
  );
}

/** The same sum with every pattern that is used only once taken apart, so that its copies can pair up anew. */
export function loosened(recipe: Recipe): Recipe {
  const uses = new Map<string, number>();
  const inner = patternsIn(recipe.map((copy) => copy.pattern)).flatMap((pattern) => pattern.parts ?? []);
  for (const { pattern } of [...recipe, ...inner])
    uses.set(patternKey(pattern), (uses.get(patternKey(pattern)) ?? 0) + 1);
  const open = (copy: Copy): Copy[] =>
    copy.pattern.parts && uses.get(patternKey(copy.pattern)) === 1 ? partsOf(copy).flatMap(open) : [copy];
  return recipe.flatMap(open);
}
