// Chooses the adder graph of each step.
import { minimalDepth } from '../adders/block/index.js';
import { directGraph, reversedGraph } from '../adders/direct.js';
import { graphComputes, graphDepth, type AdderGraph } from '../adders/graph.js';
import { transposedGraph } from '../adders/transposed.js';
import { unrolledAdders, unrolledDepth } from '../adders/unrolled.js';
import { UnmetSpecError } from '../errors.js';
import type { Hardware } from '../ladder/design.js';
import { isIdle, weightsByDelay, type Ladder, type Step } from '../ladder/ladder.js';
import { streamCost } from './cost.js';

export type PlannedStep = Step & { readonly graph: AdderGraph; readonly number: number; readonly undoes?: boolean };

type Weights = readonly (readonly number[])[];

/** The forms cost the same for one input. For several, only the direct form shares constants between them. */
function streamGraph(weights: Weights, own: AdderGraph | undefined, maxDepth: number): AdderGraph {
  if (own && graphDepth(own) <= maxDepth) return own;
  const transposed = transposedGraph(weights, 'heuristic', maxDepth);
  if (weights.length === 1) return transposed;
  const direct = directGraph(weights, { effort: 'heuristic' });
  return direct.adders.length < transposed.adders.length && graphDepth(direct) <= maxDepth ? direct : transposed;
}

/** A graph run backwards has its delays on other words, and so other widths and other registers. */
function cheaperWayRound(step: PlannedStep, hardware: Hardware): PlannedStep {
  if (step.graph.inputs > 1) return step;
  const reversed = { ...step, graph: reversedGraph(step.graph) };
  const isAllowed = graphDepth(reversed.graph) <= (hardware.maxAdderDepth ?? Infinity);
  return isAllowed && streamCost(reversed, hardware) < streamCost(step, hardware) ? reversed : step;
}

/** The graph that is cheapest once it is unrolled. */
export function frameGraph(weights: Weights, own: AdderGraph | undefined, maxDepth: number): AdderGraph {
  const graphs = [
    ...(own ? [own, ...(own.inputs === 1 ? [reversedGraph(own)] : [])] : []),
    directGraph(weights, { effort: 'heuristic' }),
    ...(maxDepth < Infinity
      ? [directGraph(weights, { effort: 'heuristic', maxDepth: minimalDepth(weights.flat()) })]
      : []),
  ];
  const [best] = graphs
    .filter((graph) => unrolledDepth(graph) <= maxDepth)
    .sort((a, b) => unrolledAdders(a) - unrolledAdders(b) || unrolledDepth(a) - unrolledDepth(b));
  if (best) return best;
  const needed = Math.min(...graphs.map(unrolledDepth));
  throw new UnmetSpecError(`hardware.maxAdderDepth is ${maxDepth}, but on frames these taps need ${needed}: raise it`);
}

/** The steps that do anything, each with a graph that was checked against its taps. */
export function planSteps({ steps }: Ladder, hardware: Hardware): PlannedStep[] {
  const { boundary, maxAdderDepth = Infinity } = hardware;
  return steps.flatMap((step, i) => {
    if (isIdle(step)) return [];
    const weights = weightsByDelay(step);
    const graph = (boundary === 'none' ? streamGraph : frameGraph)(weights, step.graph, maxAdderDepth);
    const given = { ...step, graph, number: i + 1 };
    const planned = boundary === 'none' ? cheaperWayRound(given, hardware) : given;
    if (!graphComputes(planned.graph, weights))
      throw new Error(`the adder graph of step ${i + 1} does not give its taps`);
    return [planned];
  });
}
