// Chooses the adder graph of each step.
import { directGraph } from '../adders/direct.js';
import { graphComputes, graphDepth, type AdderGraph } from '../adders/graph.js';
import { transposedGraph } from '../adders/transposed.js';
import { isIdle, weightsByDelay, type Ladder, type Step } from '../ladder/ladder.js';

export type PlannedStep = Step & { readonly graph: AdderGraph; readonly number: number; readonly undoes?: boolean };

/** The forms cost the same for one input. For several, only the direct form shares constants between them. */
function newGraph(weights: readonly (readonly number[])[], maxDepth: number): AdderGraph {
  const transposed = transposedGraph(weights, 'heuristic', maxDepth);
  if (weights.length === 1) return transposed;
  const direct = directGraph(weights, { effort: 'heuristic' });
  return direct.adders.length < transposed.adders.length && graphDepth(direct) <= maxDepth ? direct : transposed;
}

/** The steps that do anything, each with a graph that was checked against its taps: its own, if it has one. */
export function planSteps({ steps }: Ladder, maxAdderDepth = Infinity): PlannedStep[] {
  return steps.flatMap((step, i) => {
    if (isIdle(step)) return [];
    const weights = weightsByDelay(step);
    const graph = step.graph && graphDepth(step.graph) <= maxAdderDepth ? step.graph : newGraph(weights, maxAdderDepth);
    if (!graphComputes(graph, weights)) throw new Error(`the adder graph of step ${i + 1} does not give its taps`);
    return [{ ...step, graph, number: i + 1 }];
  });
}
