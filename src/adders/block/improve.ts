import { below, type Random, seededRandom } from '../../math/random.js';
import { bitLength } from './arithmetic.js';
import { Greedy } from './greedy.js';
import type { Problem } from './problem.js';
import { shuffled } from './shuffle.js';

const SEED = 1;
const MAX_REMOVED = 4;
/** A move is dropped once it has added this many more extras than it removed. */
const MAX_SURPLUS = 2;
/** How often a walk accepts a block one adder worse than its record. */
const UPHILL_CHANCE = 0.15;
/** A walk restarts after this many moves for each extra without a new record. */
const PATIENCE = 100;
const MOVE_STEP_WORK = 50_000;
const RESTART_STEP_WORK = 400_000;
/** Keeping a pool of n values up to date while it is built takes about this many evaluations, times n². */
const POOL_UPKEEP = 8;

const totalBits = (values: readonly number[]): number => values.reduce((bits, value) => bits + bitLength(value), 0);

/** Holds the best block so far and looks for better ones: fewer adders, then fewer bits, then less depth. */
export class Improver {
  private readonly random: Random = seededRandom(SEED);
  private readonly greedy: Greedy;

  constructor(
    private readonly problem: Problem,
    public best: readonly number[],
  ) {
    this.greedy = new Greedy(problem, this.random);
  }

  /** Keeps `extras` if they make a better block within the depth limit. */
  offer(extras: readonly number[]): boolean {
    const excess = extras.length - this.best.length || totalBits(extras) - totalBits(this.best);
    if (excess > 0 || (excess === 0 && extras.every((extra) => this.best.includes(extra)))) return false;
    const depth = this.depthWith(extras);
    if (depth === Infinity || (excess === 0 && depth >= this.depthWith(this.best))) return false;
    this.best = extras;
    return true;
  }

  /**
   * Ruin and recreate: from a fresh greedy block, remove a few extras at random and let the greedy repair the damage.
   * Stops at `fewest` extras, or when the moves or the evaluations run out.
   */
  search(fewest: number, moves: number, work: number): void {
    const { greedy, random } = this;
    if (POOL_UPKEEP * (this.problem.targets.length + this.best.length) ** 2 > work) return;
    const end = greedy.work + work;
    const restartStepWork = Math.min(RESTART_STEP_WORK, work / (2 * this.best.length));
    let current = this.best;
    let record = Infinity;
    let staleMoves = Infinity;
    for (let move = 0; move < moves && greedy.work < end && this.best.length > fewest; move++) {
      if (staleMoves++ > PATIENCE * current.length) {
        current = greedy.complete([], [], restartStepWork) ?? current;
        record = Infinity;
      } else {
        const kept = shuffled(current, random);
        const removed = kept.splice(0, 1 + below(random, MAX_REMOVED));
        const next = greedy.complete(kept, removed.slice(0, 1), MOVE_STEP_WORK, removed.length + MAX_SURPLUS);
        if (next === undefined) continue;
        if (next.length <= current.length || (next.length <= record + 1 && random() < UPHILL_CHANCE)) current = next;
      }
      if (current.length < record) [record, staleMoves] = [current.length, 0];
      this.offer(current);
    }
  }

  /** Swaps single extras for shorter or shallower ones until none helps or the evaluations run out. */
  polish(work: number): void {
    const { greedy } = this;
    const end = greedy.work + work;
    for (let before: readonly number[] = []; before !== this.best && this.best.length > 0;) {
      before = this.best;
      for (const extra of before.toSorted((a, b) => b - a)) {
        if (greedy.work >= end) return;
        const kept = this.best.filter((other) => other !== extra);
        for (const substitute of greedy.substitutes(kept, work)) {
          if (bitLength(substitute) > bitLength(extra) || greedy.work >= end) break;
          if (!kept.includes(substitute) && this.offer([...kept, substitute])) break;
        }
        if (this.best !== before) this.dropUnneeded();
      }
    }
  }

  private dropUnneeded(): void {
    this.greedy.pool.refill(this.best);
    this.offer(this.greedy.pool.neededExtras());
  }

  /** Infinity if the extras make no block within the depth limit. */
  private depthWith(extras: readonly number[]): number {
    const { pool } = this.greedy;
    pool.refill(extras);
    if (!pool.reach()) return Infinity;
    return pool.depths.slice(0, pool.firstExtra).reduce((a, b) => Math.max(a, b));
  }
}
