// Races a colony for each shape, and gives the later rounds to those that lead.
import { setImmediate } from 'node:timers/promises';
import type { Effort } from '../../ladder/spec.js';
import { span } from '../../math/integers.js';
import { mixSeeds } from '../../math/random.js';
import { byMerit, Colony, type Champion, type Goal } from './colony.js';
import type { Shape } from './shape.js';

export interface Watch {
  /** Ends the search early, with the best so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: { readonly done: number; readonly adders?: number }) => void;
}

/** The colonies that stay in each round, and the turns that they share. */
interface Round {
  readonly colonies: number;
  readonly turns: number;
}

export const MOST_SHAPES = 32;
const OPENING: Round = { colonies: MOST_SHAPES, turns: 32 };
const QUICK: Round[] = [OPENING, { colonies: 4, turns: 16 }];
/** Each effort begins as the one before it does, and so cannot end worse. */
const NORMAL: Round[] = [
  ...QUICK,
  { colonies: 16, turns: 96 },
  { colonies: 6, turns: 96 },
  { colonies: 3, turns: 120 },
];
const THOROUGH: Round[] = [...NORMAL, { colonies: 16, turns: 960 }, { colonies: 4, turns: 960 }];
const ROUNDS: Record<Effort, Round[]> = { quick: QUICK, normal: NORMAL, thorough: THOROUGH };

/** Evaluations in a turn, for each gene, up to so many genes. */
const EVALUATIONS_A_GENE = 600;
const FULL_SIZE = 12;
/** A colony starts afresh after this many turns without a better champion. */
const PATIENCE = 6;

const bestOf = (champions: readonly (Champion | undefined)[]): Champion | undefined =>
  champions.filter((champion) => champion !== undefined).sort(byMerit)[0];

/** The shapes come in order of preference. Undefined if nothing was found within the tolerance. */
export async function quantise(
  shapes: readonly Shape[],
  goal: Goal,
  { seed, effort }: { readonly seed: number; readonly effort: Effort },
  { signal, onProgress }: Watch = {},
): Promise<Champion | undefined> {
  const entrants = shapes.map((shape, i) => ({ colony: new Colony(shape, goal, mixSeeds(seed, i)), idle: 0 }));
  const best = (): Champion | undefined => bestOf(entrants.map(({ colony }) => colony.champion));
  const costOf = ({ champion }: Colony): number =>
    champion ? champion.adders + Number(champion.leaksDc) / 2 : Number.MAX_SAFE_INTEGER;
  const total = ROUNDS[effort].reduce((turns, round) => turns + round.turns, 0);
  let taken = 0;
  for (const { colonies, turns } of ROUNDS[effort]) {
    const leaders = entrants.toSorted((a, b) => costOf(a.colony) - costOf(b.colony)).slice(0, colonies);
    for (const turn of span(0, turns - 1)) {
      if (signal?.aborted || leaders.length === 0) return best();
      const entrant = leaders[turn % leaders.length];
      const { colony } = entrant;
      const before = costOf(colony);
      colony.evolve(EVALUATIONS_A_GENE * Math.max(0.001, Math.min(FULL_SIZE, colony.shape.genes.length)));
      entrant.idle = costOf(colony) < before ? 0 : entrant.idle + 1;
      if (entrant.idle > 0 && entrant.idle % PATIENCE === 0) colony.restart();
      onProgress?.({ done: ++taken / total, adders: best()?.adders });
      // Lets a signal arrive.
      await setImmediate();
    }
  }
  return best();
}
