import { cofactors, oneAdderApart, sumBuffer, sums } from './arithmetic.js';
import type { Problem } from './problem.js';
import { ValueTable } from './value-table.js';

/** The search gives up when it holds this many successors, which bounds its memory. */
const MAX_SUCCESSORS = 2 ** 22;

/** Extras that complete a block, a proof that there are none, or neither. */
export type Verdict = number[] | 'impossible' | 'undecided';

/**
 * Depth-first search over sets of extras, with no depth limit. Building a target that is one adder away never hurts,
 * so only the extras branch.
 */
export class ExactSearch {
  nodesLeft = Infinity;
  workLeft = Infinity;
  private readonly built: number[] = [];
  private readonly extras: number[] = [];
  private readonly successors: ValueTable;
  /** By successor: built already, or tried by an earlier branch, which covered every set that contains it. */
  private readonly closed: boolean[] = [];
  private readonly buffer = sumBuffer();
  private readonly unlocked: number[] = [];
  private readonly locked: number[] = [];
  private gaveUp = false;

  constructor(private readonly problem: Problem) {
    this.successors = new ValueTable(problem.limit, 8, 256);
  }

  /** Looks for a block with at most `extraCount` nodes besides the targets. */
  decide(extraCount: number): Verdict {
    this.gaveUp = false;
    this.built.length = this.extras.length = 0;
    this.successors.truncate(0);
    this.closed[this.successors.add(1)] = true;
    if (this.descend(1, this.problem.targets, extraCount)) return [...this.extras];
    return this.gaveUp ? 'undecided' : 'impossible';
  }

  private descend(value: number, targets: readonly number[], extraCount: number): boolean {
    const { successors, built, closed } = this;
    const builtBefore = built.length;
    const successorsBefore = successors.size;
    const closedHere: number[] = [];
    const pending = this.buildWithTargets(value, targets, closedHere);
    if (pending.length === 0) return true;
    if (extraCount === 1 && this.tryLastExtra(pending, closedHere)) return true;
    for (let index = 0; extraCount > 1 && index < successors.size && !this.gaveUp; index++) {
      if (closed[index] || !this.spendNode()) continue;
      closed[index] = true;
      closedHere.push(index);
      this.extras.push(successors.values[index]);
      if (this.descend(successors.values[index], pending, extraCount - 1)) return true;
      this.extras.pop();
    }
    for (const index of closedHere) closed[index] = false;
    built.length = builtBefore;
    successors.truncate(successorsBefore);
    return false;
  }

  /** Builds `value` and every target that follows from it, and returns the other targets. */
  private buildWithTargets(value: number, targets: readonly number[], closedHere: number[]): readonly number[] {
    this.build(value);
    for (let pending = targets; ;) {
      const remaining: number[] = [];
      for (const target of pending) {
        const index = this.successors.indexOf(target);
        if (index < 0 || this.gaveUp) {
          remaining.push(target);
          continue;
        }
        this.closed[index] = true;
        closedHere.push(index);
        this.build(target);
      }
      if (remaining.length === pending.length) return pending;
      pending = remaining;
    }
  }

  private build(value: number): void {
    const { successors, buffer, built, closed } = this;
    const known = successors.size;
    built.push(value);
    for (const other of built) {
      const count = sums(value, other, this.problem.limit, buffer);
      for (let at = 0; at < count; at++) successors.add(buffer[at]);
      this.workLeft -= 2 * count;
    }
    for (let index = known; index < successors.size; index++) closed[index] = false;
    if (successors.size > MAX_SUCCESSORS) this.gaveUp = true;
  }

  /** The last extra must be an operand of some target, so it is found backwards from the targets. */
  private tryLastExtra(pending: readonly number[], closedHere: number[]): boolean {
    const { successors, buffer, built, closed } = this;
    for (const target of pending) {
      for (let other = 0; other <= built.length && !this.gaveUp; other++) {
        const count =
          other < built.length ? sums(target, built[other], this.problem.limit, buffer) : cofactors(target, buffer);
        this.workLeft -= count + 8;
        for (let at = 0; at < count; at++) {
          const index = successors.indexOf(buffer[at]);
          if (index < 0 || closed[index] || !this.spendNode()) continue;
          closed[index] = true;
          closedHere.push(index);
          if (!this.unlocksAll(buffer[at], pending)) continue;
          this.extras.push(buffer[at]);
          return true;
        }
      }
    }
    return false;
  }

  /** Most candidates fail after one target, so testing triples is cheaper than listing successors. */
  private unlocksAll(extra: number, pending: readonly number[]): boolean {
    const { built, unlocked, locked } = this;
    let lockedCount = pending.length;
    let unlockedCount = 1;
    for (let index = 0; index < lockedCount; index++) locked[index] = pending[index];
    unlocked[0] = extra;
    for (let next = 0; next < unlockedCount; next++) {
      const value = unlocked[next];
      this.workLeft -= 3 * lockedCount * (built.length + next + 1);
      for (let index = lockedCount - 1; index >= 0; index--) {
        const target = locked[index];
        let made = false;
        for (let other = 0; other <= next && !made; other++) made = oneAdderApart(target, value, unlocked[other]);
        for (let other = 0; other < built.length && !made; other++) made = oneAdderApart(target, value, built[other]);
        if (!made) continue;
        unlocked[unlockedCount++] = target;
        locked[index] = locked[--lockedCount];
      }
    }
    return lockedCount === 0;
  }

  private spendNode(): boolean {
    if (--this.nodesLeft < 0 || this.workLeft < 0) this.gaveUp = true;
    return !this.gaveUp;
  }
}
