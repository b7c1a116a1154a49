// Compiles a graph again in other ways if its core misses the clock, or does not have the stages that its design stores.
import type { Dataflow } from '../dataflow/graph.js';
import type { PathSummary } from '../estimate/limit.js';

interface Compiled {
  readonly stages: number;
  readonly criticalPath: PathSummary;
}

interface Attempt<C> {
  readonly graph: Dataflow;
  readonly core: C;
}

/** An estimate that is only this share short is far inside its own error, and no proof that the clock cannot be met. */
export const TOO_CLOSE_TO_CALL = 0.02;

/** Another run of the retiming seldom gains more than this share of the clock. */
const NEAR_MISS = 0.92;
const OTHER_SEEDS = [2, 3];

function fastestAttempt<C extends Compiled>(graph: Dataflow, compile: (graph: Dataflow) => C): Attempt<C> {
  const { clock = 0 } = graph.hardware;
  let best: Attempt<C> = { graph, core: compile(graph) };
  const reached = (): number => best.core.criticalPath.hertz;
  function attempt(changes: Partial<Dataflow>): void {
    const other = { ...best.graph, ...changes };
    const core = compile(other);
    if (core.criticalPath.hertz > reached()) best = { graph: other, core };
  }

  const limit = (): PathSummary['kind'] | undefined => (reached() < clock ? best.core.criticalPath.kind : undefined);
  if (limit() === 'stall') attempt({ hasStageEnables: true });
  for (const seed of OTHER_SEEDS) {
    // The widest adder is seldom narrower in another run, so that is tried only to avoid a refusal.
    const mayHelp = limit() === 'logic' || (limit() === 'adder' && reached() < (1 - TOO_CLOSE_TO_CALL) * clock);
    if (mayHelp && reached() >= NEAR_MISS * clock) attempt({ seed });
  }
  return best;
}

export function bestAttempt<C extends Compiled>(graph: Dataflow, compile: (graph: Dataflow) => C): Attempt<C> {
  const { storedStages } = graph;
  const free = fastestAttempt({ ...graph, storedStages: undefined }, compile);
  // The stages were stored by this search or by an earlier one. Only the latter can have found others.
  return storedStages === undefined || storedStages === free.core.stages ? free : fastestAttempt(graph, compile);
}
