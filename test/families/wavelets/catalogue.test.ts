import { describe, expect, test } from 'vitest';
import { reconstructionError } from '../../../src/families/lifting/nearest.js';
import { CATALOGUE } from '../../../src/families/wavelets/catalogue.js';
import { phaseDistortion } from '../../../src/families/wavelets/coiflets.js';
import { namedWavelet } from '../../../src/families/wavelets/lookup.js';
import { coefficientOf, toExactText } from '../../../src/formats/coefficients/numbers.js';
import { rowsOf } from '../../../src/formats/coefficients/rows.js';
import { codingGainDb } from '../../../src/ladder/coding-gain.js';
import { exactZeros, filterOf, filtersOf, gainOf, highFrom } from '../../../src/ladder/pair.js';
import { iterationWarning, smoothnessOf } from '../../../src/ladder/smoothness.js';
import { span, sum } from '../../../src/math/integers.js';
import { ROOT_TWO, toNumber, UNIT, withSum } from '../../../src/math/precise.js';
import { DECIMALS } from './published-decimals.js';
import { FRACTIONS } from './published-fractions.js';
import { PYWAVELETS } from './pywavelets.js';

const lowpasses = (name, total = UNIT) => {
  const [low, high] = namedWavelet(name).pair;
  return { analysis: withSum(low, total), synthesis: withSum(highFrom(high), total) };
};
const written = (first, taps) => `${taps.map(toExactText).join(' ')} @${first}`;
const oneLine = (text) => text.replace(/\s+/g, ' ');
const zerosIn = (name) => namedWavelet(name).pair.map((filter, band) => exactZeros(filter, band).zeros);

/** The moments of the low-pass filter about its own mean, from the second on. */
function momentsOf(name, count) {
  const { first, taps } = filterOf(lowpasses(name).synthesis);
  const centre = sum(taps.map((tap, k) => tap * (first + k)));
  const about = (degree) => sum(taps.map((tap, k) => tap * ((first + k - centre) / 4) ** degree));
  return { centre, worst: Math.max(0, ...span(2, count - 1).map((degree) => Math.abs(about(degree)))) };
}

describe('the published tables', () => {
  test.each(FRACTIONS)('$name is exactly that of $source', ({ name, synthesis, analysis, steps }) => {
    const got = lowpasses(name);
    expect(written(got.synthesis.low, got.synthesis.weights)).toBe(oneLine(synthesis));
    expect(written(got.analysis.low, got.analysis.weights)).toBe(oneLine(analysis));
    const own = namedWavelet(name).steps;
    if (own) expect(rowsOf({ steps: own }).map(({ first, taps }) => written(first, taps))).toEqual(steps);
  });

  test.each(DECIMALS)('$name has the digits of $source', ({ name, sum: total, within, ...printed }) => {
    const got = lowpasses(name, total === '1' ? UNIT : ROOT_TWO);
    for (const side of ['analysis', 'synthesis']) {
      const [taps, first] = oneLine(printed[side] ?? printed.synthesis).split(' @');
      const errors = taps.split(' ').map((tap, k) => Math.abs(toNumber(coefficientOf(tap) - got[side].weights[k])));
      expect([got[side].low, got[side].weights.length]).toEqual([Number(first), errors.length]);
      expect(Math.max(...errors)).toBeLessThan(within);
    }
  });

  test("every name of PyWavelets' gives its filters", () => {
    expect(PYWAVELETS).toHaveLength(105);
    for (const { name, figures } of PYWAVELETS) {
      const [low, high] = filtersOf(namedWavelet(name).pair).map(({ taps }) => taps.toReversed());
      const mark = (taps) => sum(taps.map((tap, k) => tap / (k + 1)));
      const got = [low.length, high.length, mark(low), Math.abs(mark(high))];
      expect(got, name).toEqual(figures.map((figure) => expect.closeTo(figure, 9)));
    }
  });

  // Monzón, Beylkin and Hereman 1999, Tables 3 and 4: the shift, which is the centre plus the order, and the exponent.
  test.each([
    ['coiflet-max-scaling-3@-0.8', 3, 2.23955, 1.44599],
    ['coiflet-max-wavelet-3@-2', 3, 1.00539, 1.77557],
    ['coiflet-max-wavelet-3@1', 3, 7 - 2.98547, 1.77557],
    ['coiflet-max-scaling-6@1.2', 6, 7.1771, 2.49853],
    ['coiflet-max-wavelet-6@-1.4', 6, 4.5681, 2.71944],
    ['coiflet-3@-1', 3, 2, 1.42232],
    ['coiflet-6@1', 6, 7, 3.29159],
    ['coif3', 6, 6, 2.48495],
  ])('%s has the shift and smoothness of Monzón et al.', (name, order, shift, sobolev) => {
    expect(momentsOf(name, 0).centre + order).toBeCloseTo(shift, 4);
    expect(smoothnessOf(namedWavelet(name).pair)[0]).toBeCloseTo(sobolev, 4);
  });

  // Wei 1998, Table 3.1. Its grid leaves out half Nyquist itself, where the distortion is often largest.
  test.each([
    ['whole-2', -0.054, 0.006542],
    ['whole-3', 0.0874, 0.009084],
    ['whole-4', -0.0323, 0.008156],
    ['whole-5', 0.0595, 0.008959],
    ['half-2', -0.7342, 0.035134],
    ['half-3', -0.4586, 0.004589],
    ['half-5', -0.472, 0.00636],
  ])("coiflet-phase-%s has Wei's centre and distortion", (suffix, centre, distortion) => {
    const name = `coiflet-phase-${suffix}`;
    expect(momentsOf(name, 0).centre).toBeCloseTo(centre, 2);
    const measured = phaseDistortion(namedWavelet(name).pair[0], suffix.startsWith('half') ? -0.5 : 0);
    expect(Math.abs(measured / distortion - 1)).toBeLessThan(0.03);
  });

  test('the three-step wavelets balance where Eslami and Radha say', () => {
    const firstWeight = (name) => sum(filterOf(namedWavelet(name).steps[0].taps).taps);
    expect(1 / firstWeight('three-step-3-2')).toBeCloseTo(2.2686, 4);
    expect(1 / firstWeight('three-step-4-2')).toBeCloseTo(1 + Math.SQRT2, 12);
    const gains = filtersOf(namedWavelet('three-step-3-2').pair).map(
      (filter, band) => Math.SQRT2 / gainOf(filter, band),
    );
    expect(gains).toEqual([expect.closeTo(0.9816, 4), expect.closeTo(1.0188, 4)]);
  });

  test('dd-3-2 is Example 1 of Eslami and Radha', () => {
    expect(namedWavelet('dd-3-2').pair.map(({ low, weights }) => written(low, weights))).toEqual([
      '1/32 0 -5/32 1/4 23/32 1/4 -3/32 @-4',
      '1/8 0 -3/4 1 -3/8 @-3',
    ]);
  });
});

describe('orders beyond the tables', () => {
  const pairs = span(1, 12).flatMap((n) => span(1, 12).map((m) => [n, m]));

  test.each([
    ['spline', (n, m) => [m, n]],
    ['coifman', (n, m) => [m, n]],
    ['dd', (n, m) => [m, n]],
    ['jiang-guo', (n) => [n + 1, n + 1]],
    ['three-step', (n, m) => [m, n]],
    ['half-coiflet', (n, m) => [m, n | 1]],
  ])('every %s reconstructs perfectly and has its zeros', (family, zeros) => {
    const { allows } = CATALOGUE.find(({ names }) => names[0] === `${family}-N-M`);
    const allowed = pairs.filter(([n, m]) => allows(n, m));
    expect(allowed.length).toBeGreaterThan(60);
    for (const [n, m] of allowed) {
      const name = `${family}-${n}-${m}`;
      const { pair } = namedWavelet(name);
      expect(reconstructionError(pair), name).toBe(0);
      for (const band of [0, 1])
        expect(exactZeros(pair[band], band).zeros, name).toBeGreaterThanOrEqual(zeros(n, m)[band]);
    }
  });

  test.each([
    ['coiflet-9', 9, 9],
    ['coiflet-5@0.25', 5, 5],
    ['coiflet-max-scaling-4', 4, 7],
    ['coiflet-max-wavelet-5', 6, 5],
    ['near-coiflet-2', 4, 4],
    ['near-coiflet-8', 16, 16],
  ])('%s reconstructs perfectly, with %i zeros and %i moments', (name, zeros, moments) => {
    expect(reconstructionError(namedWavelet(name).pair)).toBe(0);
    expect(zerosIn(name)).toEqual([zeros, zeros]);
    expect(momentsOf(name, moments).worst).toBeLessThan(1e-9);
  });

  test('the solver finds the closed forms', () => {
    for (const [exact, solved] of [
      [2, '2@-1'],
      [3, '3'],
      [4, '4@1'],
    ]) {
      const taps = (name) => lowpasses(name).analysis.weights.map(toExactText);
      expect(taps(`coiflet-${solved}`)).toEqual(taps(`coiflet-exact-${exact}`));
    }
  });
});

describe('figures', () => {
  /** From the definition: each band's equivalent filters, multiplied out. */
  function plainCodingGain([low, high]) {
    const spread = (taps, stride) => taps.flatMap((tap) => [tap, ...Array(stride - 1).fill(0)]);
    const convolve = (a, b) =>
      span(0, a.length + b.length - 2).map((n) => sum(a.map((tap, k) => tap * (b[n - k] ?? 0))));
    const mirror = (taps) => taps.map((tap, k) => (k % 2 ? -tap : tap));
    const variance = (taps, rho) => sum(taps.map((a, i) => sum(taps.map((b, j) => a * b * rho ** Math.abs(i - j)))));
    const term = (analysis, synthesis, level) =>
      Math.log10(variance(analysis, 0.95) * variance(synthesis, 0)) / 2 ** level;
    let analysis = [1];
    let synthesis = [1];
    let total = 0;
    for (const level of span(1, 5)) {
      const next = (soFar, taps) => convolve(soFar, spread(taps, 2 ** (level - 1)));
      total += term(next(analysis, high.taps), next(synthesis, mirror(low.taps)), level);
      [analysis, synthesis] = [next(analysis, low.taps), next(synthesis, mirror(high.taps))];
    }
    return -10 * (total + term(analysis, synthesis, 5));
  }

  test.each(['cdf-9/7', 'db3', 'rbio2.6', 'coifman-3-1', 'haar'])(
    'the coding gain of %s is that of its definition',
    (name) => {
      const filters = filtersOf(namedWavelet(name).pair);
      expect(codingGainDb(filters)).toBeCloseTo(plainCodingGain(filters), 9);
    },
  );

  test('a bank that is unsafe to iterate is told from one that is safe', () => {
    const isUnsafe = (name) => iterationWarning(namedWavelet(name).pair) !== undefined;
    const unsafe = [
      'coifman-5-1',
      'jiang-guo-5-1',
      'jiang-guo-5-5',
      'spline-3-1',
      'spline-4-2',
      'spline-4-4',
      'rbio3.1',
    ];
    expect([...unsafe, 'haar', 'bior2.2', 'bior3.3', 'jiang-guo-5-2', 'cdf-9/7'].filter(isUnsafe)).toEqual(unsafe);
  });
});

describe('names', () => {
  test.each([
    ['DB4', 'db4'],
    [' CDF 9/7 ', 'cdf-9/7'],
    ['cdf-9-7', 'cdf-9/7'],
    ['JPEG2000_5/3', 'jpeg2000-5/3'],
    ['GBCW-4-2', 'gbcw-4-2'],
  ])('%s is %s', (given, name) => expect(namedWavelet(given).name).toBe(name));

  test.each([
    ['5/3', /several transforms[^]*jpeg2000-5\/3[^]*vc2-1[^]*spline-2-2/],
    ['9/7', /several transforms[^]*cdf-9\/7[^]*vc2-6[^]*ccsds-9\/7[^]*vc2-0/],
    ['LeGall', /several transforms/],
    ['dmey', /^dmey is a truncation/],
    ['morl', /continuous/],
    ['db39', /N from 1 to 38/],
    ['sym21', /N from 2 to 20/],
    ['bior4.2', /N\.M one of/],
    ['spline-2-3', /both odd or both even/],
    ['half-coiflet-4-2', /M odd/],
    ['coiflet-3@0.5', /no real solution/],
    ['vc2-7', /not in the catalogue/],
    ['harr', /nearest name is haar/],
  ])('%s is refused', (name, message) => expect(() => namedWavelet(name)).toThrow(message));
});
