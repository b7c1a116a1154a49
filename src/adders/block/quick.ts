import { countOnes } from './arithmetic.js';
import type { Problem } from './problem.js';

/** Below this, every sum fits a 32-bit integer. */
const QUICK_LIMIT = 2 ** 30;
const SLOTS = 1 << 14;
const LAST_EPOCH = 2 ** 15 - 1;
/** A value below 2^30 has at most 16 signed digits, so it never takes more nodes. */
const NODES_PER_TARGET = 16;
// Larger sets than the coefficient search meets are only sampled, which keeps their time near linear.
const MAX_PARTNERS = 48;
const MAX_VOTERS = 16;

const odd = (value: number): number => value >> (31 - Math.clz32(value & -value));
const digitCount = (value: number): number => countOnes(value ^ Math.imul(value, 3));
/** |a − b| with no branch to mispredict. */
const distance = (a: number, b: number): number => (((a - b) ^ ((a - b) >> 31)) - ((a - b) >> 31)) | 0;
const slot = (value: number): number => (value >> 1) & (SLOTS - 1);

/**
 * One greedy pass in 32-bit integers over buffers that outlive the call. Sets of values are direct-mapped, and tagged
 * with the call's epoch so that they need no clearing. Above 2^15 a value may evict another, which only loses sharing.
 */
class QuickBuilder {
  built = new Int32Array(0);
  builtCount = 0;
  private partnerCount = 0;
  private pending = new Int32Array(0);
  private pendingCount = 0;
  private readonly isBuilt = new Int32Array(SLOTS);
  private readonly isSuccessor = new Int32Array(SLOTS);
  /** How many of the built values have their sums in `isSuccessor`. */
  private expanded = 0;
  private epoch = 0;
  /** The power of two above the largest target. */
  private limit = 0;
  private nodeLimit = 0;
  /** Each vote is the round's base plus a count, so old rounds need no clearing either. */
  private readonly votes = new Int32Array(SLOTS);
  private voteBase = 0;
  private favourite = 0;
  private favouriteVotes = 0;
  /** Index of a pending target that the favourite puts one adder away. */
  private favouriteVoter = 0;

  run(odds: ArrayLike<number>, count: number): number {
    this.start(odds, count);
    while (this.buildReachable()) {
      const extra = this.mostWantedSuccessor();
      if (extra === 0) {
        this.buildByDigits(this.take(this.shortestPending()));
      } else {
        this.build(extra);
        this.build(this.take(this.favouriteVoter));
      }
    }
    return this.builtCount - 1;
  }

  private start(odds: ArrayLike<number>, count: number): void {
    if (this.pending.length < count) {
      this.pending = new Int32Array(2 * count);
      this.built = new Int32Array(2 * count * NODES_PER_TARGET);
    }
    if (++this.epoch > LAST_EPOCH) {
      this.isBuilt.fill(0);
      this.isSuccessor.fill(0);
      this.epoch = 1;
    }
    // Sorted, so that the count depends on the set alone and multiplierBlock can reproduce it.
    const { pending } = this;
    for (let next = 0; next < count; next++) {
      let at = next;
      for (; at > 0 && pending[at - 1] > odds[next]; at--) pending[at] = pending[at - 1];
      pending[at] = odds[next];
    }
    this.pendingCount = count;
    this.limit = 1 << (32 - Math.clz32(pending[count - 1]));
    this.nodeLimit = Math.min(2 * this.limit, QUICK_LIMIT);
    this.builtCount = this.expanded = 0;
    this.build(1);
  }

  private tag(value: number): number {
    return (this.epoch << 16) | (value >> 15);
  }

  private build(value: number): void {
    this.built[this.builtCount++] = value;
    this.partnerCount = Math.min(this.builtCount, MAX_PARTNERS);
    this.isBuilt[slot(value)] = this.tag(value);
  }

  private hasBuilt(value: number): boolean {
    return this.isBuilt[slot(value)] === this.tag(value);
  }

  private hasSuccessor(value: number): boolean {
    return this.isSuccessor[slot(value)] === this.tag(value);
  }

  /** Builds every target that is one adder away, and tells whether any remain. Most sets never need `expand`. */
  private buildReachable(): boolean {
    const { pending } = this;
    for (;;) {
      const before = this.pendingCount;
      let kept = 0;
      for (let index = 0; index < before; index++) {
        const target = pending[index];
        if (this.hasBuilt(target)) continue;
        if (this.hasSuccessor(target) || this.isLeftShiftSum(target)) this.build(target);
        else pending[kept++] = target;
      }
      this.pendingCount = kept;
      if (kept === 0) return false;
      if (kept < before) continue;
      if (this.expanded === this.partnerCount) return true;
      this.expand();
    }
  }

  private isLeftShiftSum(target: number): boolean {
    for (let index = 0; index < this.partnerCount; index++) {
      const plain = this.built[index];
      if (this.hasBuilt(odd(target + plain)) || this.hasBuilt(odd(distance(target, plain) || 1))) return true;
    }
    return false;
  }

  private expand(): void {
    for (; this.expanded < this.partnerCount; this.expanded++) {
      const u = this.built[this.expanded];
      this.markShifted(u, u);
      for (let index = 0; index < this.expanded; index++) {
        const v = this.built[index];
        if (u === v) continue;
        this.markShifted(u, v);
        this.markShifted(v, u);
        this.mark(odd(u + v));
        this.mark(odd(distance(u, v)));
      }
    }
  }

  /** The hottest loop, so it does the work of `mark` on locals. */
  private markShifted(shifted: number, plain: number): void {
    const { isSuccessor, nodeLimit } = this;
    const epochTag = this.epoch << 16;
    for (let term = shifted, half = this.limit >> 1; term <= half;) {
      term <<= 1;
      const sum = (term + plain) | 0;
      const difference = distance(term, plain);
      if (sum < nodeLimit) isSuccessor[slot(sum)] = epochTag | (sum >> 15);
      isSuccessor[slot(difference)] = epochTag | (difference >> 15);
    }
  }

  private mark(value: number): void {
    if (value < this.nodeLimit) this.isSuccessor[slot(value)] = this.tag(value);
  }

  /** The successor that puts the most targets one adder away, or 0. */
  private mostWantedSuccessor(): number {
    if (this.voteBase > 2 ** 29) {
      this.votes.fill(0);
      this.voteBase = this.favouriteVotes = 0;
    }
    this.voteBase = this.favouriteVotes = Math.max(this.voteBase, this.favouriteVotes);
    this.favourite = 0;
    const { isSuccessor } = this;
    const epochTag = this.epoch << 16;
    const half = this.limit >> 1;
    for (let index = 0; index < Math.min(this.pendingCount, MAX_VOTERS); index++) {
      const target = this.pending[index];
      for (let other = 0; other < this.partnerCount; other++) {
        if (this.pendingCount === 1 && this.favourite !== 0) return this.favourite;
        const partner = this.built[other];
        this.vote(odd(target + partner), index);
        this.vote(odd(distance(target, partner) || 1), index);
        for (let term = partner; term <= half;) {
          term <<= 1;
          const sum = (target + term) | 0;
          const difference = distance(target, term);
          if (isSuccessor[slot(sum)] === (epochTag | (sum >> 15))) this.vote(sum, index);
          if (isSuccessor[slot(difference)] === (epochTag | (difference >> 15))) this.vote(difference, index);
        }
      }
      for (let power = 4; power * power <= 4 * target; power <<= 1) {
        if (target % (power - 1) === 0) this.vote(target / (power - 1), index);
        if (target % (power + 1) === 0) this.vote(target / (power + 1), index);
      }
    }
    return this.favourite;
  }

  private vote(value: number, voter: number): void {
    if (!this.hasSuccessor(value) || this.hasBuilt(value)) return;
    const votes = Math.max(this.votes[slot(value)], this.voteBase) + 1;
    this.votes[slot(value)] = votes;
    if (votes > this.favouriteVotes || (votes === this.favouriteVotes && value < this.favourite)) {
      this.favouriteVotes = votes;
      this.favourite = value;
      this.favouriteVoter = voter;
    }
  }

  private shortestPending(): number {
    const { pending } = this;
    let shortest = 0;
    for (let index = 1; index < this.pendingCount; index++) {
      if (digitCount(pending[index]) < digitCount(pending[shortest])) shortest = index;
    }
    return shortest;
  }

  private take(index: number): number {
    const { pending } = this;
    const target = pending[index];
    for (this.pendingCount--; index < this.pendingCount; index++) pending[index] = pending[index + 1];
    return target;
  }

  /** Takes off the built value or the factor that leaves the fewest digits. The input always takes off one. */
  private buildByDigits(value: number): void {
    if (value === 1 || this.hasBuilt(value)) return;
    if (!this.hasSuccessor(value)) {
      let rest = value;
      for (let index = 0; index < this.partnerCount; index++) {
        const partner = this.built[index];
        rest = this.cheaper(rest, odd(value + partner));
        rest = this.cheaper(rest, odd(distance(value, partner) || 1));
      }
      for (let power = 4; power * power <= 4 * value; power <<= 1) {
        if (value % (power - 1) === 0) rest = this.cheaper(rest, value / (power - 1));
        if (value % (power + 1) === 0) rest = this.cheaper(rest, value / (power + 1));
      }
      this.buildByDigits(rest);
    }
    this.build(value);
  }

  private cheaper(best: number, other: number): number {
    return this.estimate(other) < this.estimate(best) ? other : best;
  }

  private estimate(value: number): number {
    if (value === 1 || this.hasBuilt(value)) return 0;
    return this.hasSuccessor(value) ? 1 : digitCount(value) - 1;
  }
}

let sharedBuilder: QuickBuilder | undefined;

/**
 * The adders of a real block for `odds[0..count)`, distinct odd values above 1 and below 2^30, in any order.
 * Without a depth limit, multiplierBlock never takes more. Allocates only when `count` outgrows its buffers.
 */
export function quickAdderCount(odds: Int32Array, count: number): number {
  return count === 0 ? 0 : (sharedBuilder ??= new QuickBuilder()).run(odds, count);
}

/** The nodes behind quickAdderCount, or undefined if the targets are out of its range. */
export function quickNodes({ targets, limit }: Problem): number[] | undefined {
  if (targets.length === 0 || limit > 2 * QUICK_LIMIT) return undefined;
  sharedBuilder ??= new QuickBuilder();
  sharedBuilder.run(targets, targets.length);
  return [...sharedBuilder.built.subarray(1, sharedBuilder.builtCount)];
}
