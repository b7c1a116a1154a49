import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { design, emit, explore, run, runInverse } from '../../src/index.js';
import { span, sum } from '../../src/math/integers.js';
import { parsed } from '../fixtures/signals.js';
import { execute, filesIn, fullRunTest, inFullRun, liftgen, ROOT, tempFolder, writeIn } from '../support.js';

const designed = (spec, options = {}) =>
  design({ name: 'bank', ...spec }, { out: tempFolder(), effort: 'quick', ...options });

/** Each band's weights on the input, from what the golden model makes of large impulses. */
function measuredFilters(file) {
  const { channels } = parsed(file).ladder;
  const height = 2 ** 14;
  const responses = span(0, channels - 1).map(
    (phase) =>
      run(
        file,
        span(0, phase).map((n) => (n === phase ? height : 0)),
      ).bands,
  );
  return span(0, channels - 1).map((band) =>
    responses.flatMap((bands, phase) =>
      bands[band].samples.map((sample, k) => [phase - channels * (bands[band].first + k), Number(sample) / height]),
    ),
  );
}

const magnitude = (filter, frequency) =>
  Math.hypot(
    ...[Math.cos, Math.sin].map((wave) => sum(filter.map(([at, weight]) => weight * wave(Math.PI * frequency * at)))),
  );

const EASY = { passbandEdge: 0.2, stopbandDb: 25 };

describe('the search', () => {
  test.each([
    ['a paraunitary lattice', { response: EASY, structure: { family: 'paraunitary' } }],
    [
      'a full-precision lattice',
      { response: EASY, structure: { family: 'paraunitary', arithmetic: 'full-precision' } },
    ],
    ...inFullRun(
      [
        'an even linear-phase lattice',
        { response: { ...EASY, zeros: 1, phase: 'linear' }, structure: { family: 'linear-phase' } },
      ],
      [
        'an even one at full precision',
        { response: EASY, structure: { family: 'linear-phase', arithmetic: 'full-precision' } },
      ],
    ),
  ])('%s meets its spec in the golden model, with no more adders than plain rounding', async (_, spec) => {
    const { design: file, adders, summary } = await designed(spec);
    expect(summary).not.toContain('MISSED');
    expect(adders).toBeLessThanOrEqual(file.search.circuit.plain.adders);
    expect(adders).toBe(file.search.circuit.adders);
    measuredFilters(file).forEach((filter, band) => {
      const [pass, stop] = [band, 1 - band].map((side) =>
        span(0, 50).map((i) => magnitude(filter, Math.abs(side - (0.2 * i) / 50))),
      );
      expect(10 * Math.log10((Math.max(...pass) * Math.min(...pass)) / Math.max(...stop) ** 2)).toBeGreaterThan(24.9);
    });
  });

  fullRunTest(
    'a modulated bank meets its spec in the golden model, and the same seed gives the same file',
    async () => {
      const spec = {
        transform: { channels: 4 },
        response: { transition: 1.5, stopbandDb: 26 },
        structure: { family: 'modulated' },
      };
      const first = await designed(spec);
      const second = await designed(spec, { jobs: 1 });
      expect(filesIn(second.folder)).toEqual(filesIn(first.folder));
      expect(first.adders).toBeLessThan(first.design.search.circuit.plain.adders);
      measuredFilters(first.design).forEach((filter, band) => {
        const stop = span(0, 400).filter((i) => Math.abs(i / 100 - band - 0.5) >= 2);
        expect(
          Math.max(...stop.map((i) => magnitude(filter, i / 400))) / magnitude(filter, (band + 0.5) / 4),
        ).toBeLessThan(10 ** (-25.9 / 20));
      });
    },
  );

  test('three Neville channels cancel DC exactly, and the leak is reported', async () => {
    const { design: file, summary } = await designed({
      wavelet: 'neville-2-2',
      transform: { channels: 3 },
      hardware: { boundary: 'clamp' },
    });
    expect(summary).toMatch(/cancel DC exactly\. They leak [\d.]+ of degree 1/);
    expect(run(file, Array(9).fill(-1234)).bands.map(({ samples }) => samples.join())).toEqual([
      '-1234,-1234,-1234',
      '0,0,0',
      '0,0,0',
    ]);
  });

  test('a symmetric sum of allpasses stays orthogonal and symmetric, and comes back from a frame', async () => {
    const { design: file, summary } = await designed({ wavelet: 'linear-phase-iir-2', hardware: { maxLength: 33 } });
    expect(summary).toMatch(/orthogonality +exact.*symmetry +kept +kept/s);
    const signal = span(1, 33).map((n) => BigInt(((n * 7919) % 65536) - 32768));
    expect(runInverse(file, run(file, signal)).samples).toEqual(signal);
    expect(() => run(file, [...signal, 0n])).toThrow(/34 samples is longer than hardware.maxLength, 33/);
  });

  fullRunTest('an IIR wavelet that is no sum of allpasses is called an approximation', async () => {
    const { design: file, summary } = await designed({
      wavelet: 'butterworth-2',
      tolerance: { responseErrorDb: 25, codingGainLossDb: 0.2, zeros: 0 },
    });
    expect(summary).toContain('Wavelet butterworth-2: an FIR approximation of it');
    expect(emit(file, { out: tempFolder() }).summary).toMatch(/FIR approximation.*response error +-\d\d\.\d dB/s);
  });

  fullRunTest('auto takes a lattice where that has the fewest adders', () => {
    const cwd = tempFolder();
    writeIn(cwd, 'bank.json', {
      response: { passbandEdge: 0.25, stopbandDb: 30, passbandRippleDb: 1.5, zeros: 1, phase: 'linear' },
    });
    const { family, alternatives } = JSON.parse(
      liftgen(['design', 'bank.json', '--effort', 'quick', '--json'], { cwd }).stdout,
    ).design.search;
    expect([family, ...alternatives.map((one) => one.family)]).toEqual([
      'linear-phase',
      'two-step',
      'linear-phase lattice',
    ]);
    expect(alternatives[1].adders).toBeLessThan(alternatives[0].adders);
  });
});

fullRunTest("explore holds each point to the spec's accuracy", async () => {
  const spec = { name: 'bank', response: EASY, structure: { family: 'paraunitary' }, accuracy: { minSnrDb: 120 } };
  const { attenuation } = await explore(spec, { out: tempFolder(), db: [-12], delay: [0] });
  const { preShift, accuracy } = JSON.parse(readFileSync(attenuation[0].design, 'utf8'));
  expect([preShift > 0, accuracy]).toEqual([true, spec.accuracy]);
});

test('stopped while it fits a lattice, auto saves the ladder that it had found', () => {
  const cwd = tempFolder();
  const program = `
    const [{ design }, stop] = [await import(${JSON.stringify(join(ROOT, 'dist/index.js'))}), new AbortController()];
    // Stops it at the first look that the lattice's fitting takes at the signal.
    const { throwIfAborted } = AbortSignal.prototype;
    stop.signal.throwIfAborted = function () {
      if (new Error().stack.includes('fitting.js')) stop.abort();
      throwIfAborted.call(this);
    };
    const response = { passbandEdge: 0.25, stopbandDb: 30, zeros: 1, phase: 'linear' };
    await design({ response }, { out: '.', effort: 'quick', signal: stop.signal }).catch(({ name }) => console.log(name));`;
  expect(execute(process.execPath, [writeIn(cwd, 'main.mjs', program)], { cwd }).stdout).toBe('AbortError\n');
  expect(JSON.parse(readFileSync(join(cwd, 'design.partial.json'), 'utf8')).search.family).toBe('two-step');
});

const WIDE = { transform: { channels: 4 }, response: { stopbandDb: 15 } };

test.each([
  [{ wavelet: 'butterworth-5', hardware: { boundary: 'none' } }, 2, /cannot stream.*use the allpass ladder/],
  [
    { response: { ...EASY, orthogonalityDb: 40 }, structure: { recursive: true } },
    2,
    /cannot stream.*use the allpass ladder/,
  ],
  [
    { wavelet: 'butterworth-5', transform: { levels: 2 } },
    2,
    /needs a plain ladder of two channels, not the allpass form/,
  ],
  [{ wavelet: 'cdf-9/7', structure: { family: 'paraunitary' } }, 2, /is not orthogonal/],
  [{ wavelet: 'db2', transform: { channels: 4 } }, 2, /does not exist with 4 channels; use neville-N-M/],
  [{ wavelet: 'db2', hardware: { maxLength: 8 } }, 2, /maxLength is for allpass sections/],
  [{ ...WIDE, hardware: { boundary: 'mirror' } }, 2, /would mix the 4 channels/],
  [{ ...WIDE, transform: { channels: 5 } }, 2, /needs an even number/],
  [{ ...WIDE, transform: { channels: 33 } }, 2, /channels is 33; it must be a whole number from 2 to 32/],
  [{ ...WIDE, response: {} }, 2, /needs stopbandDb or codingGainDb/],
  [{ response: { ...EASY, phase: 'linear' }, structure: { family: 'paraunitary' } }, 2, /but Haar's/],
  [
    { response: EASY, transform: { levels: 2, perLevel: [{ orthogonalityDb: 30 }] } },
    2,
    /orthogonalityDb is not a known key/,
  ],
  [
    { wavelet: 'neville-2-2', transform: { channels: 3 }, tolerance: { orthogonalityDb: 60 } },
    2,
    /is for two channels/,
  ],
  [
    { wavelet: 'neville-4-4', transform: { channels: 4 }, hardware: { maxAdderDepth: 2 } },
    1,
    /raise hardware.maxAdderDepth/,
  ],
  [
    {
      wavelet: 'db2',
      structure: { family: 'paraunitary', arithmetic: 'full-precision' },
      hardware: { overflow: 'saturate' },
    },
    2,
    /form wraps/,
  ],
  [
    { response: EASY, structure: { family: 'paraunitary', stages: 11 }, transform: { lattice: 'quincunx' } },
    2,
    /the most is 10/,
  ],
  [{ response: EASY, structure: { stages: 3 } }, 2, /stages needs structure.family/],
  [{ response: { ...EASY, zeros: 1 }, structure: { family: 'paraunitary' } }, 1, /set response.zerosToleranceDb/],
  [
    { response: { ...EASY, maxDelay: 1 }, structure: { family: 'paraunitary' } },
    1,
    /stopbandDb of the low band is 9.*remove response.maxDelay/s,
  ],
  ...inFullRun([
    { ...WIDE, response: { stopbandDb: 60 }, structure: { family: 'modulated' } },
    1,
    /stopbandDb is \d\d.*lower response.stopbandDb to \d\d/s,
  ]),
])('%j is refused', async (spec, exitCode, message) => {
  await expect(designed(spec)).rejects.toMatchObject({ exitCode, message: expect.stringMatching(message) });
});

test('no template, and nothing that makes or prints a netlist, names a family', () => {
  const texts = [
    'templates/verilog',
    'templates/vhdl',
    'templates/c',
    'src/dataflow',
    'src/passes',
    'src/netlist',
    'src/compile',
    'src/emit',
  ].flatMap((folder) => Object.entries(filesIn(join(ROOT, folder))));
  const names = /two-step|triplet|multi-?plet|paraunitary|modulated|neville|butterworth|phoong|quincunx|mcclellan/i;
  expect(texts.filter(([, text]) => names.test(text)).map(([path]) => path)).toEqual([]);
  expect(readFileSync(join(ROOT, 'src/ladder/spec.ts'), 'utf8')).toMatch(names);
});
