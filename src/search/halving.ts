// Successive halving: searches the plans in rounds of islands, and drops those that fall behind.
// The rounds are fixed by the spec alone, so threads change nothing but the time.
import type { Plan } from '../families/family.js';
import { freeCount } from '../families/ladder-shape.js';
import type { Spec } from '../ladder/spec.js';
import { span, sum } from '../math/integers.js';
import { mixSeeds } from '../math/random.js';
import type { WorkerPool } from './worker-pool.js';
import { addersOf, byCost, type Genome } from './gene.js';
import { mergeIslandStates, type IslandState, type IslandTask } from './island.js';
import type { Method } from './methods.js';

export interface Progress {
  /** The share of the search's budget that is spent, from 0 to 1. */
  readonly done: number;
  /** Those of the best design so far, if there is one. */
  readonly adders?: number;
}

export interface HalvingOptions {
  readonly spec: Spec;
  readonly plans: readonly Plan[];
  readonly method: Method;
  readonly workerPool: WorkerPool;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Winner {
  readonly genome: Genome;
  readonly plan: Plan;
}

export interface HalvingOutcome {
  readonly winner?: Winner;
  /** For each plan, the fewest adders that it reached before it dropped out. */
  readonly reached: readonly number[];
  /** After each round that ended with a design. */
  readonly progress: readonly Required<Progress>[];
}

interface Round {
  readonly islands: number;
  /** Each island's work, in units of about a second for a ladder of full size. */
  readonly work: number;
  readonly breadth: number;
  /** A plan with this many adders more than the best still takes part in the next round. */
  readonly allowance: number;
}

const QUICK: Round[] = [
  { islands: 4, work: 0.25, breadth: 0.5, allowance: 0 },
  { islands: 2, work: 0.55, breadth: 0.5, allowance: 0 },
];
const NORMAL: Round[] = [
  { islands: 8, work: 0.6, breadth: 0.5, allowance: 2 },
  { islands: 6, work: 1.2, breadth: 1, allowance: 1 },
  { islands: 4, work: 1.5, breadth: 1, allowance: 1 },
  ...span(1, 4).map(() => ({ islands: 2, work: 2, breadth: 1, allowance: 0 })),
];
/** It begins as the normal search does, and so cannot end worse. */
const THOROUGH: Round[] = [
  ...NORMAL,
  ...span(1, 8).map((round) => ({ islands: 8, work: 4, breadth: 2 ** (round % 4), allowance: 1 })),
];
const ROUNDS = { quick: QUICK, normal: NORMAL, thorough: THOROUGH };

const FULL_SIZE = 16;
const LARGE_SIZE = 40;
const SECOND = 1e9;

/** Short ladders have fewer choices, and get less work; long ones and those of more steps get more. */
function workUnit([{ ladderShape }]: Plan): number {
  const size = sum(ladderShape.steps.map((shape) => (freeCount(shape) + shape.length + shape.poles) / 2));
  const scale = Math.min(1, size / FULL_SIZE) ** 2 * Math.max(1, Math.min(1.6, size / LARGE_SIZE));
  return SECOND * Math.max(0.03, scale) * Math.min(2, ladderShape.steps.length - 1);
}

export async function halvePlans({
  spec,
  plans,
  method,
  workerPool,
  signal,
  onProgress,
}: HalvingOptions): Promise<HalvingOutcome> {
  const rounds = ROUNDS[spec.search.effort];
  const unit = workUnit(plans[0]);
  const total = sum(rounds.map(({ islands, work }) => islands * work));
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const onAbort = (): number => Atomics.store(stop, 0, 1);
  signal?.addEventListener('abort', onAbort);

  let candidates: { plan: Plan; islandState: IslandState }[] = plans.map((plan) => ({
    plan,
    islandState: { population: [], genes: [] },
  }));
  let spent = 0;
  let least = Infinity;
  const progress: Required<Progress>[] = [];
  const reached = plans.map(() => Infinity);
  const cost = ({ incumbent }: IslandState): number => (incumbent ? addersOf(incumbent) : Infinity);
  for (const [index, { islands, work, breadth, allowance }] of rounds.entries()) {
    if (signal?.aborted) break;
    candidates = candidates.slice(0, islands);
    const tasks = span(0, islands - 1).map((island): IslandTask => {
      const { plan, islandState } = candidates[island % candidates.length];
      const maxDepth = spec.hardware.maxAdderDepth ?? Infinity;
      const brief = { demands: spec.response, plan, maxDepth, breadth, acrossDelays: method.acrossDelays };
      return { brief, method, islandState, stop, work: work * unit, seed: mixSeeds(spec.search.seed, index, island) };
    });
    const islandStates = await Promise.all(
      tasks.map(async (task) => {
        const islandState = await workerPool.run('runIsland', task);
        [spent, least] = [spent + work, Math.min(least, cost(islandState))];
        const place = plans.indexOf(task.brief.plan);
        reached[place] = Math.min(reached[place], cost(islandState));
        onProgress?.({ done: Math.min(1, spent / total), adders: least < Infinity ? least : undefined });
        return islandState;
      }),
    );
    candidates = candidates
      .map(({ plan }, i, { length }) => ({
        plan,
        islandState: mergeIslandStates(islandStates.filter((_, island) => island % length === i)),
      }))
      .filter(({ islandState }) => cost(islandState) <= least + allowance)
      .sort(({ islandState: a }, { islandState: b }) =>
        a.incumbent && b.incumbent ? byCost(a.incumbent, b.incumbent) : 0,
      );
    if (least < Infinity) progress.push({ done: Number((spent / total).toFixed(3)), adders: least });
    // Pinned word lengths or depths may leave no design at all, and that should be said soon.
    if (least === Infinity && index > 0) break;
  }
  signal?.removeEventListener('abort', onAbort);
  const [{ plan, islandState }] = candidates;
  return { winner: islandState.incumbent && { genome: islandState.incumbent, plan }, reached, progress };
}
