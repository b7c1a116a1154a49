import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { signalCores } from '../../src/compile/compile.js';
import { namedWavelet } from '../../src/families/wavelets/lookup.js';
import { codingGainDb } from '../../src/ladder/coding-gain.js';
import { filtersOf } from '../../src/ladder/pair.js';
import { countAdders } from '../../src/netlist/counts.js';
import { emit } from '../../src/commands/emit.js';
import { parsed } from '../fixtures/signals.js';
import { examplePath, tempFolder } from '../support.js';
import { bandsIn, designed, magnitudeAt } from '../families/wavelets/support.js';

const depth = (band, stop) => -20 * Math.log10(magnitudeAt(band, stop) / magnitudeAt(band, 1 - stop));
const weightsOf = (band) => band.map(([, weight]) => weight);

/** In dB, between magnitudes, which no delay of a band can hide or cause. */
function worstError(design, name) {
  const ideal = filtersOf(namedWavelet(name).pair).map(({ taps }) => taps.map((tap, k) => [k, tap]));
  const errors = bandsIn(design).flatMap((built, band) =>
    Array.from({ length: 201 }, (_, i) => {
      const [own, wanted] = [built, ideal[band]].map(
        (filter) => magnitudeAt(filter, i / 200) / magnitudeAt(filter, band),
      );
      return Math.abs(own - wanted);
    }),
  );
  return -20 * Math.log10(Math.max(...errors));
}

test('examples/cdf-9-7.yaml keeps its tolerance with at most 13 adders', async () => {
  const { design, adders, summary } = await designed(examplePath('cdf-9-7.yaml'));
  const bands = bandsIn(design);
  expect(adders).toBeLessThanOrEqual(13);
  expect(countAdders(signalCores(parsed(design)).analysis)).toBe(adders);
  expect(codingGainDb(bands.map((band) => ({ first: 0, taps: weightsOf(band) })))).toBeGreaterThan(9.8703 - 0.02);
  expect(Math.min(depth(bands[0], 1), depth(bands[1], 0))).toBeGreaterThanOrEqual(60);
  expect(bands.map(weightsOf)).toEqual(bands.map((band) => weightsOf(band).reverse()));
  expect(summary).toMatch(/zeros kept +\d of 4 +\d of 4[^]*coding gain[^]*symmetry +kept +kept/);
});

test('the same seed gives the same file, and DC is kept out where that costs nothing', async () => {
  const one = await designed('db2');
  const again = await designed('db2');
  expect(readFileSync(join(again.folder, 'design.json'))).toEqual(readFileSync(join(one.folder, 'design.json')));
  expect(magnitudeAt(bandsIn(one.design)[1], 0)).toBe(0);
  expect(worstError(one.design, 'db2')).toBeGreaterThanOrEqual(40);
  expect(one.summary).toMatch(/orthogonality error +-\d\d/);
});

test('a tight tolerance is met, with every zero that is asked for', async () => {
  const tolerance = { responseErrorDb: 80, zeros: 2, zerosToleranceDb: 100, codingGainLossDb: 0.0001 };
  const { design } = await designed({ wavelet: 'near-coiflet-1', tolerance });
  const [low, high] = bandsIn(design);
  expect(worstError(design, 'near-coiflet-1')).toBeGreaterThanOrEqual(80);
  expect(Math.min(depth(low, 1), depth(high, 0))).toBeGreaterThanOrEqual(100);
});

test.each(['cdf-9/7', 'three-step-2-2'])('exactDc keeps all DC out of the high band of %s', async (wavelet) => {
  const { design } = await designed({ wavelet, tolerance: { exactDc: true } });
  expect(magnitudeAt(bandsIn(design)[1], 0)).toBe(0);
  expect(worstError(design, wavelet)).toBeGreaterThanOrEqual(40);
});

test('scaling: steps builds the gain, exactly if it is dyadic', async () => {
  const gainsOf = ({ design }) => bandsIn(design).map(magnitudeAt);
  const dyadic = await designed({ wavelet: 'spline-4-2', scaling: 'steps' });
  expect([gainsOf(dyadic), gainsOf(await designed('spline-4-2'))]).toEqual([
    [1, 2],
    [0.5, 4],
  ]);
  expect(dyadic.summary).toContain('exact');
  for (const gain of gainsOf(await designed({ wavelet: 'haar', scaling: 'steps' }))) {
    expect(Math.abs(gain / Math.SQRT2 - 1)).toBeLessThanOrEqual(0.01);
  }
});

test.each(['none', 'mirror'])('the search keeps to maxAdderDepth with boundary %s', async (boundary) => {
  const { design } = await designed({
    wavelet: 'near-coiflet-1',
    hardware: { maxAdderDepth: 2, boundary },
    tolerance: { zeros: 0, responseErrorDb: 30 },
  });
  const isTwoDigits = (tap) => /^(10*1?|1+)0*$/.test(Math.abs(tap).toString(2));
  expect(design.steps.flatMap(({ taps }) => taps).every(isTwoDigits)).toBe(true);
  expect(() => signalCores(parsed(design))).not.toThrow();
});

test('a stopped search saves its best design as a partial one', async () => {
  const controller = new AbortController();
  const out = tempFolder();
  const onProgress = ({ adders }) => adders && controller.abort();
  await expect(designed('db2', { out, signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: 'AbortError',
  });
  expect(['design.partial.json', 'design.json'].map((file) => existsSync(join(out, file)))).toEqual([true, false]);
});

test('emit says so when edited taps are no longer the wavelet', async () => {
  const { design } = await designed('dd-4-2');
  expect(emit(design, { out: tempFolder() }).summary).toContain('dd-4-2: exact');
  design.steps[1].taps = [1, 2];
  expect(emit(design, { out: tempFolder() }).summary).toContain('MISSED: the taps are not those of dd-4-2');
});

test.each([
  [{ wavelet: 'db2', tolerance: { zeros: 3 } }, 1, /has only \[2, 2\]/],
  [{ wavelet: 'db2', scaling: 'steps', tolerance: { exactDc: true } }, 1, /set lowGain to 1/],
  [{ wavelet: 'db2', lowGain: 1 }, 2, /add scaling: steps/],
  [{ wavelet: 'vc2-0', scaling: 'steps' }, 2, /bits are fixed/],
  [{ wavelet: 'db2', response: {} }, 2, /response does not go with wavelet/],
  [{ wavlet: 'db2' }, 2, /did you mean wavelet/],
  [{ wavelet: 4 }, 2, /wavelet is 4; it must be a name/],
  [{ wavelet: 'db2', tolerance: { codingGainDb: 1 } }, 2, /did you mean codingGainLossDb/],
])('%j is refused', async (spec, exitCode, message) => {
  await expect(designed(spec)).rejects.toMatchObject({ exitCode, message: expect.stringMatching(message) });
});
