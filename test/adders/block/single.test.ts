import { describe, expect, it } from 'vitest';
import { multiplierBlock } from '../../../src/adders/block/index.js';
import { expectValidBlock, randomOdds } from './oracles.js';

// The figures are from the optimal costs in github.com/Rammbock9000/sat_mcm, benchmark/inputs/scm.
describe('single constants', () => {
  it.each([
    [8, [1, 13, 64, 50]],
    [12, [1, 21, 224, 1290, 512]],
    [16, [1, 29, 480, 6190, 24735, 1333]],
  ])('have the published optimal costs below 2^%i', (bits, published) => {
    const countByAdders = published.map(() => 0);
    for (let constant = 1; constant < 2 ** bits; constant += 2) countByAdders[multiplierBlock([constant]).adders]++;
    expect(countByAdders).toEqual(published);
  });

  it.each([3, 11, 43, 683, 14709, 699829, 171398453].map((constant, index) => [constant, index + 1]))(
    'build %i, listed as the smallest to need %i adders, with that many',
    (constant, adders) => {
      const block = multiplierBlock([constant], { effort: 'heuristic' });
      expectValidBlock(block, [constant]);
      expect(block.adders).toBe(adders);
    },
  );

  it('take at most five adders, proved minimal, at 19 bits', () => {
    // One length only, since each length has a table of its own to compute.
    for (const constant of randomOdds(1, 18, 300).map((odd) => 2 ** 18 + odd)) {
      const block = multiplierBlock([constant]);
      expectValidBlock(block, [constant]);
      expect(block.adders).toBeLessThanOrEqual(5);
      expect(block.lowerBound).toBe(block.adders);
    }
  });
});
