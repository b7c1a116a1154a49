import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { minimalDepth, multiplierBlock } from '../../../src/adders/block/index.js';
import { InputError, UnmetSpecError } from '../../../src/errors.js';
import { bruteForceAdders, expectValidBlock, randomOdds } from './oracles.js';

const constantsOf = (bits: number, maxLength: number): fc.Arbitrary<number[]> =>
  fc.array(fc.noBias(fc.integer({ min: -(2 ** bits), max: 2 ** bits })), { maxLength, size: 'max' });

describe('multiplierBlock', () => {
  it.each([
    [6, 30, 30],
    [12, 12, 8],
    [20, 3, 3],
    [32, 3, 2],
    [48, 3, 2],
  ])('computes constants of %i bits, at any depth and at the least', (bits, maxLength, numRuns) => {
    const property = fc.property(constantsOf(bits, maxLength), (constants) => {
      expectValidBlock(multiplierBlock(constants, { effort: 'heuristic' }), constants);
      const maxDepth = minimalDepth(constants);
      const shallow = multiplierBlock(constants, { effort: 'heuristic', maxDepth });
      expectValidBlock(shallow, constants);
      expect(shallow.depth).toBe(maxDepth);
    });
    fc.assert(property, { seed: bits, numRuns });
  });

  it('matches brute force on small sets, and proves it', () => {
    const property = fc.property(constantsOf(9, 3), (constants) => {
      const fewest = bruteForceAdders(constants);
      expect(multiplierBlock(constants)).toMatchObject({ adders: fewest, lowerBound: fewest });
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('matches brute force at minimal depth', () => {
    for (let seed = 0; seed < 30; seed++) {
      const constants = randomOdds(seed, 8, 3);
      const maxDepth = minimalDepth(constants);
      const block = multiplierBlock(constants, { maxDepth });
      expectValidBlock(block, constants);
      expect(block.depth).toBe(maxDepth);
      expect(block.adders).toBe(bruteForceAdders(constants, maxDepth));
    }
  });

  it('needs no adder for zero and powers of two', () => {
    for (const constants of [[], [0], [-0, 1, -1, 64, 2 ** 48, -(2 ** 48)]]) {
      expect(multiplierBlock(constants, { maxDepth: 0 })).toEqual({ adders: 0, depth: 0, nodes: [], lowerBound: 0 });
    }
  });

  it('depends only on the set of odd parts', () => {
    const block = multiplierBlock([683, 1451, 2917]);
    expect(multiplierBlock([2917, 0, -683, 4 * 1451, 683, 2])).toEqual(block);
  });

  it('handles values next to the word boundaries', () => {
    const constants = [30, 31, 32, 33, 47].flatMap((bits) => [2 ** bits - 1, 2 ** bits + 1]).concat(2 ** 48 - 1);
    const block = multiplierBlock(constants);
    expectValidBlock(block, constants);
    expect(block).toMatchObject({ adders: constants.length, depth: 1 });
  });

  it('shares adders among 500 constants', () => {
    const constants = randomOdds(1, 16, 500);
    const block = multiplierBlock(constants, { effort: 'heuristic' });
    expectValidBlock(block, constants);
    expect(block.adders).toBeLessThan(510);
  });

  it('shares adders among many wide constants', () => {
    const constants = randomOdds(1, 48, 250);
    const block = multiplierBlock(constants, { effort: 'heuristic', maxDepth: 5 });
    expectValidBlock(block, constants);
    // Unshared signed digits would take about 15 each.
    expect(block.adders).toBeLessThan(6 * constants.length);
  });

  it('is never worse at the higher effort', () => {
    const constants = randomOdds(2, 14, 5);
    const heuristic = multiplierBlock(constants, { effort: 'heuristic' });
    const exact = multiplierBlock(constants);
    expectValidBlock(exact, constants);
    expect(exact.adders).toBeLessThanOrEqual(heuristic.adders);
    expect(exact.lowerBound).toBeGreaterThanOrEqual(heuristic.lowerBound);
  });

  it('prefers the narrowest extras', () => {
    const values = (constants: number[]): number[] => multiplierBlock(constants).nodes.map((node) => node.value);
    expect(values([11])).toEqual([3, 11]);
    expect(values([19, 95])).toEqual([3, 19, 95]);
  });

  it.each([0.5, NaN, Infinity, 2 ** 48 + 1, -(2 ** 49)])('rejects %d and gives the range', (constant) => {
    expect(() => multiplierBlock([3, constant])).toThrow(InputError);
    expect(() => minimalDepth([constant])).toThrow(/-2\^48 to 2\^48/);
  });
});

describe('depth limits', () => {
  it('finds the least depth from the number of signed digits', () => {
    expect([[], [8], [7], [11], [85], [3, -2 * 171]].map(minimalDepth)).toEqual([0, 0, 1, 2, 2, 3]);
  });

  it('keeps a lone constant within a limit that its cheapest graph exceeds', () => {
    const constants = randomOdds(3, 12, 60).filter((odd) => multiplierBlock([odd]).depth > minimalDepth([odd]));
    expect(constants.length).toBeGreaterThan(0);
    for (const odd of constants) {
      const block = multiplierBlock([odd], { maxDepth: minimalDepth([odd]) });
      expectValidBlock(block, [odd]);
      expect(block.depth).toBe(minimalDepth([odd]));
    }
  });

  it('changes nothing when the unlimited block is within it', () => {
    for (let seed = 0; seed < 6; seed++) {
      const constants = randomOdds(seed, 14, 4);
      const block = multiplierBlock(constants, { effort: 'heuristic' });
      expect(multiplierBlock(constants, { effort: 'heuristic', maxDepth: block.depth })).toEqual(block);
    }
  });

  it('names the constant that needs more, and the least depth', () => {
    const attempt = (): unknown => multiplierBlock([3, 11, -342], { maxDepth: 1 });
    expect(attempt).toThrow(UnmetSpecError);
    expect(attempt).toThrow(/-342.*least possible depth is 3/);
  });

  it.each([-1, 1.5, NaN])('rejects a limit of %d', (maxDepth) => {
    expect(() => multiplierBlock([3], { maxDepth })).toThrow(InputError);
  });
});
