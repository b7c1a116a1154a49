// Chooses the adder graph of each step.
import { minimalDepth } from '../adders/block/index.js';
import { directGraph, reversedGraph } from '../adders/direct.js';
import { graphComputes, graphDepth, type AdderGraph } from '../adders/graph.js';
import { graphsOnOneBlock, transposedGraph } from '../adders/transposed.js';
import { unrolledAdders, unrolledDepth } from '../adders/unrolled.js';
import { UnmetSpecError } from '../errors.js';
import type { Hardware } from '../ladder/design.js';
import {
  analysisOf,
  inverseSteps,
  isIdle,
  isRecursive,
  readersOfOneSignal,
  synthesisOf,
  timeForward,
  weightsByDelay,
  type Ladder,
  type Program,
  type Role,
  type Step,
} from '../ladder/ladder.js';
import { sum } from '../math/integers.js';
import { streamCost } from './cost.js';

/** One that runs backwards is given as it is on the frames once they are turned round. */
export type PlannedStep = Step & {
  readonly graph: AdderGraph;
  readonly number: number;
  readonly undoes?: boolean;
  /** Its products are those of a multiplier block that other steps on the same samples use too. */
  readonly shares?: boolean;
};

export type PlannedProgram = Omit<Program, 'steps'> & { readonly steps: readonly PlannedStep[] };

export type Plan = Readonly<Record<Role, PlannedProgram>>;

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

/** For steps that read the same samples and nothing else: their graphs on one block, if that takes fewer adders. */
function jointGraphs(steps: readonly Step[], maxDepth: number): Map<Step, AdderGraph> {
  const joint = new Map<Step, AdderGraph>();
  for (const group of readersOfOneSignal(steps)) {
    if (
      group.length < 2 ||
      group.some((step) => step.graph !== undefined || Boolean(step.guardBits) || isRecursive(step))
    )
      continue;
    const weights = group.map((step) => weightsByDelay(step)[0]);
    const { graphs, adders } = graphsOnOneBlock(weights);
    const apart = sum(weights.map((own) => transposedGraph([own], 'heuristic').adders.length));
    if (adders < apart && graphs.every((graph) => graphDepth(graph) <= maxDepth))
      group.forEach((step, i) => joint.set(step, graphs[i]));
  }
  return joint;
}

/** The steps that do anything, each with a graph that was checked against its taps. */
export function planSteps({ steps }: Pick<Ladder, 'steps'>, hardware: Hardware): PlannedStep[] {
  const { boundary, maxAdderDepth = Infinity } = hardware;
  const joint = jointGraphs(boundary === 'none' ? steps.filter((step) => !isIdle(step)) : [], maxAdderDepth);
  return steps.flatMap((step, i) => {
    if (isIdle(step)) return [];
    const [weights, shares] = [weightsByDelay(timeForward(step)), joint.has(step)];
    const graph =
      joint.get(step) ?? (boundary === 'none' ? streamGraph : frameGraph)(weights, step.graph, maxAdderDepth);
    const given = { ...timeForward(step), graph, number: i + 1, shares };
    const planned = boundary === 'none' && !shares ? cheaperWayRound(given, hardware) : given;
    if (!graphComputes(planned.graph, weights))
      throw new Error(`the adder graph of step ${i + 1} does not give its taps`);
    return [planned];
  });
}

export function planLadder(ladder: Ladder, hardware: Hardware): Plan {
  const [steps, synthesis] = [planSteps(ladder, hardware), synthesisOf(ladder)];
  const undone = ladder.composition
    ? planSteps(synthesis, hardware)
    : inverseSteps(steps).map((step) => ({ ...step, undoes: true }));
  return { analysis: { ...analysisOf(ladder), steps }, synthesis: { ...synthesis, steps: undone } };
}
