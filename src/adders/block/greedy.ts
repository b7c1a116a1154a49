import { below, type Random } from '../../math/random.js';
import { bitLength, cofactors, digitCount, sumBuffer, sums } from './arithmetic.js';
import { digitTree } from './digit-trees.js';
import { Frontier } from './frontier.js';
import { Pool, UNREACHED } from './pool.js';
import type { Problem } from './problem.js';
import { shuffled } from './shuffle.js';
import { ValueTable } from './value-table.js';

/** Of a vote: just too little for chance alone to outweigh one. */
const VOTE_NOISE = 0.9;
// A guess at the adders that a value beyond the frontier takes, from its digits and its length.
const ADDERS_PER_DIGIT = 0.6;
const ADDERS_PER_BIT = 0.02;
const SPLIT_NOISE = 0.3;
/** The goal to approach is the one with the fewest digits among this many drawn at random. */
const GOALS_DRAWN = 3;

/** A way to make a goal with one adder: from `partner` (1 if it needs none) and `rest`, which may not exist yet. */
interface Split {
  readonly partner: number;
  readonly rest: number;
}

/**
 * Completes a partial block in the manner of Hcub (Voronenko and Püschel): build whatever is one adder away, and
 * otherwise add the successor that brings the most goals nearest. Near ties fall at random.
 */
export class Greedy {
  readonly pool: Pool;
  private readonly frontier: Frontier;
  private readonly candidates: ValueTable;
  private readonly scores: number[] = [];
  private readonly lastVoters: number[] = [];
  private readonly buffer = sumBuffer();
  private ownWork = 0;
  private banned: readonly number[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
  ) {
    this.pool = new Pool(problem, []);
    this.frontier = new Frontier(problem);
    this.candidates = new ValueTable(problem.limit, 4, 64);
  }

  /** Evaluations so far. */
  get work(): number {
    return this.ownWork + this.pool.work + this.frontier.work;
  }

  /**
   * Extends `kept` to a whole block and returns its extras. It avoids the `banned` values where it can, and spends
   * about `stepWork` evaluations on each choice. Undefined if the block would take more than `mostAdded` new extras.
   */
  complete(
    kept: readonly number[],
    banned: readonly number[],
    stepWork: number,
    mostAdded = Infinity,
  ): number[] | undefined {
    const { pool } = this;
    this.banned = banned;
    pool.refill(kept);
    this.frontier.clear();
    const largestPool = pool.size + mostAdded;
    while (!pool.reach()) {
      if (pool.size >= largestPool) return undefined;
      this.frontier.follow(pool);
      const goals = this.unreached();
      const extra = this.mostWanted(goals, stepWork);
      if (extra !== undefined) pool.add(extra);
      else if (pool.size + 2 > largestPool) return undefined;
      else this.approach(this.nearestOf(goals), this.problem.maxDepth, stepWork);
    }
    return pool.neededExtras();
  }

  /** Ascending, the values that might complete `kept` on their own. */
  substitutes(kept: readonly number[], stepWork: number): Float64Array {
    this.pool.refill(kept);
    this.pool.reach();
    this.frontier.clear();
    this.frontier.follow(this.pool);
    this.poll(this.unreached(), stepWork);
    return this.candidates.values.slice(0, this.candidates.size).sort();
  }

  /** Pool indices, shuffled, so that a scan cut short is a fair sample. */
  private unreached(): number[] {
    const goals: number[] = [];
    for (let index = 1; index < this.pool.size; index++) {
      if (this.pool.depths[index] === UNREACHED) goals.push(index);
    }
    return shuffled(goals, this.random);
  }

  /** Collects the successors that put some goal one adder away. */
  private poll(goals: readonly number[], stepWork: number): void {
    const { candidates, frontier, buffer, pool } = this;
    candidates.truncate(0);
    const start = this.ownWork;
    for (const goal of goals) {
      if (this.ownWork - start > (candidates.size > 0 ? stepWork : 4 * stepWork)) break;
      const value = pool.valueAt(goal);
      // A kept extra is of use only as an operand, so it must come a level earlier than a target.
      const deepest = this.problem.maxDepth - (goal < pool.firstExtra ? 1 : 2);
      this.vote(cofactors(value, buffer), goal, deepest);
      for (let place = 0; place < frontier.operands.length; place++) {
        if (frontier.operandDepth(place) > deepest) continue;
        this.vote(sums(value, frontier.operands[place], this.problem.limit, buffer), goal, deepest);
      }
    }
  }

  /** Votes decide, then shallowness and narrowness: short values leave more shifts to later adders. */
  private mostWanted(goals: readonly number[], stepWork: number): number | undefined {
    const { candidates, scores, pool } = this;
    this.poll(goals, stepWork);
    let top = 0;
    for (let index = 0; index < candidates.size; index++) {
      const value = candidates.values[index];
      if (pool.has(value) || this.banned.includes(value)) scores[index] = -Infinity;
      else scores[index] += VOTE_NOISE * this.random() - bitLength(value) / this.problem.bits;
      if (scores[index] > scores[top]) top = index;
    }
    this.ownWork += 4 * candidates.size;
    return candidates.size > 0 && scores[top] > -Infinity ? candidates.values[top] : undefined;
  }

  private vote(count: number, goal: number, deepest: number): void {
    const { candidates, scores, lastVoters, frontier, buffer } = this;
    this.ownWork += count + 4;
    for (let at = 0; at < count; at++) {
      const successor = frontier.successors.indexOf(buffer[at]);
      if (successor < 0 || frontier.successorDepth(successor) > deepest) continue;
      const known = candidates.size;
      const index = candidates.add(buffer[at]);
      if (index === known) scores[index] = -frontier.successorDepth(successor);
      else if (lastVoters[index] === goal) continue;
      lastVoters[index] = goal;
      scores[index]++;
    }
  }

  private nearestOf(goals: readonly number[]): number {
    const targets = goals.filter((goal) => goal < this.pool.firstExtra).map((goal) => this.pool.valueAt(goal));
    return targets.slice(0, GOALS_DRAWN).reduce((a, b) => (digitCount(b) < digitCount(a) ? b : a));
  }

  /** Adds all that it takes to build a distant `goal` by depth `allowed`. */
  private approach(goal: number, allowed: number, stepWork: number): void {
    const { pool, frontier } = this;
    if (pool.depthOf(goal) <= Math.min(allowed, UNREACHED - 1)) return;
    const successor = frontier.successors.indexOf(goal);
    if (successor < 0 || frontier.successorDepth(successor) > allowed) {
      const split = this.cheapestSplit(goal, allowed - 1, stepWork);
      if (split === undefined) {
        for (const { value } of digitTree(goal, allowed, (run) => pool.depthOf(run))) pool.add(value);
      } else {
        pool.add(split.partner);
        if (frontier.successors.indexOf(split.rest) < 0) {
          // The new partner may serve again.
          pool.reach();
          frontier.follow(pool);
        }
        this.approach(split.rest, allowed - 1, stepWork);
      }
    }
    pool.add(goal);
  }

  /** Tries factors, built partners, and then successors as partners until the work runs out. */
  private cheapestSplit(goal: number, allowed: number, stepWork: number): Split | undefined {
    const { frontier, buffer } = this;
    const { successors, operands } = frontier;
    const mostDigits = Math.min(digitCount(goal) - 1, 2 ** allowed);
    let best: Split | undefined;
    let bestCost = Infinity;
    const consider = (partner: number, partnerCost: number, count: number): void => {
      this.ownWork += 2 * count + 4;
      for (let at = 0; at < count; at++) {
        const rest = buffer[at];
        const index = successors.indexOf(rest);
        let cost = partnerCost + 1;
        if (index < 0 || frontier.successorDepth(index) > allowed) {
          const digits = digitCount(rest);
          if (digits > mostDigits) continue;
          cost = partnerCost + 2 + Math.max(0, digits - 3) * ADDERS_PER_DIGIT + bitLength(rest) * ADDERS_PER_BIT;
        }
        if (cost >= bestCost || (cost += SPLIT_NOISE * this.random()) >= bestCost) continue;
        if (rest === goal || this.banned.includes(rest) || this.banned.includes(partner)) continue;
        best = { partner, rest };
        bestCost = cost;
      }
    };
    consider(1, 0, cofactors(goal, buffer));
    const end = this.ownWork + stepWork;
    for (let place = 0; place < operands.length && this.ownWork < end + stepWork; place++) {
      const partner = operands[place];
      if (frontier.operandDepth(place) <= allowed)
        consider(partner, 0, sums(goal, partner, this.problem.limit, buffer));
    }
    const first = below(this.random, successors.size);
    for (let tried = 0; tried < successors.size && bestCost > 2 + SPLIT_NOISE && this.ownWork < end; tried++) {
      const index = (first + tried) % successors.size;
      const partner = successors.values[index];
      if (frontier.successorDepth(index) <= allowed)
        consider(partner, 1, sums(goal, partner, this.problem.limit, buffer));
      else this.ownWork++;
    }
    return best;
  }
}
