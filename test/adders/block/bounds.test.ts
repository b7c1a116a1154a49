import { describe, expect, it } from 'vitest';
import { blockExists, multiplierBlock, quickAdderCount } from '../../../src/adders/block/index.js';
import { problemOf } from '../../../src/adders/block/problem.js';
import { quickNodes } from '../../../src/adders/block/quick.js';
import { assertComputes, wire } from '../../../src/adders/block/wiring.js';
import { InputError } from '../../../src/errors.js';
import { bruteForceAdders, randomOdds } from './oracles.js';

const quick = (odds: readonly number[]): number => quickAdderCount(Int32Array.from(odds), odds.length);

describe('quickAdderCount', () => {
  it('counts a real block at every width', () => {
    for (let seed = 0; seed < 700; seed++) {
      const odds = randomOdds(seed, 8 + (seed % 23), seed % 100 === 0 ? 90 : 1 + (seed % 14));
      const problem = problemOf(odds);
      const nodes = wire(problem, quickNodes(problem) ?? []);
      assertComputes(nodes, problem);
      expect(nodes.length).toBeLessThanOrEqual(quick(odds));
    }
  });

  it('is never exceeded by multiplierBlock', () => {
    for (let seed = 0; seed < 20; seed++) {
      const odds = randomOdds(seed, 6 + (seed % 9), 1 + (seed % 14));
      expect(multiplierBlock(odds, { effort: 'heuristic' }).adders).toBeLessThanOrEqual(quick(odds));
    }
  });

  it('is well beaten by the heuristic on wide sets', () => {
    const sets = [0, 1, 2].map((seed) => randomOdds(seed, 20, 5));
    const total = (adders: (odds: number[]) => number): number => sets.reduce((sum, odds) => sum + adders(odds), 0);
    expect(total((odds) => multiplierBlock(odds, { effort: 'heuristic' }).adders)).toBeLessThan(0.9 * total(quick));
  });

  it('reads only the first `count` values, and leaves them alone', () => {
    const odds = Int32Array.of(45, 5, 683);
    expect([0, 2].map((count) => quickAdderCount(odds, count))).toEqual([0, 2]);
    expect([...odds]).toEqual([45, 5, 683]);
    expect(quick([2 ** 30 - 1])).toBe(1);
  });

  it('depends neither on order nor on earlier calls', () => {
    const sets = Array.from({ length: 7 }, (_, seed) => randomOdds(seed, 10, 3));
    const expected = sets.map((odds) => quick(odds.toReversed()));
    // Long enough for the tags on its tables to wrap around.
    const answers = new Set(Array.from({ length: 10_000 }, () => sets.map(quick).join()));
    expect([...answers]).toEqual([expected.join()]);
  });
});

describe('blockExists', () => {
  it('agrees with brute force on both sides of the minimum', () => {
    for (let seed = 0; seed < 120; seed++) {
      const odds = randomOdds(seed, seed % 2 === 0 ? 10 : 8, 2 + (seed % 2) * (seed % 4));
      const fewest = bruteForceAdders(odds);
      expect([-1, 0, 1].map((more) => blockExists(odds, fewest + more, 1e6))).toEqual([false, true, true]);
    }
  });

  it('agrees with the single-constant tables', () => {
    for (const odd of [14709, ...randomOdds(1, 14, 30)]) {
      const { adders } = multiplierBlock([odd]);
      expect([-1, 0].map((more) => blockExists([odd], adders + more, 1e6))).toEqual([false, true]);
    }
  });

  it('does not guess when the budget runs out', () => {
    expect(blockExists([14709], 4, 10)).toBeUndefined();
  });

  it('settles trivial cases with no budget', () => {
    expect([blockExists([], 0, 0), blockExists([0, -4], -1, 0), blockExists([3, 5], 1, 0)]).toEqual([
      true,
      false,
      false,
    ]);
    expect(() => blockExists([3], 1, -1)).toThrow(InputError);
  });
});
