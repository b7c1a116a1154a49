import { bitLength, isShiftedSum } from './arithmetic.js';
import { Pool } from './pool.js';
import type { Problem } from './problem.js';
import type { BlockNode, BlockOperand } from './types.js';

/** The adders that build the targets from these extras, each at its least depth, in build order. */
export function wire(problem: Problem, extras: readonly number[]): BlockNode[] {
  const pool = new Pool(problem, extras);
  pool.reach();
  const needed = new Set([1, ...problem.targets]);
  const nodes: BlockNode[] = [];
  // The loop also visits the operands that it adds.
  for (const value of needed) {
    if (value === 1) continue;
    const choices = pool.operandPairs(value).map(([u, v]) => adderFor(value, u, v, pool.depthOf(value)));
    const node = choices.reduce((best, choice) => (adderSize(choice) < adderSize(best) ? choice : best));
    nodes.push(node);
    needed.add(node.left.value).add(node.right.value);
  }
  return nodes.sort((a, b) => a.depth - b.depth || a.value - b.value);
}

/** Evaluates the graph in big integers. A failure is a bug in liftgen, not in the input. */
export function assertComputes(nodes: readonly BlockNode[], { targets, maxDepth }: Problem): void {
  const depths = new Map([[1, 0]]);
  const term = ({ value, shift }: BlockOperand): bigint => BigInt(value) << BigInt(shift);
  for (const { value, left, right, subtract, rightShift, depth } of nodes) {
    const sum = subtract ? term(left) - term(right) : term(left) + term(right);
    const operandDepth = Math.max(depths.get(left.value) ?? NaN, depths.get(right.value) ?? NaN);
    if (sum !== term({ value, shift: rightShift }) || depth !== operandDepth + 1 || depth > maxDepth) {
      throw new Error(`Internal error: the multiplier block's adder for ${value} is wrong.`);
    }
    depths.set(value, depth);
  }
  const missing = targets.find((target) => !depths.has(target));
  if (missing !== undefined) throw new Error(`Internal error: the multiplier block lacks ${missing}.`);
}

/** The carry chain spans the wider term, less the low bits that pass through. Narrow operands break ties. */
function adderSize({ value, left, right, subtract, rightShift }: BlockNode): number {
  const width = Math.max(bitLength(value) + rightShift, bitLength(left.value) + left.shift);
  const passed = subtract ? right.shift : left.shift + right.shift;
  return 128 * (width - passed) + bitLength(left.value) + bitLength(right.value);
}

function adderFor(value: number, u: number, v: number, depth: number): BlockNode {
  if (isShiftedSum(u, value, v)) return shiftedAdder(value, u, v, depth);
  if (isShiftedSum(v, value, u)) return shiftedAdder(value, v, u, depth);
  const left = { value: Math.max(u, v), shift: 0 };
  const right = { value: Math.min(u, v), shift: 0 };
  const sumShift = shiftBetween(value, u + v);
  const subtract = sumShift < 0;
  const rightShift = subtract ? shiftBetween(value, Math.abs(u - v)) : sumShift;
  return { value, left, right, subtract, rightShift, depth };
}

function shiftedAdder(value: number, shifted: number, plain: number, depth: number): BlockNode {
  const plainTerm = { value: plain, shift: 0 };
  const node = (left: BlockOperand, right: BlockOperand, subtract: boolean): BlockNode => {
    return { value, left, right, subtract, rightShift: 0, depth };
  };
  const gap = shiftBetween(shifted, Math.abs(value - plain));
  if (gap < 0) return node({ value: shifted, shift: shiftBetween(shifted, value + plain) }, plainTerm, true);
  const shiftedTerm = { value: shifted, shift: gap };
  return value > plain ? node(shiftedTerm, plainTerm, false) : node(plainTerm, shiftedTerm, true);
}

/** The left shift that takes `odd` to `multiple`, or −1 if there is none. */
function shiftBetween(odd: number, multiple: number): number {
  const shift = bitLength(multiple) - bitLength(odd);
  return shift >= 0 && odd * 2 ** shift === multiple ? shift : -1;
}
