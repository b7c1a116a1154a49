// The adder graph of a step, from its shape and the recipe of its free coefficients.
import { multiplierBlock, type MultiplierBlock } from '../adders/block/index.js';
import { AdderGraphBuilder, moved } from '../adders/graph-builder.js';
import type { AdderGraph, Term } from '../adders/graph.js';
import { layoutOfRuns, RUN_SPACING, type WeightRuns, type Recipe } from '../adders/grow/recipe.js';
import { endOf, patternsThenSum, runOf, sumsThenPatterns, withMirrors } from '../adders/grow/wiring.js';
import { freeTapCount, shiftOf, type StepShape } from '../families/ladder-shape.js';
import { isRecursive, reach, type Step } from '../ladder/ladder.js';

const layouts = new WeakMap<StepShape, WeightRuns>();
const factorBlocks = new Map<number, MultiplierBlock>();

/** Each of an allpass's coefficients weighs a difference of its own, and so is a run of its own. */
export function layoutOf(shape: StepShape): WeightRuns {
  const runs = shape.form === 'allpass' ? Array<number>(shape.poles).fill(1) : [freeTapCount(shape), shape.poles];
  const layout = layouts.get(shape) ?? layoutOfRuns(runs, shape.form === 'symmetric');
  layouts.set(shape, layout);
  return layout;
}

function blockFor(factor: number): MultiplierBlock {
  const block = factorBlocks.get(factor) ?? multiplierBlock([factor * 2 ** shiftOf([factor])], { effort: 'heuristic' });
  factorBlocks.set(factor, block);
  return block;
}

/** The adders that a step takes beside those of its recipe: its factor's, and an allpass's differences. */
export const addersOfShape = ({ form, length, factor }: StepShape): number =>
  blockFor(factor).adders + (form === 'allpass' ? length : 0);

/** Undefined if the newest tap or all the feedback cancels, since the graph would then read what its step does not. */
export function stepGraph(shape: StepShape, recipe: Recipe, step: Step): AdderGraph | undefined {
  const copies = withMirrors(layoutOf(shape), recipe);
  const newest = reach(step.reads[0]) - shape.first;
  const isFeedback = copies.map((copy) => shape.form === 'allpass' || runOf(copy) > 0);
  if (isFeedback.includes(true) !== isRecursive(step)) return undefined;
  if (
    copies.some(
      (copy, i) => (shape.form === 'allpass' ? shape.poles - runOf(copy) : isFeedback[i] ? 0 : endOf(copy)) > newest,
    )
  )
    return undefined;

  const builder = new AdderGraphBuilder(isRecursive(step) ? 2 : 1);
  const bits = shiftOf([shape.factor]);
  const timesFactor = (term: Term): Term =>
    moved(builder.block(term, blockFor(shape.factor))(shape.factor * 2 ** bits), 2 ** -bits);
  const finish = (total: Term): AdderGraph => builder.finish(moved(total, 2 ** step.shift));
  // Applied last, the factor widens no other word.
  if (!isRecursive(step) && shape.form !== 'allpass')
    return finish(timesFactor(patternsThenSum(builder, copies, builder.input(), newest)));

  const source = timesFactor(builder.input());
  const tap = (position: number): Term => moved(source, 1, newest - position);
  const fedBack = (lag: number): Term => moved(builder.input(1), -1, lag - 1);
  if (shape.form === 'iir') {
    return finish(
      sumsThenPatterns(builder, copies, (copy) =>
        runOf(copy) === 0 ? tap(endOf(copy)) : fedBack(RUN_SPACING + shape.poles - endOf(copy)),
      ),
    );
  }
  if (copies.length === 0) return finish(tap(0));
  const difference = (lag: number): Term => builder.add(tap(lag), fedBack(lag));
  const weighed = sumsThenPatterns(builder, copies, (copy) => difference(shape.poles - runOf(copy)));
  return finish(builder.add(tap(0), weighed));
}
