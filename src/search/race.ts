// Races the plans in rounds of islands. The rounds are fixed by the spec alone, so threads change nothing but the time.
import type { Plan } from '../families/family.js';
import { freeCount } from '../families/skeleton.js';
import type { Spec } from '../ladder/spec.js';
import { span, sum } from '../math/integers.js';
import { mixSeeds } from '../math/random.js';
import type { Crew } from './crew.js';
import { addersOf, byCost, type Genome } from './gene.js';
import { mergeHarvests, type Harvest, type IslandTask } from './island.js';
import type { Method } from './methods.js';

export interface Progress {
  /** The share of the search's budget that is spent, from 0 to 1. */
  readonly done: number;
  /** Those of the best design so far, if there is one. */
  readonly adders?: number;
}

export interface Race {
  readonly spec: Spec;
  readonly plans: readonly Plan[];
  readonly method: Method;
  readonly crew: Crew;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Winner {
  readonly genome: Genome;
  readonly plan: Plan;
}

export interface Outcome {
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

const [FULL_SIZE, LARGE_SIZE] = [16, 40];
const SECOND = 1e9;

/** Short ladders have fewer choices, and get less work; long ones and those of more steps get more. */
function workUnit([{ skeleton }]: Plan): number {
  const size = sum(skeleton.steps.map((shape) => (freeCount(shape) + shape.length + shape.poles) / 2));
  const scale = Math.min(1, size / FULL_SIZE) ** 2 * Math.max(1, Math.min(1.6, size / LARGE_SIZE));
  return SECOND * Math.max(0.03, scale) * Math.min(2, skeleton.steps.length - 1);
}

export async function race({ spec, plans, method, crew, signal, onProgress }: Race): Promise<Outcome> {
  const rounds = ROUNDS[spec.search.effort];
  const unit = workUnit(plans[0]);
  const total = sum(rounds.map(({ islands, work }) => islands * work));
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const onAbort = (): number => Atomics.store(stop, 0, 1);
  signal?.addEventListener('abort', onAbort);

  let entrants: { plan: Plan; harvest: Harvest }[] = plans.map((plan) => ({
    plan,
    harvest: { population: [], genes: [] },
  }));
  let [spent, least] = [0, Infinity];
  const progress: Required<Progress>[] = [];
  const reached = plans.map(() => Infinity);
  const cost = ({ champion }: Harvest): number => (champion ? addersOf(champion) : Infinity);
  for (const [index, { islands, work, breadth, allowance }] of rounds.entries()) {
    if (signal?.aborted) break;
    entrants = entrants.slice(0, islands);
    const tasks = span(0, islands - 1).map((island): IslandTask => {
      const { plan, harvest } = entrants[island % entrants.length];
      const maxDepth = spec.hardware.maxAdderDepth ?? Infinity;
      const brief = { demands: spec.response, plan, maxDepth, breadth, acrossDelays: method.acrossDelays };
      return { brief, method, harvest, stop, work: work * unit, seed: mixSeeds(spec.search.seed, index, island) };
    });
    const harvests = await Promise.all(
      tasks.map(async (task) => {
        const harvest = await crew.run('runIsland', task);
        [spent, least] = [spent + work, Math.min(least, cost(harvest))];
        const place = plans.indexOf(task.brief.plan);
        reached[place] = Math.min(reached[place], cost(harvest));
        onProgress?.({ done: Math.min(1, spent / total), adders: least < Infinity ? least : undefined });
        return harvest;
      }),
    );
    entrants = entrants
      .map(({ plan }, i, { length }) => ({
        plan,
        harvest: mergeHarvests(harvests.filter((_, island) => island % length === i)),
      }))
      .filter(({ harvest }) => cost(harvest) <= least + allowance)
      .sort(({ harvest: a }, { harvest: b }) => (a.champion && b.champion ? byCost(a.champion, b.champion) : 0));
    if (least < Infinity) progress.push({ done: Number((spent / total).toFixed(3)), adders: least });
    // Pinned word lengths or depths may leave no design at all, and that should be said soon.
    if (least === Infinity && index > 0) break;
  }
  signal?.removeEventListener('abort', onAbort);
  const [{ plan, harvest }] = entrants;
  return { winner: harvest.champion && { genome: harvest.champion, plan }, reached, progress };
}
