import { oddPartOfPositive } from './arithmetic.js';
import type { Problem } from './problem.js';
import { ValueTable } from './value-table.js';

/** The depth of a value that cannot be built. */
export const UNREACHED = 2 ** 20;
/** Only pools of about a thousand values get this far. They keep their remaining extras untested. */
const MAX_PRUNING_WORK = 2e7;

/**
 * A set of values and every adder that joins three of them. Index 0 is the input, then come the targets, then the
 * extras. The searches choose only values; which adders to use follows from the pool.
 */
export class Pool {
  /** By index, as of the last `reach`. */
  readonly depths: number[] = [];
  /** Evaluations so far, for the callers' budgets. */
  work = 0;
  readonly firstExtra: number;
  private readonly table: ValueTable;
  /** For each index, pairs: the other operand and the result. */
  private readonly uses: number[][] = [];
  private readonly withdrawn: boolean[] = [];
  private readonly queue: number[] = [];

  constructor(
    private readonly problem: Problem,
    extras: readonly number[],
  ) {
    this.firstExtra = problem.targets.length + 1;
    this.table = new ValueTable(problem.limit, 8, this.firstExtra + extras.length);
    this.refill(extras);
  }

  get size(): number {
    return this.table.size;
  }

  valueAt(index: number): number {
    return this.table.values[index];
  }

  has(value: number): boolean {
    return this.table.indexOf(value) >= 0;
  }

  depthOf(value: number): number {
    const index = this.table.indexOf(value);
    return index < 0 ? UNREACHED : this.depths[index];
  }

  /** Replaces the extras. */
  refill(extras: readonly number[]): void {
    this.table.truncate(0);
    this.enter(1);
    for (const target of this.problem.targets) this.enter(target);
    for (const extra of extras) if (!this.has(extra)) this.enter(extra);
    for (let index = 1; index < this.size; index++) this.relateUnshifted(index);
  }

  add(value: number): void {
    if (this.has(value)) return;
    const index = this.enter(value);
    this.relateUnshifted(index);
    const { table } = this;
    const { limit } = this.problem;
    for (let shifted = 2 * value; shifted < 2 * limit; shifted *= 2) {
      for (let other = 0; other < index; other++) {
        const operand = table.values[other];
        if (shifted + operand < limit) this.relate(index, other, table.indexOf(shifted + operand));
        if (shifted - operand > operand && shifted - operand < limit) {
          this.relate(index, other, table.indexOf(shifted - operand));
        }
      }
      this.work += index;
    }
  }

  /** Finds each value's least depth, breadth first, and tells whether every target is within the depth limit. */
  reach(): boolean {
    const { depths, queue, withdrawn, size, firstExtra } = this;
    depths.fill(UNREACHED);
    depths[0] = queue[0] = 0;
    let missing = firstExtra - 1;
    for (let head = 0, tail = 1; head < tail && tail < size; head++) {
      const depth = depths[queue[head]];
      if (depth >= this.problem.maxDepth) break;
      const uses = this.uses[queue[head]];
      for (let at = 0; at < uses.length; at += 2) {
        const result = uses[at + 1];
        if (depths[result] !== UNREACHED || depths[uses[at]] > depth || withdrawn[result]) continue;
        depths[result] = depth + 1;
        queue[tail++] = result;
        if (result < firstExtra) missing--;
      }
      this.work += 2 + (uses.length >> 2);
    }
    return missing === 0;
  }

  /** Withdraws, first to last, each extra that the targets can do without, and returns the rest. */
  neededExtras(): number[] {
    const needed: number[] = [];
    const end = this.work + MAX_PRUNING_WORK;
    for (let index = this.firstExtra; index < this.size; index++) {
      this.withdrawn[index] = true;
      if (this.work < end && this.reach()) continue;
      this.withdrawn[index] = false;
      needed.push(this.valueAt(index));
    }
    return needed;
  }

  /** The operands of every adder that makes `value` at its least depth. */
  operandPairs(value: number): [number, number][] {
    const { depths } = this;
    const index = this.table.indexOf(value);
    const pairs: [number, number][] = [];
    const uses = this.uses[index];
    for (let at = 0; at < uses.length; at += 2) {
      if (Math.max(depths[uses[at]], depths[uses[at + 1]]) >= depths[index]) continue;
      pairs.push([this.valueAt(uses[at]), this.valueAt(uses[at + 1])]);
    }
    return pairs;
  }

  private enter(value: number): number {
    const index = this.table.add(value);
    this.uses[index] = [];
    this.depths[index] = UNREACHED;
    this.withdrawn[index] = false;
    return index;
  }

  /** Every adder has two unshifted terms, so two look-ups for each pair of values find them all. */
  private relateUnshifted(index: number): void {
    const { table } = this;
    const value = table.values[index];
    for (let other = 0; other < index; other++) {
      this.relate(index, other, table.indexOf(oddPartOfPositive(value + table.values[other])));
      this.relate(index, other, table.indexOf(oddPartOfPositive(Math.abs(value - table.values[other]))));
    }
    this.work += 3 * index;
  }

  private relate(a: number, b: number, c: number): void {
    if (c < 0) return;
    this.uses[a].push(b, c, c, b);
    this.uses[b].push(a, c, c, a);
    this.uses[c].push(a, b, b, a);
    this.work += 12;
  }
}
