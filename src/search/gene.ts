import { graphDepth, graphGrowth } from '../adders/graph.js';
import type { Copy } from '../adders/grow/pattern.js';
import { graphOf, tapsOf, type Layout, type Recipe } from '../adders/grow/recipe.js';
import { freeCount, stepOf, type StepShape } from '../families/skeleton.js';
import { reach, type Ladder, type Step } from '../ladder/ladder.js';
import { sum } from '../math/integers.js';

/** One step with integer taps and its adder graph. */
export interface Gene {
  readonly step: Step;
  /** Positions count from the target's own, so that a gene can move between steps of different lengths. */
  readonly recipe: Recipe;
  /** The lifting addition included. */
  readonly adders: number;
  readonly depth: number;
  /** Bits beyond the source's width, over all adders. */
  readonly growth: number;
  /** Equal for equal taps. */
  readonly key: string;
}

/** A gene for each step of a ladder. */
export type Genome = readonly Gene[];

export const layoutOf = (shape: StepShape): Layout => ({ size: freeCount(shape), symmetric: shape.symmetric });

const movedBy = (recipe: Recipe, places: number): Copy[] =>
  recipe.map(({ pattern, scale, at }) => ({ pattern, scale, at: at + places }));

/** The fewest fraction bits that hold these taps. */
export function shiftOf(taps: readonly number[]): number {
  let shift = 0;
  while (!taps.every((tap) => Number.isInteger(tap * 2 ** shift))) shift++;
  return shift;
}

/** Undefined if the recipe's newest tap cancels, since its graph would then look further ahead than its step. */
export function geneOf(shape: StepShape, recipe: Recipe): Gene | undefined {
  const layout = layoutOf(shape);
  const taps = tapsOf(layout, recipe);
  const shift = shiftOf(taps);
  const step = stepOf(
    shape,
    taps.map((tap) => tap * 2 ** shift),
    shift,
  );
  const key = `${step.reads[0].first} ${step.reads[0].taps.join()} ${shift}`;
  if (taps.every((tap) => tap === 0)) return { step, recipe: [], adders: 0, depth: 0, growth: 0, key };
  const ends = recipe.map(({ pattern, at }) =>
    Math.max(at + pattern.span, shape.symmetric ? shape.length - 1 - at : 0),
  );
  if (shape.first + Math.max(...ends) !== reach(step.reads[0])) return undefined;
  const graph = graphOf(layout, recipe, 2 ** shift);
  const figures = { adders: graph.adders.length + 1, depth: graphDepth(graph), growth: graphGrowth(graph) };
  return { step: { ...step, graph }, recipe: movedBy(recipe, shape.first), ...figures, key };
}

/** The gene's copies that lie within the shape, placed for its layout. */
export const recipeIn = (shape: StepShape, { recipe }: Gene): Recipe =>
  movedBy(recipe, -shape.first).filter(({ pattern, at }) => at >= 0 && at + pattern.span < shape.length);

/** The gene's free taps as real numbers; undefined if it is too long for the shape. */
export function tapsIn(shape: StepShape, { step, adders }: Gene): number[] | undefined {
  const [{ first, taps }, unit] = [step.reads[0], 2 ** -step.shift];
  if (adders > 0 && (first < shape.first || first + taps.length > shape.first + shape.length)) return undefined;
  const free: number[] = [];
  for (let k = 0; k < freeCount(shape); k++) free.push((taps[shape.first + k - first] ?? 0) * unit);
  return free;
}

export const addersOf = (genes: readonly (Gene | undefined)[]): number => sum(genes.map((gene) => gene?.adders ?? 0));

export const ladderOf = (genome: Genome): Ladder => ({
  channels: 2,
  preShift: 0,
  steps: genome.map(({ step }) => step),
});

export const genomeKey = (genome: Genome): string => genome.map(({ key }) => key).join('|');

/** Fewer adders first, then fewer adder bits, then less depth. */
export function byCost(a: Genome, b: Genome): number {
  const growth = (genome: Genome): number => sum(genome.map((gene) => gene.growth));
  const depth = (genome: Genome): number => Math.max(...genome.map((gene) => gene.depth));
  return addersOf(a) - addersOf(b) || growth(a) - growth(b) || depth(a) - depth(b);
}
