// Successive halving: evolves a population for each circuit, and gives the later rounds to the best.
import { setImmediate } from 'node:timers/promises';
import { roundedTo } from '../../families/circuits/circuit.js';
import type { CircuitFinding, Findings } from '../../ladder/findings.js';
import type { Hardware } from '../../ladder/hardware.js';
import type { Ladder } from '../../ladder/ladder.js';
import type { Effort, Spec } from '../../ladder/spec.js';
import { sum } from '../../math/integers.js';
import { mixSeeds, seededRandom } from '../../math/random.js';
import type { Watch } from '../wavelet/quantise.js';
import { CircuitPopulation, type Candidate } from './population.js';
import { sharedCost } from './cost.js';

export const MAX_CANDIDATES = 12;

/** The populations that stay in each round, and the turns that they share. Each effort begins as the one before it does. */
const QUICK = [
  [MAX_CANDIDATES, 12],
  [3, 6],
];
const NORMAL = [...QUICK, [6, 36], [2, 36]];
const ROUNDS: Record<Effort, number[][]> = { quick: QUICK, normal: NORMAL, thorough: [...NORMAL, [8, 240], [2, 240]] };

/** Multiplications in a turn, for each constant, up to so many constants. */
const WORK_A_CONSTANT = 6e6;
const FULL_SIZE = 150;
/** A double holds the taps of a step at this many bits, where the figures are those of real constants. */
const REAL_BITS = 36;

export interface CircuitWinner {
  readonly ladder: Ladder;
  /** The same circuit before its constants were quantised. */
  readonly real: Ladder;
  readonly findings: Findings & { readonly circuit: CircuitFinding };
}

/** Stopped by the signal, it gives the best so far. Undefined if no circuit met its demands. */
export async function halveCircuits(
  candidates: readonly Candidate[],
  { hardware, search }: { readonly hardware: Hardware; readonly search: Spec['search'] },
  { signal, onProgress }: Watch,
): Promise<CircuitWinner | undefined> {
  const populations: CircuitPopulation[] = [];
  for (const candidate of candidates) {
    await setImmediate();
    if (!signal?.aborted)
      populations.push(
        new CircuitPopulation(candidate, hardware, seededRandom(mixSeeds(search.seed, populations.length))),
      );
  }
  const ranked = (): CircuitPopulation[] =>
    populations.toSorted((a, b) => Math.min(1e12, a.standing) - Math.min(1e12, b.standing));
  const rounds = ROUNDS[search.effort];
  const progress = new Array<{ done: number; adders: number }>();
  const allTurns = sum(rounds.map(([, turns]) => turns));
  let turnsTaken = 0;
  for (const [count, turns] of populations.length > 0 ? rounds : []) {
    const racing = turnsTaken === 0 ? populations : ranked().slice(0, count);
    for (let turn = 0; turn < turns && !signal?.aborted; turn++) {
      const population = racing[turn % racing.length];
      population.advance(WORK_A_CONSTANT * Math.min(FULL_SIZE, population.candidate.circuit.constants.length));
      const done = Number((++turnsTaken / allTurns).toFixed(3));
      const adders = ranked()[0].incumbent?.adders;
      if (adders !== undefined && adders !== progress.at(-1)?.adders) progress.push({ done, adders });
      onProgress?.({ done, adders });
      await setImmediate();
    }
  }
  const [{ incumbent, candidate } = {} as Partial<CircuitPopulation>] = ranked();
  if (!incumbent || !candidate) return undefined;
  const { family, stages, constants, ladder: ladderAt } = candidate.circuit;
  const ladder = ladderAt(incumbent.constants);
  const [plain] = populations.flatMap((population) => population.plain ?? []).sort((a, b) => a.adders - b.adders);
  const circuit = { stages, ...sharedCost(ladder, hardware, true), plain };
  const findings = { family, ...search, steps: [], circuit, progress: constants.length > 0 ? progress : undefined };
  return { ladder, real: ladderAt(roundedTo(constants, REAL_BITS)), findings };
}
