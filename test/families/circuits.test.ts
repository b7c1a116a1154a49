import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anglesFor, cascade } from '../../src/families/circuits/cascade.js';
import { filtersAt, roundedTo } from '../../src/families/circuits/circuit.js';
import { orthogonalStages, symmetricStages } from '../../src/families/circuits/full-precision.js';
import { lapped } from '../../src/families/circuits/lapped.js';
import { evenLattice, oddLattice } from '../../src/families/circuits/linear-phase.js';
import { modulated } from '../../src/families/circuits/modulated.js';
import { drawnResponder } from '../../src/families/circuits/network.js';
import { neville, nevilleWeights } from '../../src/families/circuits/neville.js';
import { shearCircuits } from '../../src/families/circuits/shears.js';
import { namedWavelet } from '../../src/families/wavelets/lookup.js';
import { flatAllpass } from '../../src/families/wavelets/recursive.js';
import { bandFilters } from '../../src/ladder/bands.js';
import { detailLeaks } from '../../src/ladder/channels.js';
import { leakOf } from '../../src/ladder/image/moments.js';
import { analysisFilters } from '../../src/ladder/impulses.js';
import { orthogonalityDb } from '../../src/ladder/orthogonality.js';
import { filtersOf } from '../../src/ladder/pair.js';
import { isLinearPhase } from '../../src/ladder/response.js';
import { span, sum } from '../../src/math/integers.js';
import { toNumber } from '../../src/math/precise.js';
import { reference } from '../../src/commands/reference.js';
import { CASCADES, EVEN_LATTICES, NEVILLE, PRODUCTS } from './published-circuits.js';

const withoutEnds = (taps) =>
  taps.slice(
    taps.findIndex((tap) => Math.abs(tap) > 1e-9),
    taps.findLastIndex((tap) => Math.abs(tap) > 1e-9) + 1,
  );

/** But for a factor. */
function expectShape(taps, wanted, digits = 9) {
  const factor = sum(taps.map((tap, k) => tap * wanted[k])) / sum(wanted.map((tap) => tap * tap));
  expect(Math.abs(factor)).toBeGreaterThan(1e-3);
  expect(taps.map((tap) => tap / factor)).toEqual(wanted.map((tap) => expect.closeTo(tap, digits)));
}

const powerAt = ({ taps }, w) =>
  sum([Math.cos, Math.sin].map((wave) => sum(taps.map((tap, k) => tap * wave(w * k))) ** 2));
const centred = (weights, w) => sum(weights.map((weight, k) => weight * Math.cos(w * (k - (weights.length - 1) / 2))));
const realLadder = ({ ladder, constants }) => ladder(roundedTo(constants, 40));
const anyNumbers = (count) =>
  fc
    .array(fc.integer({ min: -100, max: 100 }), { minLength: count, maxLength: count })
    .map((all) => Float64Array.from(all, (one) => one / 64 + 0.001));
const SEEDED = { seed: 1, numRuns: 8 };

describe('Neville', () => {
  test.each(NEVILLE)('%i channels, order %i: the published weights', (channels, order, taps, denominator) => {
    const weights = nevilleWeights(channels, 1, order);
    expect(weights.map((own) => (own.numerator * BigInt(denominator)) / own.denominator)).toEqual(taps.map(BigInt));
    expect(weights.map((own) => BigInt(denominator) % own.denominator)).toEqual(taps.map(() => 0n));
  });

  test.each([4, 8, 32])('with %i channels no constant is rounded, and cubics are cancelled', (channels) => {
    const { constants, ladder } = neville(channels, [4, 4]);
    expect(constants).toHaveLength(0);
    expect(detailLeaks(ladder(constants), 4).map((leak) => leak > 0)).toEqual([false, false, false, false, true]);
  });

  test.each([3, 5, 6, 12])(
    'with %i channels, DC is cancelled however coarsely the constants are rounded',
    (channels) => {
      const { constants, ladder } = neville(channels, [3, 2]);
      expect(detailLeaks(ladder(roundedTo(constants, 3)), 1)).toEqual([0, expect.toSatisfy((leak) => leak > 0)]);
      expect(Math.max(...detailLeaks(ladder(roundedTo(constants, 40)), 2))).toBeLessThan(1e-8);
    },
  );
});

describe('paraunitary lattices', () => {
  test.each(CASCADES)(
    'in %i dimensions, the published cascade %j has its zeros',
    (dimensions, tangents, taps, zeros) => {
      const recipe = cascade(
        Float64Array.from(tangents.toReversed(), (a) => -Math.atan(a)),
        dimensions,
      );
      const [{ analysis, constants }] = shearCircuits(recipe, 1);
      const [low] = analysis.taps(constants);
      const alternating = analysis.supports[0]
        .map((at, k) => ({ at, weight: sum(at) % 2 ? -low[k] : low[k] }))
        .filter(({ weight }) => Math.abs(weight) > 1e-12);
      expect(alternating).toHaveLength(taps);
      expect(span(0, zeros).map((degree) => leakOf(alternating, degree) > 1e-5)).toEqual([
        ...Array(zeros).fill(false),
        true,
      ]);
    },
  );

  test.each(['db2', 'db5', 'sym6', 'coif2'])(
    '%s comes back from its angles, as shears and at full precision',
    (name) => {
      const [{ taps }] = filtersOf(namedWavelet(name).pair);
      const angles = anglesFor(taps);
      for (const circuit of [...shearCircuits(cascade(angles), 3), orthogonalStages(angles, 16)])
        expectShape(withoutEnds(filtersAt(circuit.analysis, circuit.constants)[0].taps), taps, 7);
      expect(shearCircuits(cascade(angles), 1)[0].constants).toHaveLength(taps.length + 1);
    },
  );

  test('shears are as orthogonal as their constants are fine; full precision is orthogonal with any', () => {
    fc.assert(
      fc.property(anyNumbers(4), (angles) => {
        const [sheared] = shearCircuits(cascade(angles), 1);
        const exact = orthogonalStages(angles, 16);
        expect(orthogonalityDb(realLadder(sheared))).toBeGreaterThan(180);
        expect(orthogonalityDb(sheared.ladder(roundedTo(sheared.constants, 4)))).toBeLessThan(80);
        expect(orthogonalityDb(exact.ladder(roundedTo(exact.constants, 3)))).toBe(Infinity);
      }),
      SEEDED,
    );
  });
});

describe('linear-phase lattices', () => {
  test.each(EVEN_LATTICES)('of even length, with α = %j', (alphas, low, high) => {
    const { analysis, constants } = symmetricStages(
      Float64Array.from(alphas.toReversed(), (alpha) => 1 / alpha),
      16,
    );
    filtersAt(analysis, constants).forEach(({ taps }, band) => expectShape(taps, [low, high][band]));
  });

  test('of odd length, two stages give the 5/3', () => {
    const [low, high] = analysisFilters(realLadder(oddLattice(1, Float64Array.of(-1 / 2, 1 / 4))));
    expectShape(withoutEnds(low.taps), [1, -2, -6, -2, 1]);
    expectShape(withoutEnds(high.taps), [1, -2, 1]);
  });

  test('symmetry is exact after the coarsest rounding, for two channels and for more', () => {
    fc.assert(
      fc.property(anyNumbers(40), (numbers) => {
        const few = numbers.slice(0, 4);
        const wide = [
          lapped(4, 3, 'full'),
          lapped(6, 3, 'chain'),
          lapped(8, 2, 'full'),
          lapped(10, 2, 'chain'),
        ].flatMap((recipe) => shearCircuits({ ...recipe, angles: numbers.slice(0, recipe.angles.length) }, 1));
        expect(wide).toHaveLength(4);
        const narrow = [
          oddLattice(0, few),
          evenLattice(1, 2, few),
          symmetricStages(
            few.map((beta) => beta / 2),
            16,
          ),
        ];
        for (const { ladder, constants } of [...wide, ...narrow])
          expect(bandFilters(ladder(roundedTo(constants, 3))).every(isLinearPhase)).toBe(true);
        for (const circuit of wide) expect(orthogonalityDb(realLadder(circuit))).toBeGreaterThan(160);
      }),
      { ...SEEDED, numRuns: 3 },
    );
  });

  test.each([4, 6, 8, 12, 14])('one stage of %i channels is the DCT', (channels) => {
    const recipe = lapped(channels, 1, 'chain');
    filtersAt(drawnResponder(recipe), recipe.angles).forEach(({ taps }, k) =>
      expectShape(
        taps,
        span(0, channels - 1).map((n) => Math.cos((Math.PI * k * (n + 0.5)) / channels)),
      ),
    );
  });
});

test.each([4, 6, 8, 10, 12, 14, 16, 18, 30, 32])(
  "the shears of a modulated bank of %i channels give Vetterli and Le Gall's filters",
  (M) => {
    const [circuit] = shearCircuits(modulated(M), 1);
    const window = (n) => Math.sin((Math.PI * (n + 0.5)) / (2 * M));
    filtersAt(circuit.analysis, circuit.constants).forEach(({ taps }, k) => {
      const phase = (n) => (Math.PI * (2 * k + 1) * (n - M + 0.5)) / (2 * M) + Math.PI / 4 + (k * Math.PI) / 2;
      expectShape(
        withoutEnds(taps).reverse(),
        span(0, 2 * M - 1).map((n) => window(n) * Math.cos(phase(n))),
        7,
      );
    });
  },
);

describe('orthogonal IIR wavelets', () => {
  test.each(PRODUCTS)('%s has the published power', (name, zeros, above, beneath) => {
    const [low] = filtersOf(namedWavelet(name).pair);
    for (const w of [0, 0.4, 1.3, 1.6, 2.2, 3])
      expect(powerAt(low, w)).toBeCloseTo(
        ((2 + 2 * Math.cos(w)) ** zeros * centred(above, w)) / centred(beneath, w),
        9,
      );
  });

  test("maxflat-6-2 is Selesnick's example", () => {
    const [low] = filtersOf(namedWavelet('maxflat-6-2').pair);
    for (const w of [0.5, 1.5, 2]) {
      const y = Math.sin(w / 2) ** 2;
      expect(powerAt(low, w) / 2).toBeCloseTo(
        ((1 - y) ** 6 * (10 + 24 * y + 30 * y * y + 20 * y ** 3)) / (10 - 36 * y + 36 * y * y),
        9,
      );
    }
  });

  test('the allpass sections are the published ones', () => {
    const coefficients = (name) => namedWavelet(name).recursive.sections.map((section) => section.coefficients[0]);
    expect(coefficients('butterworth-5')).toEqual([expect.closeTo(0.105572809, 9), expect.closeTo(0.527864045, 9)]);
    expect(coefficients('linear-phase-iir-2').sort()).toEqual(
      [0.1779798147, 0.1779798147, 1 / 2.6220201853, 1 / 2.6220201853].map((a) => expect.closeTo(a, 9)),
    );
    expectShape(flatAllpass(3, -2).map(toNumber), [1, 3 / 7, -1 / 21, 1 / 231]);
    expectShape(flatAllpass(2, -7).map(toNumber), [15 / 7, 6, 1]);
  });

  const EXTREMES = [
    'butterworth-15',
    'butterworth-14',
    'maxflat-15-2',
    'maxflat-15-14',
    'intermediate-15',
    'spline-iir-8',
    'allpass-1',
    'allpass-6',
    'allpass-6-0',
    'allpass-4-2',
    'linear-phase-iir-6',
  ];

  test.each(EXTREMES)(
    "%s keeps a signal's energy in floating point, and puts none of a ramp in the high band",
    (name) => {
      const signal = span(0, 40).map((n) => Math.sin(n * n) + 0.25);
      const energy = (samples) => sum(samples.map((sample) => sample * sample));
      const { bands } = reference({ wavelet: name, transform: { levels: 2 } }, signal);
      expect(sum(bands.map(({ samples }) => energy(samples)))).toBeCloseTo(energy(signal), 8);
      const { first, samples } = reference(
        name,
        span(0, 2000).map((n) => n / 2000),
      ).bands[1];
      expect(samples[500 - first]).toBeCloseTo(0, 9);
    },
  );

  test('the reference of the 5/3 is its filters', () => {
    expect(reference('spline-2-2', [0, 0, 8, 0]).bands).toEqual([
      { name: 'low', shape: [4], first: -1, samples: [0, -1, 6, -1] },
      { name: 'high', shape: [3], first: -1, samples: [0, -4, -4] },
    ]);
  });
});

test('whatever its angles, a lattice of shears has its low band in channel 0, with the sign of DC', () => {
  for (const stages of span(1, 12)) {
    for (const angle of [0, 0.3, Math.PI / 4, Math.PI / 2, 2.5, -Math.PI / 4, Math.PI]) {
      const ladder = realLadder(shearCircuits(cascade(new Float64Array(stages).fill(angle)), 1)[0]);
      expect([ladder.bands, sum(analysisFilters(ladder)[0].taps) > -1e-6, orthogonalityDb(ladder) > 100]).toEqual([
        undefined,
        true,
        true,
      ]);
    }
  }
});
