import { sumBuffer, sums } from './arithmetic.js';
import { type Pool, UNREACHED } from './pool.js';
import type { Problem } from './problem.js';
import { ValueTable } from './value-table.js';

/** Beyond this many successors the frontier stops growing, which only hides some choices. */
const MAX_SUCCESSORS = 2 ** 20 - 256;

/** The values of a pool that can be built so far, and their successors: all that one more adder makes. */
export class Frontier {
  /** Built values shallow enough to be operands. */
  readonly operands: number[] = [];
  /** Only those shallow enough to be operands in their turn. */
  readonly successors: ValueTable;
  work = 0;
  private readonly operandDepths: number[] = [];
  /** By pool index: the place in `operands`. */
  private places: (number | undefined)[] = [];
  private successorDepths = new Uint8Array(1024);
  private readonly buffer = sumBuffer();

  constructor(private readonly problem: Problem) {
    this.successors = new ValueTable(problem.limit, 4, 256);
  }

  clear(): void {
    this.operands.length = this.operandDepths.length = 0;
    this.places = [];
    this.successors.truncate(0);
  }

  /** With no depth limit, every depth counts as 0 here, so that a shallower route never forces a second expansion. */
  operandDepth(place: number): number {
    return this.operandDepths[place];
  }

  successorDepth(index: number): number {
    return this.problem.maxDepth === Infinity ? 0 : this.successorDepths[index];
  }

  /** Takes in the values that the pool's last `reach` found to be new or shallower. */
  follow(pool: Pool): void {
    const { maxDepth } = this.problem;
    for (let index = 0; index < pool.size; index++) {
      if (pool.depths[index] === UNREACHED || pool.depths[index] >= maxDepth) continue;
      const depth = maxDepth === Infinity ? 0 : pool.depths[index];
      const place = (this.places[index] ??= this.operands.push(pool.valueAt(index)) - 1);
      if (this.operandDepths[place] === depth) continue;
      this.operandDepths[place] = depth;
      if (depth + 1 < maxDepth) this.expand(place);
    }
  }

  private expand(place: number): void {
    const { operands, operandDepths, successors, buffer } = this;
    const { limit, maxDepth } = this.problem;
    for (let other = 0; other < operands.length && successors.size < MAX_SUCCESSORS; other++) {
      const depth = 1 + Math.max(operandDepths[place], operandDepths[other]);
      if (depth >= maxDepth) continue;
      const count = sums(operands[place], operands[other], limit, buffer);
      this.work += 2 * count;
      if (maxDepth === Infinity) for (let at = 0; at < count; at++) successors.add(buffer[at]);
      else this.addAtDepth(count, depth);
    }
  }

  private addAtDepth(count: number, depth: number): void {
    const { successors } = this;
    if (successors.size + count > this.successorDepths.length) {
      const grown = new Uint8Array(2 * this.successorDepths.length);
      grown.set(this.successorDepths);
      this.successorDepths = grown;
    }
    for (let at = 0; at < count; at++) {
      const known = successors.size;
      const index = successors.add(this.buffer[at]);
      if (index === known || depth < this.successorDepths[index]) this.successorDepths[index] = depth;
    }
  }
}
