// Races a colony for each circuit, and gives the later rounds to those that lead.
import { setImmediate } from 'node:timers/promises';
import { roundedTo } from '../../families/circuits/circuit.js';
import type { Hardware } from '../../ladder/design.js';
import type { CircuitFinding, Findings } from '../../ladder/findings.js';
import type { Ladder } from '../../ladder/ladder.js';
import type { Effort, Spec } from '../../ladder/spec.js';
import { sum } from '../../math/integers.js';
import { mixSeeds, seededRandom } from '../../math/random.js';
import type { Watch } from '../wavelet/quantise.js';
import { Colony, type Entrant } from './colony.js';
import { sharedCost } from './cost.js';

export const MOST_ENTRANTS = 12;

/** The colonies that stay in each round, and the turns that they share. Each effort begins as the one before it does. */
const QUICK = [
  [MOST_ENTRANTS, 12],
  [3, 6],
];
const NORMAL = [...QUICK, [6, 36], [2, 36]];
const ROUNDS: Record<Effort, number[][]> = { quick: QUICK, normal: NORMAL, thorough: [...NORMAL, [8, 240], [2, 240]] };

/** Multiplications in a turn, for each constant, up to so many constants. */
const WORK_A_CONSTANT = 6e6;
const FULL_SIZE = 150;
/** A double holds the taps of a step at this many bits, where the figures are those of real constants. */
const REAL_BITS = 36;

export interface Winner {
  readonly ladder: Ladder;
  /** The same circuit before its constants were quantised. */
  readonly real: Ladder;
  readonly findings: Findings & { readonly circuit: CircuitFinding };
}

/** Stopped by the signal, it gives the best so far. Undefined if no circuit met its demands. */
export async function race(
  entrants: readonly Entrant[],
  { hardware, search }: { readonly hardware: Hardware; readonly search: Spec['search'] },
  { signal, onProgress }: Watch,
): Promise<Winner | undefined> {
  const colonies: Colony[] = [];
  for (const entrant of entrants) {
    await setImmediate();
    if (!signal?.aborted)
      colonies.push(new Colony(entrant, hardware, seededRandom(mixSeeds(search.seed, colonies.length))));
  }
  const ranked = (): Colony[] => colonies.toSorted((a, b) => Math.min(1e12, a.standing) - Math.min(1e12, b.standing));
  const [rounds, progress] = [ROUNDS[search.effort], new Array<{ done: number; adders: number }>()];
  const allTurns = sum(rounds.map(([, turns]) => turns));
  let turnsTaken = 0;
  for (const [count, turns] of colonies.length > 0 ? rounds : []) {
    const racing = turnsTaken === 0 ? colonies : ranked().slice(0, count);
    for (let turn = 0; turn < turns && !signal?.aborted; turn++) {
      const colony = racing[turn % racing.length];
      colony.advance(WORK_A_CONSTANT * Math.min(FULL_SIZE, colony.entrant.circuit.constants.length));
      const [done, adders] = [Number((++turnsTaken / allTurns).toFixed(3)), ranked()[0].champion?.adders];
      if (adders !== undefined && adders !== progress.at(-1)?.adders) progress.push({ done, adders });
      onProgress?.({ done, adders });
      await setImmediate();
    }
  }
  const [{ champion, entrant } = {} as Partial<Colony>] = ranked();
  if (!champion || !entrant) return undefined;
  const { family, stages, constants, ladder: ladderAt } = entrant.circuit;
  const ladder = ladderAt(champion.constants);
  const [plain] = colonies.flatMap((colony) => colony.plain ?? []).sort((a, b) => a.adders - b.adders);
  const circuit = { stages, ...sharedCost(ladder, hardware, true), plain };
  const findings = { family, ...search, steps: [], circuit, progress: constants.length > 0 ? progress : undefined };
  return { ladder, real: ladderAt(roundedTo(constants, REAL_BITS)), findings };
}
