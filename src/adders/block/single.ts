import { bitLength, cofactors, sumBuffer, sums } from './arithmetic.js';
import type { Problem } from './problem.js';

/** Every constant of this length takes five adders or fewer, so listing the graphs of four settles them all. */
export const SINGLE_CONSTANT_BITS = 19;
const UNSEEN = 0xffff;
const ADDER_RANK = 1024;
const BIT_RANK = 8;

/** The best graph of up to `mostAdders` adders for every odd value below `limit`, by exhaustive enumeration. */
class SingleConstantTable {
  /** Orders graphs by adders, then the bits of their extras, then depth. */
  readonly ranks: Uint16Array;
  private readonly extras: Int32Array;
  private readonly chain = [1];
  private readonly depths = [0];
  private readonly buffers: Float64Array[];

  constructor(
    private readonly limit: number,
    private readonly mostAdders: number,
  ) {
    this.ranks = new Uint16Array(limit / 2).fill(UNSEEN);
    this.extras = new Int32Array((limit / 2) * (mostAdders - 1));
    this.buffers = Array.from({ length: mostAdders }, sumBuffer);
    this.extend(ADDER_RANK);
  }

  extrasOf(value: number): number[] | undefined {
    const rank = this.ranks[value >> 1];
    if (rank === UNSEEN) return undefined;
    const start = (value >> 1) * (this.mostAdders - 1);
    return [...this.extras.subarray(start, start + Math.floor(rank / ADDER_RANK) - 1)];
  }

  private extend(baseRank: number): void {
    const { chain, depths, ranks } = this;
    const last = chain.length - 1;
    const isFinal = chain.length === this.mostAdders;
    const buffer = this.buffers[last];
    // A final adder that skips the last node belongs to a shorter graph.
    for (let high = isFinal ? last : 0; high <= last; high++) {
      for (let low = 0; low <= high; low++) {
        const depth = 1 + Math.max(depths[high], depths[low]);
        const count = sums(chain[high], chain[low], this.limit, buffer);
        for (let at = 0; at < count; at++) {
          const value = buffer[at] | 0;
          if (baseRank + depth < ranks[value >> 1]) this.record(value, baseRank + depth);
          // Independent nodes are listed in ascending order only.
          if (isFinal || (high < last && value < chain[last]) || chain.includes(value)) continue;
          chain.push(value);
          depths.push(depth);
          this.extend(baseRank + ADDER_RANK + BIT_RANK * bitLength(value));
          chain.pop();
          depths.pop();
        }
      }
    }
  }

  private record(value: number, rank: number): void {
    this.ranks[value >> 1] = rank;
    const start = (value >> 1) * (this.mostAdders - 1);
    for (let index = 1; index < this.chain.length; index++) this.extras[start + index - 1] = this.chain[index];
  }
}

const tables = new Map<string, SingleConstantTable>();

function tableFor(limit: number, mostAdders: number): SingleConstantTable {
  const key = `${limit} ${mostAdders}`;
  const table = tables.get(key) ?? new SingleConstantTable(limit, mostAdders);
  tables.set(key, table);
  return table;
}

/** The fewest extras for a lone target of up to SINGLE_CONSTANT_BITS bits, at any depth. */
export function singleConstantExtras({ targets: [target], limit }: Problem): number[] | undefined {
  // The small table takes a hundredth of the time, so it goes first.
  return tableFor(limit, 3).extrasOf(target) ?? tableFor(limit, 4).extrasOf(target) ?? withFifthAdder(target, limit);
}

/** The last adder joins a four-adder value with itself or with the input. */
function withFifthAdder(target: number, limit: number): number[] | undefined {
  const table = tableFor(limit, 4);
  const buffer = sumBuffer();
  const operands = [
    ...buffer.subarray(0, cofactors(target, buffer)),
    ...buffer.subarray(0, sums(target, 1, limit, buffer)),
  ];
  const rankOf = (operand: number): number => table.ranks[operand >> 1] + BIT_RANK * bitLength(operand);
  const operand = operands.reduce((best, other) => (rankOf(other) < rankOf(best) ? other : best));
  return table.extrasOf(operand)?.concat(operand);
}
