import { graphDepth, graphGrowth } from '../adders/graph.js';
import { tapsOf, type Recipe } from '../adders/grow/recipe.js';
import { endOf, runOf } from '../adders/grow/wiring.js';
import { freeTapCount, isDamped, stepWithCoefficients, type StepShape } from '../families/ladder-shape.js';
import { isIdle, type Ladder, type Step } from '../ladder/ladder.js';
import { sum } from '../math/integers.js';
import { layoutOf, stepGraph } from './step-graph.js';

/** One step with integer coefficients and its adder graph. */
export interface Gene {
  readonly step: Step;
  /** The shape that it was made for, with its free coefficients and their recipe there. */
  readonly shape: StepShape;
  readonly free: readonly number[];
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

/** Undefined if the recipe gives no sound step. */
export function geneOf(shape: StepShape, recipe: Recipe): Gene | undefined {
  const free = tapsOf(layoutOf(shape), recipe);
  const step = stepWithCoefficients(shape, free);
  const key = `${step.reads[0].first} ${step.reads[0].taps.join()} ${step.feedback?.join()} ${step.shift}`;
  if (!isDamped(shape, free)) return undefined;
  if (isIdle(step))
    return step.feedback ? undefined : { step, shape, free, recipe: [], adders: 0, depth: 0, growth: 0, key };
  const graph = stepGraph(shape, recipe, step);
  if (!graph) return undefined;
  const figures = { adders: graph.adders.length + 1, depth: graphDepth(graph), growth: graphGrowth(graph) };
  return { step: { ...step, graph }, shape, free, recipe, ...figures, key };
}

// The shapes of one step in a plan differ only in where their taps begin and end, or in an allpass's order.

/** The gene's copies that lie within the shape, placed for its layout. */
export function recipeIn(shape: StepShape, { recipe, shape: own }: Gene): Recipe {
  if (shape.form === 'allpass') return shape.poles === own.poles ? recipe : [];
  return recipe.flatMap((copy) => {
    if (runOf(copy) > 0) return [copy];
    const placed = { pattern: copy.pattern, scale: copy.scale, at: copy.at + own.first - shape.first };
    return placed.at >= 0 && endOf(placed) < shape.length ? [placed] : [];
  });
}

/** The gene's free coefficients in this shape; undefined if it does not fit. */
export function tapsIn(shape: StepShape, { free, shape: own }: Gene): number[] | undefined {
  if (shape.poles !== own.poles) return undefined;
  const count = freeTapCount(shape);
  const ownCount = freeTapCount(own);
  const taps = Array<number>(count).fill(0);
  for (let k = 0, at = own.first - shape.first; k < ownCount; k++, at++) {
    if (at >= 0 && at < count) taps[at] = free[k];
    else if (free[k] !== 0) return undefined;
  }
  return shape.poles > 0 ? taps.concat(free.slice(ownCount)) : taps;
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
