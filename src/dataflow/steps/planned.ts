// Steps whose adder graphs have been chosen.
import { minimalDepth } from '../../adders/block/index.js';
import { directGraph, reversedGraph } from '../../adders/direct.js';
import type { AdderGraph } from '../../adders/graph.js';
import { unrolledAdders, unrolledDepth } from '../../adders/unrolled.js';
import { UnmetSpecError } from '../../errors.js';
import type { Program, Role, Step } from '../../ladder/ladder.js';

/** A step that runs backwards is given as it is on the frames once they are turned round. */
export type PlannedStep = Step & {
  readonly graph: AdderGraph;
  readonly number: number;
  readonly undoes?: boolean;
  /** Its products are those of a multiplier block that other steps on the same samples use too. */
  readonly shares?: boolean;
};

export type PlannedProgram = Omit<Program, 'steps'> & { readonly steps: readonly PlannedStep[] };

export type LadderPlan = Readonly<Record<Role, PlannedProgram>>;

export type TapWeights = readonly (readonly number[])[];

/** The graph that is cheapest once it is unrolled. */
export function frameGraph(weights: TapWeights, own: AdderGraph | undefined, maxDepth: number): AdderGraph {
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
