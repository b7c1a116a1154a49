import fc from 'fast-check';
import { expect, test } from 'vitest';
import { treeResponse } from '../../src/ladder/tree-response.js';
import { span } from '../../src/math/integers.js';
import { cut, synthesise } from '../../src/model/model.js';
import { bandsOf } from '../../src/model/run.js';
import { run } from '../../src/commands/run.js';
import { anyTreeFile, designFile, LEGALL_STEPS, parsed, withHardware } from '../fixtures/signals.js';
import { PUBLISHED_BANKS } from '../../bench/published-banks.js';

const [{ steps, passbandEdge }] = PUBLISHED_BANKS;
const MAO = { ...designFile(steps, { inputWidth: 24 }), response: { passbandEdge, stopbandDb: 39 } };

test('a tree is its ladder applied again to the bands of the level above', () => {
  const one = designFile(LEGALL_STEPS, { boundary: 'mirror' }, 1);
  const split = (signal) => run(one, signal).bands.map(({ samples }) => samples);
  const signal = span(1, 13).map((i) => BigInt(((i * i * 37) % 101) - 50));
  const [low, high] = split(signal);
  const [ll, lh] = split(low);
  const [hl, hh] = split(high);
  const bands = (transform) => run({ ...one, transform }, signal).bands.map(({ samples }) => samples);
  expect(bands({ levels: 2 })).toEqual([ll, lh, high]);
  expect(bands({ levels: 2, split: 'all' })).toEqual([ll, lh, hh, hl]);
});

test('a short frame leaves bands empty', () => {
  const file = { ...designFile(LEGALL_STEPS, { boundary: 'mirror' }), transform: { levels: 3 } };
  expect(run(file, [7]).bands.map(({ name, shape }) => `${name} ${shape}`)).toEqual([
    'band0 1',
    'band1 0',
    'band2 0',
    'band3 0',
  ]);
});

test.each([[{ levels: 3, split: 'all' }], [{ bands: [4, 8, 8, 8, 16, 16, 4] }]])(
  'in the tree %j, a tone in the middle of each band is loudest in that band',
  (transform) => {
    const design = parsed({ ...MAO, transform });
    const figures = treeResponse(design);
    figures.forEach(({ from, to }, own) => {
      const tone = span(0, 2047).map((n) => BigInt(Math.round(1e6 * Math.cos((Math.PI * n * (from + to)) / 2 + 0.4))));
      const levels = bandsOf(design, tone).map(({ samples }, band) => {
        const middle = samples.slice(samples.length / 4, (3 * samples.length) / 4).map(Number);
        return Math.hypot(...middle) / Math.sqrt(middle.length) / figures[band].gain;
      });
      expect(levels.indexOf(Math.max(...levels))).toBe(own);
    });
  },
);

test("the whole tree's figures are those of the model's impulse responses", () => {
  const design = parsed({
    ...MAO,
    transform: { levels: 2, split: 'all' },
    deeperLevels: [{ steps, response: { passbandEdge: 0.18, stopbandDb: 39 } }],
  });
  // Each of the four phases of the input gives a quarter of a band's taps.
  const phases = span(0, 3).map((phase) =>
    bandsOf(
      design,
      span(0, 127).map((n) => (n === phase ? 8_000_000n : 0n)),
    ),
  );
  treeResponse(design).forEach(({ from, to, gain, stopbandDb }, band) => {
    const taps = phases.flatMap((bands, phase) =>
      bands[band].samples.map((tap, k) => [4 * (bands[band].first + k) - phase, Number(tap) / 8e6]),
    );
    const part = (wave, f) => taps.reduce((total, [n, tap]) => total + tap * wave(Math.PI * f * n), 0);
    const stopband = span(0, 500)
      .map((i) => i / 500)
      .filter((f) => f < from - 0.16 + 1e-9 || f > to + 0.16 - 1e-9);
    const peak = Math.max(...stopband.map((f) => Math.hypot(part(Math.cos, f), part(Math.sin, f))));
    expect(20 * Math.log10(gain / peak)).toBeCloseTo(stopbandDb, 1);
  });
});

test('the bands that `run` gives rebuild the signal, for any tree and boundary', () => {
  const holds = (file, boundary, bits) => {
    const design = parsed(withHardware(file, { boundary }));
    const signal = bits.map((value) => BigInt.asIntN(file.hardware.inputWidth, value));
    const channels = synthesise(
      design,
      bandsOf(design, signal).map(({ first = 0, samples }) => ({ first, samples })),
    );
    expect(signal.map((_, i) => cut(channels[i % 2], i >> 1, (i >> 1) + 1).samples[0])).toEqual(signal);
  };
  const signals = fc.array(fc.bigInt(0n, 2n ** 32n), { minLength: 1, maxLength: 40, size: 'max' });
  fc.assert(fc.property(anyTreeFile(4), fc.constantFrom('none', 'none', 'mirror', 'clamp', 'zero'), signals, holds), {
    seed: 1,
    numRuns: 80,
  });
});
