import { InputError } from '../../errors.js';
import { bitLength, leastDepth, oddPartOfPositive } from './arithmetic.js';

// Nodes get one more bit and shifted operands another, which keeps every sum exact in a double.
const LARGEST_CONSTANT = 2 ** 48;

/** What the searches share. Each answers with a list of extras: the nodes that are not targets. */
export interface Problem {
  /** The distinct odd parts above 1, ascending. */
  readonly targets: readonly number[];
  /** Bit length of the largest target. */
  readonly bits: number;
  /** Every node is below this. */
  readonly limit: number;
  /** Infinity when the depth is free. */
  readonly maxDepth: number;
}

export function problemOf(constants: readonly number[], maxDepth = Infinity): Problem {
  const odds = new Set<number>();
  for (const constant of constants) {
    if (!Number.isInteger(constant) || Math.abs(constant) > LARGEST_CONSTANT) {
      throw new InputError(`Constants must be integers from -2^48 to 2^48, but one is ${constant}.`);
    }
    if (constant !== 0) odds.add(oddPartOfPositive(Math.abs(constant)));
  }
  odds.delete(1);
  const targets = [...odds].sort((a, b) => a - b);
  const bits = bitLength(targets.at(-1) ?? 1);
  return { targets, bits, limit: 2 ** (bits + 1), maxDepth };
}

/** After Gustafsson: each target takes an adder of its own, and no target comes before its least depth. */
export function countingBound({ targets }: Problem): number {
  const depths = targets.map(leastDepth).sort((a, b) => a - b);
  return depths.reduce((adders, depth) => Math.max(adders + 1, depth), 0);
}
