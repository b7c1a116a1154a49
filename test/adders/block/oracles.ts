// Deliberately naive, and sharing no code with src/adders/block.
import { expect } from 'vitest';
import type { BlockOperand, MultiplierBlock } from '../../../src/adders/block/index.js';
import { seededRandom } from '../../../src/math/random.js';

export function oddParts(constants: readonly number[]): number[] {
  const odd = (value: number): number => (value > 0 && value % 2 === 0 ? odd(value / 2) : value);
  return [...new Set(constants.map((constant) => odd(Math.abs(constant))))].filter((value) => value > 1);
}

export function randomOdds(seed: number, bits: number, count: number): number[] {
  const random = seededRandom(seed);
  const odds = new Set<number>();
  while (odds.size < count) odds.add(2 * Math.floor((random() + random() / 2 ** 32) * (2 ** (bits - 1) - 1)) + 3);
  return [...odds];
}

/** Runs the graph on an input and checks every promise that the interface makes about it. */
export function expectValidBlock(block: MultiplierBlock, constants: readonly number[]): void {
  const input = -12345n;
  const wires = new Map([[1, { signal: input, depth: 0 }]]);
  const unused = new Set<number>();
  const read = ({ value, shift }: BlockOperand): { signal: bigint; depth: number } => {
    const wire = wires.get(value);
    if (!wire || shift < 0) throw new Error(`Bad operand ${value} << ${shift}`);
    unused.delete(value);
    return { signal: wire.signal << BigInt(shift), depth: wire.depth };
  };
  for (const node of block.nodes) {
    const left = read(node.left);
    const right = read(node.right);
    const sum = node.subtract ? left.signal - right.signal : left.signal + right.signal;
    const signal = sum >> BigInt(node.rightShift);
    expect(signal << BigInt(node.rightShift)).toBe(sum);
    expect(signal).toBe(input * BigInt(node.value));
    expect([node.value % 2, node.depth, wires.has(node.value)]).toEqual([
      1,
      1 + Math.max(left.depth, right.depth),
      false,
    ]);
    wires.set(node.value, { signal, depth: node.depth });
    unused.add(node.value);
  }
  for (const odd of oddParts(constants)) read({ value: odd, shift: 0 });
  expect([...unused]).toEqual([]);
  expect(block.adders).toBe(block.nodes.length);
  expect(block.depth).toBe(Math.max(0, ...block.nodes.map((node) => node.depth)));
  expect(block.lowerBound).toBeLessThanOrEqual(block.adders);
}

/** The fewest adders, trying every sequence of nodes at most one bit longer than the longest odd part. */
export function bruteForceAdders(constants: readonly number[], maxDepth = Infinity): number {
  const targets = oddParts(constants);
  const bits = Math.max(1, ...targets).toString(2).length + 1;
  const canFinish = (built: Map<number, number>, adders: number): boolean => {
    const missing = targets.filter((target) => !built.has(target));
    if (missing.length === 0 || missing.length > adders) return missing.length === 0;
    const next = new Map<number, number>();
    for (const [u, uDepth] of built) {
      for (const [v, vDepth] of built) {
        const depth = 1 + Math.max(uDepth, vDepth);
        for (let shift = 0; shift <= bits && depth <= maxDepth; shift++) {
          for (let value of [(u << shift) + v, Math.abs((u << shift) - v)]) {
            while (value > 0 && value % 2 === 0) value /= 2;
            if (value === 0 || value >= 1 << bits || built.has(value)) continue;
            if (missing.length === adders && !missing.includes(value)) continue;
            next.set(value, Math.min(depth, next.get(value) ?? depth));
          }
        }
      }
    }
    return [...next].some(([value, depth]) => canFinish(new Map(built).set(value, depth), adders - 1));
  };
  let adders = 0;
  while (!canFinish(new Map([[1, 0]]), adders)) adders++;
  return adders;
}
