// Successive halving: evolves a population for each shape, and gives the later rounds to the best.
import { setImmediate } from 'node:timers/promises';
import type { Effort } from '../../ladder/spec.js';
import { span } from '../../math/integers.js';
import { mixSeeds } from '../../math/random.js';
import { byMerit, WaveletPopulation, type Incumbent, type Goal } from './population.js';
import type { WaveletShape } from './shape.js';

export interface Watch {
  /** Ends the search early, with the best so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: { readonly done: number; readonly adders?: number }) => void;
}

/** The populations that stay in each round, and the turns that they share. */
interface Round {
  readonly populations: number;
  readonly turns: number;
}

export const MAX_SHAPES = 32;
const OPENING: Round = { populations: MAX_SHAPES, turns: 32 };
const QUICK: Round[] = [OPENING, { populations: 4, turns: 16 }];
/** Each effort begins as the one before it does, and so cannot end worse. */
const NORMAL: Round[] = [
  ...QUICK,
  { populations: 16, turns: 96 },
  { populations: 6, turns: 96 },
  { populations: 3, turns: 120 },
];
const THOROUGH: Round[] = [...NORMAL, { populations: 16, turns: 960 }, { populations: 4, turns: 960 }];
const ROUNDS: Record<Effort, Round[]> = { quick: QUICK, normal: NORMAL, thorough: THOROUGH };

/** Evaluations in a turn, for each gene, up to so many genes. */
const EVALUATIONS_A_GENE = 600;
const FULL_SIZE = 12;
/** A population starts afresh after this many turns without a better incumbent. */
const PATIENCE = 6;

const bestOf = (incumbents: readonly (Incumbent | undefined)[]): Incumbent | undefined =>
  incumbents.filter((incumbent) => incumbent !== undefined).sort(byMerit)[0];

/** The shapes come in order of preference. Undefined if nothing was found within the tolerance. */
export async function quantise(
  shapes: readonly WaveletShape[],
  goal: Goal,
  { seed, effort }: { readonly seed: number; readonly effort: Effort },
  { signal, onProgress }: Watch = {},
): Promise<Incumbent | undefined> {
  const candidates = shapes.map((shape, i) => ({
    population: new WaveletPopulation(shape, goal, mixSeeds(seed, i)),
    idle: 0,
  }));
  const best = (): Incumbent | undefined => bestOf(candidates.map(({ population }) => population.incumbent));
  const costOf = ({ incumbent }: WaveletPopulation): number =>
    incumbent ? incumbent.adders + Number(incumbent.leaksDc) / 2 : Number.MAX_SAFE_INTEGER;
  const total = ROUNDS[effort].reduce((turns, round) => turns + round.turns, 0);
  let taken = 0;
  for (const { populations, turns } of ROUNDS[effort]) {
    const leaders = candidates.toSorted((a, b) => costOf(a.population) - costOf(b.population)).slice(0, populations);
    for (const turn of span(0, turns - 1)) {
      if (signal?.aborted || leaders.length === 0) return best();
      const candidate = leaders[turn % leaders.length];
      const { population } = candidate;
      const before = costOf(population);
      population.evolve(EVALUATIONS_A_GENE * Math.max(0.001, Math.min(FULL_SIZE, population.shape.genes.length)));
      candidate.idle = costOf(population) < before ? 0 : candidate.idle + 1;
      if (candidate.idle > 0 && candidate.idle % PATIENCE === 0) population.restart();
      onProgress?.({ done: ++taken / total, adders: best()?.adders });
      // Yields to the event loop, so that an abort signal can arrive.
      await setImmediate();
    }
  }
  return best();
}
