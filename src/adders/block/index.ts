import { InputError, UnmetSpecError } from '../../errors.js';
import { leastDepth, oddPartOfPositive } from './arithmetic.js';
import { digitTreeExtras } from './digit-trees.js';
import { ExactSearch } from './exact.js';
import { countingBound, problemOf } from './problem.js';
import { quickNodes } from './quick.js';
import { solve, startingExtras } from './solve.js';
import type { BlockOptions, MultiplierBlock } from './types.js';
import { assertComputes, wire } from './wiring.js';

export { quickAdderCount } from './quick.js';
export type { BlockNode, BlockOperand, BlockOptions, MultiplierBlock } from './types.js';

/** One shift-add graph that makes the odd part of every constant. Signs and powers of two are left to the caller. */
export function multiplierBlock(constants: readonly number[], options: BlockOptions = {}): MultiplierBlock {
  const { maxDepth = Infinity, effort = 'exact' } = options;
  const problem = problemOf(constants, maxDepth);
  checkDepth(constants, maxDepth);
  const { extras, lowerBound } = solve(problem, effort);
  const nodes = wire(problem, extras);
  assertComputes(nodes, problem);
  return { adders: nodes.length, depth: nodes.at(-1)?.depth ?? 0, nodes, lowerBound };
}

/** The block behind quickAdderCount. */
export function quickBlock(constants: readonly number[]): MultiplierBlock {
  const problem = problemOf(constants);
  const extras = quickNodes(problem)?.filter((node) => !problem.targets.includes(node)) ?? digitTreeExtras(problem);
  const nodes = wire(problem, extras);
  return { adders: nodes.length, depth: nodes.at(-1)?.depth ?? 0, nodes, lowerBound: countingBound(problem) };
}

/** The least adder depth of any block for these constants. */
export function minimalDepth(constants: readonly number[]): number {
  return problemOf(constants).targets.reduce((depth, target) => Math.max(depth, leastDepth(target)), 0);
}

/**
 * True if a block of at most `adders` adders exists. False if none does whose nodes are at most one bit longer than the
 * longest odd part. Undefined if `budget` search nodes did not settle it.
 */
export function blockExists(constants: readonly number[], adders: number, budget: number): boolean | undefined {
  const problem = problemOf(constants);
  if (Number.isNaN(adders) || !(budget >= 0)) {
    throw new InputError(`blockExists needs an adder count and a budget of 0 or more, not ${adders} and ${budget}.`);
  }
  if (adders < countingBound(problem)) return false;
  const extraCount = Math.floor(adders) - problem.targets.length;
  if (startingExtras(problem).length <= extraCount) return true;
  const search = new ExactSearch(problem);
  search.nodesLeft = budget;
  const verdict = search.decide(extraCount);
  return verdict === 'undecided' ? undefined : verdict !== 'impossible';
}

function checkDepth(constants: readonly number[], maxDepth: number): void {
  if (maxDepth === Infinity) return;
  if (!Number.isInteger(maxDepth) || maxDepth < 0) {
    throw new InputError(`The depth limit must be a whole number, 0 or more, but is ${maxDepth}.`);
  }
  const least = minimalDepth(constants);
  if (least <= maxDepth) return;
  const deepest = constants.find(
    (constant) => constant !== 0 && leastDepth(oddPartOfPositive(Math.abs(constant))) === least,
  );
  throw new UnmetSpecError(
    `The constant ${deepest} needs more than an adder depth of ${maxDepth}. The least possible depth is ${least}.`,
  );
}
