import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AdderGraphBuilder, moved } from '../../../src/adders/graph-builder.js';
import { graphComputes } from '../../../src/adders/graph.js';
import { grow } from '../../../src/adders/grow/beam.js';
import { layoutOfRuns, loosened, tapsOf } from '../../../src/adders/grow/recipe.js';
import { endOf, patternsThenSum, sumsThenPatterns, withMirrors } from '../../../src/adders/grow/wiring.js';
import { choleskyFactorOf, pointGaussian } from '../../../src/math/gaussian.js';

/** The recipe's graph, and its transpose. */
function graphsOf(layout, recipe) {
  const copies = withMirrors(layout, recipe);
  const newest = layout.tapAt.length - 1;
  const a = new AdderGraphBuilder();
  const b = new AdderGraphBuilder();
  return [
    a.finish(patternsThenSum(a, copies, a.input(), newest)),
    b.finish(sumsThenPatterns(b, copies, (copy) => moved(b.input(), 1, newest - endOf(copy)))),
  ];
}

function recipesFor(taps, symmetric) {
  const layout = layoutOfRuns([taps.length], symmetric);
  const { sums } = grow({
    layout,
    choleskyFactor: choleskyFactorOf(pointGaussian(taps), [...taps.keys()]),
    beamWeights: { penalty: 0, bitsPerAdder: 1 },
    width: 30,
    shift: 0,
    maxAdders: Infinity,
    maxDepth: Infinity,
    maxDistance: 0,
    kept: [],
    paid: [],
  });
  return { layout, sums };
}

test('every sum that the beam ends with is a graph of exactly its taps, with no more adders than it counted', () => {
  const tap = fc.integer({ min: -300, max: 300 }).filter((value) => value !== 0);
  const property = fc.property(fc.array(tap, { minLength: 1, maxLength: 6 }), fc.boolean(), (taps, symmetric) => {
    const { layout, sums } = recipesFor(taps, symmetric);
    expect(sums.length).toBeGreaterThan(0);
    for (const { recipe, adders } of sums.slice(0, 5)) {
      for (const graph of graphsOf(layout, recipe)) {
        expect(graphComputes(graph, [[...(symmetric ? taps : []), ...taps.toReversed()]])).toBe(true);
        expect(graph.adders.length + 1).toBeLessThanOrEqual(adders);
      }
      expect(tapsOf(layout, loosened(recipe))).toEqual(taps);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('it finds a cascade of short factors', () => {
  // (1 + 2z)(1 + 4z²)(1 + 8z⁴) has eight taps and needs three adders.
  const { layout, sums } = recipesFor([1, 2, 4, 8, 8, 16, 32, 64], false);
  expect(Math.min(...sums.map(({ recipe }) => graphsOf(layout, recipe)[0].adders.length))).toBe(3);
});
