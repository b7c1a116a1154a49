// Designs of every kind, with every option, each from one seed.
import fc from 'fast-check';
import { mixSeeds } from '../../src/math/random.js';
import { anyBoundary, anyDesignFile, anyRecursiveFile, anyTreeFile, withHardware } from '../designs.js';

const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const anyLadders = weighted(
  [6, anyDesignFile()],
  [2, anyDesignFile(46)],
  [2, anyRecursiveFile()],
  [2, anyTreeFile(2)],
  [1, anyTreeFile(3)],
);

/** Beyond the width, the overflow rule and the backpressure, which the ladders bring. */
export const OPTIONS = {
  boundary: fc.oneof(fc.constant('none'), anyBoundary),
  interleave: fc.constantFrom(undefined, undefined, undefined, undefined, 2, 3),
  maxAdderDepth: fc.constantFrom(undefined, undefined, undefined, 8),
  addersPerStage: fc.constantFrom(undefined, undefined, 2, 3, 'unlimited'),
  registeredReady: fc.constantFrom(undefined, undefined, true),
};

export function drawDesign(seed) {
  const [[file, options]] = fc.sample(fc.tuple(anyLadders, fc.record(OPTIONS)), {
    seed: mixSeeds(seed),
    numRuns: 1,
    unbiased: true,
  });
  return JSON.parse(JSON.stringify(withHardware(file, options)));
}
