import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extremesOf } from '../../src/accuracy/extremes.js';
import { signalCores } from '../../src/compile/compile.js';
import { signedWidth } from '../../src/math/interval.js';
import { analyse, deinterleave } from '../../src/model/model.js';
import { cascadeRange } from '../../src/dataflow/ranges/cascade.js';
import { countAdders } from '../../src/netlist/counts.js';
import { bandExtremes } from '../../src/verify/hardest.js';
import {
  ALLPASS_STEPS,
  anyBoundary,
  anyTreeFile,
  designFile,
  LEGALL_STEPS,
  parsed,
  withHardware,
} from '../fixtures/signals.js';
import { PUBLISHED_BANKS } from '../../bench/published-banks.js';
import { fullRunTest } from '../support.js';
import { expectModelBeats } from './agreement.js';

const anyInterleave = fc.constantFrom(1, 1, 1, 2, 3);

test('netlists of any packet tree give the bits of the model, for streams', () => {
  const holds = (file, interleave) => expectModelBeats(withHardware(file, { interleave }), [100]);
  fc.assert(fc.property(anyTreeFile(4), anyInterleave, holds), { seed: 1, numRuns: 20 });
});

test('netlists of any packet tree give the bits of the model, for frames that leave bands empty', () => {
  const holds = (file, boundary, interleave, lengths) =>
    expectModelBeats(withHardware(file, { boundary, interleave }), lengths);
  const anyLengths = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 50 })), {
    minLength: 4,
    maxLength: 6,
  });
  fc.assert(fc.property(anyTreeFile(3), anyBoundary, anyInterleave, anyLengths, holds), {
    seed: 2,
    numRuns: 20,
  });
});

test.each([
  [{ levels: 8 }, 8],
  [{ levels: 5, split: 'all' }, 5],
])('the nodes of a level share its adders in the tree %j', (transform, levels) => {
  const { analysis, synthesis } = signalCores(parsed({ ...designFile(LEGALL_STEPS), transform }));
  expect([analysis, synthesis].map(countAdders)).toEqual([4 * levels, 4 * levels]);
});

test.each([
  ['the 5/3', LEGALL_STEPS, { levels: 6 }, 18],
  ["Mao's bank", PUBLISHED_BANKS[0].steps, { levels: 3, split: 'all' }, 20],
  ['two allpasses', ALLPASS_STEPS, { bands: [4, 8, 8, 2] }, 19],
])(
  'the ranges of a tree of %s are those of the whole, and an input comes close to each',
  (_, steps, transform, width) => {
    const design = parsed({ ...designFile(steps), transform });
    const cores = signalCores(design);
    const bands = analyse(design, deinterleave(bandExtremes(design, cores).flat(), 2));
    const ascending = (values) => values.sort((a, b) => Number(a - b));
    const reached = ascending(bands.map(({ samples }) => ascending([...samples]).at(-1)));
    const bounds = ascending(
      cores.cascades.map((cascade) => cascadeRange(cascade, { min: -(2n ** 40n), max: 2n ** 40n }).max),
    );
    reached.forEach((most, i) => {
      expect(most).toBeLessThanOrEqual(bounds[i]);
      expect(Number(most) / Number(bounds[i])).toBeGreaterThan(0.999);
    });
    expect([cores.analysis.outputs[0].width, signedWidth({ min: 0n, max: reached.at(-1) })]).toEqual([width, width]);
  },
);

/** Each synthesis word, with the furthest that inputs built from its measured response drive it. */
function synthesisExtremes(file) {
  const design = parsed(file);
  const { synthesis } = signalCores(design);
  return extremesOf(design, synthesis).map(({ word, reached }) => ({ ...synthesis.words[word], reached }));
}

const outOfRange = (words) =>
  words.filter(({ range, reached }) => reached.min < range.min || reached.max > range.max).map(({ name }) => name);

fullRunTest('no bands drive a synthesis word of any packet tree out of its range', () => {
  const holds = (file) => void expect(outOfRange(synthesisExtremes(file))).toEqual([]);
  fc.assert(fc.property(anyTreeFile(3), holds), { seed: 3, numRuns: 6 });
});

fullRunTest('the words of a deep synthesis tree do not grow by spare bits from level to level', () => {
  const words = synthesisExtremes({ ...designFile(PUBLISHED_BANKS[0].steps), transform: { levels: 4 } });
  expect(outOfRange(words)).toEqual([]);
  const inputs = words.filter(({ name }) => name.endsWith('_band'));
  expect(inputs).toHaveLength(6);
  for (const { range, reached } of inputs) expect(Number(reached.max) / Number(range.max)).toBeGreaterThan(0.85);
});
