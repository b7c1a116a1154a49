// Chooses the adder graph of each step.
import { directGraph } from '../adders/direct.js';
import { graphComputes, graphDepth, type AdderGraph } from '../adders/graph.js';
import { graphsOnOneBlock, transposedGraph } from '../adders/transposed.js';
import { frameGraph, type LadderPlan, type PlannedStep, type TapWeights } from '../dataflow/steps/planned.js';
import { isRetimed, type Hardware } from '../ladder/hardware.js';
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
  type Step,
} from '../ladder/ladder.js';
import { sum } from '../math/integers.js';
import { inCheapestForms, reversedStep } from './forms.js';
import { streamCost } from './step-cost.js';

/** The forms cost the same for one input. For several, only the direct form shares constants between them. */
function streamGraph(weights: TapWeights, own: AdderGraph | undefined, maxDepth: number): AdderGraph {
  if (own && graphDepth(own) <= maxDepth) return own;
  const transposed = transposedGraph(weights, 'heuristic', maxDepth);
  if (weights.length === 1) return transposed;
  const direct = directGraph(weights, { effort: 'heuristic' });
  return direct.adders.length < transposed.adders.length && graphDepth(direct) <= maxDepth ? direct : transposed;
}

/** A graph run backwards has its delays on other words, and so other widths and other registers. */
function cheaperWayRound(step: PlannedStep, hardware: Hardware): PlannedStep {
  const reversed = reversedStep(step, hardware);
  return reversed && streamCost(reversed, hardware) < streamCost(step, hardware) ? reversed : step;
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
    const weights = weightsByDelay(timeForward(step));
    const shares = joint.has(step);
    const graph =
      joint.get(step) ?? (boundary === 'none' ? streamGraph : frameGraph)(weights, step.graph, maxAdderDepth);
    const given = { ...timeForward(step), graph, number: i + 1, shares };
    const planned = boundary === 'none' ? cheaperWayRound(given, hardware) : given;
    if (!graphComputes(planned.graph, weights))
      throw new Error(`the adder graph of step ${i + 1} does not give its taps`);
    return [planned];
  });
}

/** With a target, `trialEffort` says how hard each form is tried. */
export function planLadder(ladder: Ladder, hardware: Hardware, trialEffort: number): LadderPlan {
  const steps = planSteps(ladder, hardware);
  const synthesis = synthesisOf(ladder);
  const undone = ladder.composition
    ? planSteps(synthesis, hardware)
    : inverseSteps(steps).map((step) => ({ ...step, undoes: true }));
  const fitted = (own: readonly PlannedStep[]): readonly PlannedStep[] =>
    isRetimed(hardware) && hardware.boundary === 'none' ? inCheapestForms(own, hardware, trialEffort) : own;
  return {
    analysis: { ...analysisOf(ladder), steps: fitted(steps) },
    synthesis: { ...synthesis, steps: fitted(undone) },
  };
}
