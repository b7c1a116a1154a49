import { digitTreeExtras } from './digit-trees.js';
import { ExactSearch } from './exact.js';
import { Improver } from './improve.js';
import { Pool } from './pool.js';
import { countingBound, type Problem } from './problem.js';
import { quickNodes } from './quick.js';
import { SINGLE_CONSTANT_BITS, singleConstantExtras } from './single.js';
import type { BlockOptions } from './types.js';

/** Work is counted in evaluations: values computed and looked up. */
interface Round {
  readonly proofWork: number;
  readonly searchWork: number;
  /** Times the square of the number of extras, since small blocks settle early. */
  readonly moves: number;
  readonly polishWork: number;
}

const FIRST_ROUND: Round = { proofWork: 4e5, searchWork: 6e6, moves: 10, polishWork: 1e6 };
const SECOND_ROUND: Round = { proofWork: 6e7, searchWork: 9e7, moves: 100, polishWork: 5e6 };
/** One more extra multiplies the exact search's work by at least about this much. */
const MIN_GROWTH = 20;
/** Up to this length the quick pass keeps every successor, and digit trees add nothing. */
const QUICK_BITS = 14;

export interface Solution {
  readonly extras: readonly number[];
  readonly lowerBound: number;
}

/** The search under a depth limit is the weaker one, so it runs only if the best block at any depth is too deep. */
export function solve(problem: Problem, effort: Required<BlockOptions>['effort']): Solution {
  const rounds = effort === 'exact' ? [FIRST_ROUND, SECOND_ROUND] : [FIRST_ROUND];
  const free = solveAtAnyDepth({ ...problem, maxDepth: Infinity }, rounds);
  if (problem.maxDepth === Infinity || new Pool(problem, free.extras).reach()) return free;

  // The targets alone are too deep as well, so one extra at least is needed.
  const fewestExtras = Math.max(1, free.lowerBound - problem.targets.length);
  const improver = new Improver(problem, startingExtras(problem));
  for (const round of rounds) if (improve(improver, fewestExtras, round)) break;
  return { extras: improver.best, lowerBound: problem.targets.length + fewestExtras };
}

function solveAtAnyDepth(problem: Problem, rounds: readonly Round[]): Solution {
  const targetCount = problem.targets.length;
  const single = targetCount === 1 && problem.bits <= SINGLE_CONSTANT_BITS ? singleConstantExtras(problem) : undefined;
  if (single) return { extras: single, lowerBound: single.length + 1 };

  const start = startingExtras(problem);
  if (start.length === 0) return { extras: start, lowerBound: targetCount };
  const improver = new Improver(problem, start);
  // The start has extras only if the targets cannot do without.
  const prover = new Prover(problem, Math.max(1, countingBound(problem) - targetCount));
  for (const round of rounds) {
    prover.raiseBound(improver, round.proofWork);
    if (improve(improver, prover.fewestExtras, round)) break;
  }
  return { extras: improver.best, lowerBound: targetCount + prover.fewestExtras };
}

/** Tells whether the best block has reached the bound. */
function improve(improver: Improver, fewestExtras: number, round: Round): boolean {
  improver.search(fewestExtras, round.moves * improver.best.length ** 2, round.searchWork);
  improver.polish(round.polishWork);
  return improver.best.length === fewestExtras;
}

/** A first block, with no search. Starting from the quick pass is what makes quickAdderCount an upper bound. */
export function startingExtras(problem: Problem): number[] {
  const pool = new Pool(problem, []);
  if (pool.reach()) return [];
  pool.refill(quickNodes(problem) ?? []);
  const extras = pool.reach() ? pool.neededExtras() : undefined;
  if (extras && problem.bits <= QUICK_BITS) return extras;
  pool.refill(digitTreeExtras(problem));
  const fromDigits = pool.neededExtras();
  return extras && extras.length <= fromDigits.length ? extras : fromDigits;
}

/** Raises the lower bound one extra at a time. The first count that it cannot rule out may yield a minimal block. */
class Prover {
  private expectedWork = 0;
  private lastWork = Infinity;

  constructor(
    private readonly problem: Problem,
    public fewestExtras: number,
  ) {}

  raiseBound(improver: Improver, work: number): void {
    const search = new ExactSearch(this.problem);
    search.workLeft = work;
    while (this.fewestExtras < improver.best.length && this.expectedWork < search.workLeft) {
      const before = search.workLeft;
      const verdict = search.decide(this.fewestExtras);
      if (verdict === 'undecided') return;
      if (verdict !== 'impossible') {
        improver.offer(verdict);
        return;
      }
      const spent = before - search.workLeft;
      this.expectedWork = spent * Math.max(MIN_GROWTH, spent / this.lastWork);
      this.lastWork = spent;
      this.fewestExtras++;
    }
  }
}
