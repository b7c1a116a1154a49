// Chooses for each step of a stream whether its adder graph runs forwards or backwards on a target. Both ways have the same
// adders, but their delays lie on other words, and the steps on either side may share those or not.
import { reversedGraph } from '../adders/direct.js';
import { graphDepth } from '../adders/graph.js';
import type { PlannedStep } from '../dataflow/steps/planned.js';
import type { Hardware } from '../ladder/hardware.js';
import { reach } from '../ladder/ladder.js';
import { sum } from '../math/integers.js';
import { prune } from '../passes/prune.js';
import { placed } from '../passes/retime.js';
import { targets } from '../passes/targets.js';
import { graphOfSteps } from './step-graph.js';

/** The step with its graph run backwards, if that is another graph and is allowed. */
export function reversedStep(step: PlannedStep, { maxAdderDepth = Infinity }: Hardware): PlannedStep | undefined {
  if (step.graph.inputs > 1 || step.shares) return undefined;
  const graph = reversedGraph(step.graph);
  return graphDepth(graph) <= maxAdderDepth ? { ...step, graph } : undefined;
}

interface Cost {
  readonly lateness: number;
  readonly area: number;
}

/** The clock comes first. */
const isBetter = (a: Cost, b: Cost): boolean => (a.lateness - b.lateness || a.area - b.area) < 0;

/** Those of the channels after these steps. */
function lagsAfter(steps: readonly PlannedStep[]): number[] {
  const lags: number[] = [];
  for (const { target, reads } of steps)
    lags[target] = Math.max(lags[target] ?? 0, ...reads.map((read) => (lags[read.source] ?? 0) + reach(read)));
  return lags;
}

/** `effort` is the share of a core's retiming that each trial gets. */
export function inCheapestForms(given: readonly PlannedStep[], hardware: Hardware, effort: number): PlannedStep[] {
  const known = new Map<string, Cost>();
  function costAround(steps: readonly PlannedStep[], i: number): Cost {
    const first = Math.max(0, i - 1);
    const near = steps.slice(first, i + 2);
    const key = JSON.stringify([first, near.map(({ graph }) => graph)]);
    const retimed = (): Cost => {
      const graph = prune(targets(graphOfSteps(near, hardware, lagsAfter(steps.slice(0, first)))));
      const { vertices } = placed(graph, effort);
      return {
        lateness: sum(vertices.map(({ figures }) => figures.lateness)),
        area: sum(vertices.map(({ figures }) => figures.cost)),
      };
    };
    const cost = known.get(key) ?? retimed();
    known.set(key, cost);
    return cost;
  }

  return given.reduce<PlannedStep[]>(
    (steps, step, i) => {
      const reversed = step.graph.adders.length > 1 && reversedStep(step, hardware);
      const other = reversed && steps.with(i, reversed);
      return other && isBetter(costAround(other, i), costAround(steps, i)) ? other : steps;
    },
    [...given],
  );
}
