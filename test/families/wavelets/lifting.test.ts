import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  dcBlockingFactorisations,
  exactFactorisations,
  realFactorisations,
} from '../../../src/families/lifting/factorise.js';
import { namedWavelet } from '../../../src/families/wavelets/lookup.js';
import { toExactText } from '../../../src/formats/coefficients/numbers.js';
import { rowsOf } from '../../../src/formats/coefficients/rows.js';
import { filterOf, gainOf, pairOfSteps, passGain } from '../../../src/ladder/pair.js';
import { isNoise, over, series, times, toNumber, UNIT } from '../../../src/math/precise.js';
import { canBlockDc } from '../../../src/search/wavelet/shape.js';

const WISHES = { tapBits: 48, mostSteps: 64 };

/** Up to each band's gain and a delay of whole band samples. */
function gives(steps, pair) {
  return pairOfSteps(steps).every(({ low, weights }, band) => {
    const wanted = pair[band];
    const gain = over(weights[0], wanted.weights[0]);
    const isSame = weights.every((weight, k) => isNoise(weight - times(gain, wanted.weights[k] ?? 0n)));
    return isSame && weights.length === wanted.weights.length && (low - wanted.low) % 2 === 0;
  });
}

const written = (steps) =>
  rowsOf({ steps }).map(({ label, first, taps }) => `${label} ${taps.map(toExactText).join(' ')} @${first}`);

test('the 9/7 lifts as in Daubechies and Sweldens, and in no other symmetric way', () => {
  const all = realFactorisations(namedWavelet('cdf-9/7').pair, WISHES);
  expect(all).toHaveLength(1);
  const published = [-1.586134342, -0.05298011854, 0.8829110762, 0.4435068522].map((tap) => expect.closeTo(tap, 8));
  expect(all[0].steps.map(({ taps }) => filterOf(taps).taps)).toEqual(published.map((tap) => [tap, tap]));
});

test.each([
  ['spline-2-6', ['predict 1/2 1/2 @0', 'update 5/512 -39/512 81/256 81/256 -39/512 5/512 @-3']],
  ['spline-1-5', ['predict 1 @0', 'update -3/256 11/128 1/2 -11/128 3/256 @-2']],
  ['spline-4-2', ['update -1/4 -1/4 @-1', 'predict 1 1 @0', 'update 3/16 3/16 @-1']],
  ['haar', ['predict 1 @0', 'update 1/2 @0']],
])('%s has the usual dyadic steps', (name, steps) => {
  expect(written(exactFactorisations(namedWavelet(name).pair, WISHES)[0].steps)).toEqual(steps);
});

test.each(['bior3.1', 'bior3.9', 'rbio3.5'])('%s has dyadic steps, though its usual ones hold thirds', (name) => {
  const { pair } = namedWavelet(name);
  const [{ steps }] = exactFactorisations(pair, WISHES);
  expect(gives(steps, pair)).toBe(true);
  expect(steps.flatMap(({ taps }) => filterOf(taps).taps).every((tap) => Number.isInteger(tap * 2 ** 16))).toBe(true);
});

test.each(['db2', 'db10', 'sym8', 'coif2', 'half-coiflet-7-5'])('every factorisation of %s gives it back', (name) => {
  const { pair } = namedWavelet(name);
  const real = realFactorisations(pair, WISHES);
  const blocking = dcBlockingFactorisations(pair, WISHES);
  expect(exactFactorisations(pair, WISHES)).toEqual([]);
  expect(Math.min(real.length, blocking.length)).toBeGreaterThan(1);
  expect([...real, ...blocking].every(({ steps }) => gives(steps, pair))).toBe(true);
  expect(blocking.every(({ steps }) => canBlockDc(steps))).toBe(true);
});

test('the chosen factorisation of a long filter is well conditioned', () => {
  const [{ steps }] = realFactorisations(namedWavelet('db20').pair, WISHES);
  expect(Math.max(...steps.flatMap(({ taps }) => filterOf(taps).taps.map(Math.abs)))).toBeLessThan(2);
});

test.each(['cdf-9/7', 'db3', 'spline-4-4'])('steps can give %s any gain', (name) => {
  const { pair } = namedWavelet(name);
  for (const { steps } of realFactorisations(pair, { ...WISHES, lowGain: (5n * UNIT) / 4n })) {
    expect(gives(steps, pair)).toBe(true);
    expect(toNumber(passGain(pairOfSteps(steps)[0], 0))).toBe(1.25);
  }
});

test('the filters of any ladder factorise again', () => {
  const taps = fc.array(fc.integer({ min: -12, max: 12 }), { minLength: 1, maxLength: 4 });
  const step = fc.record({ target: fc.constantFrom(0, 1), first: fc.integer({ min: -3, max: 2 }), taps });
  const property = fc.property(fc.array(step, { maxLength: 5 }), (drawn) => {
    const pair = pairOfSteps(
      drawn.map((one) => ({
        ...one,
        taps: series(
          one.first,
          one.taps.map((tap) => over(BigInt(tap), 8n)),
        ),
      })),
    );
    fc.pre(gainOf(filterOf(pair[0]), 0) !== 0);
    const found = realFactorisations(pair, WISHES);
    return found.length > 0 && gives(found[0].steps, pair);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
