import type { MultiplierBlock } from './block/index.js';
import { digitTreeExtras } from './block/digit-trees.js';
import { countingBound, problemOf } from './block/problem.js';
import { quickNodes } from './block/quick.js';
import { wire } from './block/wiring.js';

/** The block behind quickAdderCount. */
export function quickBlock(constants: readonly number[]): MultiplierBlock {
  const problem = problemOf(constants);
  const extras = quickNodes(problem)?.filter((node) => !problem.targets.includes(node)) ?? digitTreeExtras(problem);
  const nodes = wire(problem, extras);
  return { adders: nodes.length, depth: nodes.at(-1)?.depth ?? 0, nodes, lowerBound: countingBound(problem) };
}
