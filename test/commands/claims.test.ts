// What liftgen says of a design is what its user will meet.
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { analyze, design, emit, reference, run, runInverse, verify } from '../../src/index.js';
import { clippedPower } from '../../src/accuracy/clipping.js';
import { seededRandom } from '../../src/math/random.js';
import { examplePath, fullRunTest, inFullRun, tempFolder } from '../support.js';

const step = (target, first, taps, shift) => ({
  target,
  source: 1 - target,
  sign: target ? -1 : 1,
  first,
  taps,
  shift,
  offset: 2 ** (shift - 1),
});
const FIVE_THREE = [step(1, 0, [1, 1], 1), step(0, -1, [1, 1], 2)];
const fileOf = (hardware, more = {}) => ({ format: 1, name: 'bank', steps: FIVE_THREE, hardware, ...more });

async function heard(command, ...args) {
  const messages = [];
  const result = await command(...args, { out: tempFolder(), onMessage: (message) => messages.push(message) });
  return { ...result, warnings: messages.filter((message) => message.startsWith('warning: ')) };
}

describe('a band that is too wide for the synthesis core', () => {
  const warningsOf = (file, bands) => {
    const warnings = [];
    runInverse(file, bands, { onMessage: (message) => warnings.push(message) });
    return warnings;
  };
  const altered = ({ bands, ...rest }, band, index, value) => ({
    ...rest,
    bands: bands.with(band, { ...bands[band], samples: bands[band].samples.with(index, value) }),
  });

  test('is named with what the core would read, until there is headroom', () => {
    const bands = altered(run(fileOf({ inputWidth: 8 }), [1, 2, 3, 4]), 1, 2, -257n);
    expect(warningsOf(fileOf({ inputWidth: 8 }), bands)).toEqual([
      expect.stringMatching(/high\[1\] is -257, .* takes 9 bits .* would read 255\. .*headroomBits by 1$/),
    ]);
    expect(warningsOf(fileOf({ inputWidth: 8, headroomBits: 1 }), bands)).toEqual([]);
  });

  test('is named by its row and column in an image', () => {
    const file = fileOf({ inputWidth: 8 }, { transform: { dimensions: 2 } });
    const bands = run(file, { shape: [4, 4], samples: Array(16).fill(0) });
    expect(warningsOf(file, bands)).toEqual([]);
    expect(warningsOf(file, altered(bands, 3, 2, 512n))).toEqual([
      expect.stringMatching(/HH1\[1, 0\] is 512, .* read -512/),
    ]);
  });
});

describe('accuracy', () => {
  test('is refused where the fraction bits that it needs would make narrowed bands clip', async () => {
    const spec = { wavelet: 'bior2.2', accuracy: { minSnrDb: 110 }, hardware: { narrowOutput: { width: 18 } } };
    await expect(heard(design, spec)).rejects.toThrow(
      /wanted at least 110; hardware.narrowOutput counts too.* 20 bits/,
    );
    const { design: wider } = await heard(design, { ...spec, hardware: { narrowOutput: { width: 20 } } });
    const sine = Array.from({ length: 200 }, (_, n) => Math.round(30000 * Math.sin(n / 7)));
    expect(runInverse(wider, run(wider, sine)).samples.map(Number)).toEqual(sine);
  });

  test.each([
    [{ width: 12, shift: 3 }, 'none'],
    [{ width: 12, shift: 2, rounding: 'floor' }, 'mirror'],
    [{ width: 12 }, 'none'],
    [{ width: 9, shift: 1 }, 'zero'],
  ])('is predicted as it is measured with narrowOutput %j', async (narrowOutput, boundary) => {
    const { bands, failures } = await heard(analyze, fileOf({ inputWidth: 12, narrowOutput, boundary }));
    expect(failures).toEqual([]);
    for (const { snrDb } of bands) {
      expect(snrDb.measured).toBeLessThan(66);
      expect(Math.abs(snrDb.predicted - snrDb.measured)).toBeLessThan(1.5);
    }
  });

  test.each([0.2, 0.6, 0.9])('counts the power that clipping at %d of the peak takes', (share) => {
    const amplitudes = [1, 2, 1];
    const random = seededRandom(1);
    let total = 0;
    for (let i = 0; i < 400_000; i++) {
      const value = amplitudes.reduce((all, amplitude) => all + amplitude * (2 * random() - 1), 0);
      total += Math.max(0, Math.abs(value) - 4 * share) ** 2 / 400_000;
    }
    expect(Math.abs(10 * Math.log10(clippedPower(amplitudes, 4 * share) / total))).toBeLessThan(0.5);
  });

  test.each([{ dimensions: 2, levels: 3 }, { levels: 3 }])('adds its fraction bits once in %j', async (transform) => {
    const spec = { wavelet: 'bior2.2', transform, accuracy: { maxError: 0.5 }, hardware: { inputWidth: 8 } };
    const { design: found } = await heard(design, spec);
    expect([found.preShift, found.deeperLevels]).toEqual([0, undefined]);
    expect(found.hardware.fractionBits).toBeGreaterThan(0);
    const { passed, bits } = await heard(analyze, found);
    expect(passed).toBe(true);
    expect(bits).toBeLessThanOrEqual(8 + found.hardware.fractionBits + 4);
  });

  test('of an image with more fraction bits than pixel bits is a number', async () => {
    const { rates } = await heard(
      analyze,
      fileOf({ inputWidth: 8 }, { preShift: 8, transform: { dimensions: 2, levels: 3 } }),
    );
    expect(rates.at(-1).psnrDb).toBeGreaterThan(20);
  });
});

describe('reference', () => {
  const signal = [3, -12, 10, 0, 7, 99, -40];

  test('obeys the boundary', () => {
    const { bands } = reference({ wavelet: 'bior2.2', hardware: { boundary: 'mirror' } }, Array(8).fill(100));
    expect(bands.map(({ samples }) => samples)).toEqual(
      [100 * Math.SQRT2, 0].map((value) => Array(4).fill(expect.closeTo(value, 9))),
    );
  });

  test.each(['mirror', 'clamp', 'zero'])('is run without its rounding, with boundary %s', (boundary) => {
    const steps = [step(1, -1, [1, 5, 2], 3), step(0, 0, [3, -1], 3)];
    for (const [transform, input] of [
      [{ levels: 2 }, signal],
      [
        { dimensions: 2, levels: 2 },
        { shape: [3, 7], samples: [...signal, ...signal.toReversed(), ...signal] },
      ],
    ]) {
      const file = fileOf({ inputWidth: 8, boundary, fractionBits: 24 }, { steps, transform });
      const wanted = run(file, input).bands.map(({ samples }) =>
        samples.map((sample) => expect.closeTo(Number(sample) / 2 ** 24, 4)),
      );
      expect(reference(file, input).bands.map(({ samples }) => samples)).toEqual(wanted);
    }
  });
});

test("a tree's summary has the delay of an impulse and each band's attenuation, beside the demands", async () => {
  const response = { passbandEdge: 0.25, stopbandDb: 14 };
  const more = { transform: { levels: 3 }, response, treeResponse: { stopbandDb: 14, maxDelay: 21 } };
  const { summary, warnings, manifest } = await heard(emit, fileOf({ inputWidth: 8 }, more));
  const samples = 2 * manifest.synthesis.outputs[0].lag;
  expect(samples).toBeGreaterThan(21);
  expect(summary).toContain(`delay 21 samples in the filters; ${samples} samples from input to output`);
  expect(summary).toMatch(/band1 .* dB +-\n[^]*spec +at least 14/);
  expect(warnings).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/stopbandDb is 14, but through the whole tree band\d has/),
      expect.stringContaining(`maxDelay is 21, but a sample takes ${samples}`),
    ]),
  );
});

test('unsymmetric steps under mirror draw a warning with their figures', async () => {
  const mirrored = (steps) => heard(emit, fileOf({ inputWidth: 8, boundary: 'mirror' }, { steps }));
  expect((await mirrored(FIVE_THREE)).warnings).toEqual([]);
  expect((await mirrored([step(1, 0, [3, -1], 1), step(0, -1, [7, -5], 2)])).warnings).toEqual([
    expect.stringMatching(/steps 1, 2 are not symmetric.* grows \d\.\d times, and a band can be \d+%/),
  ]);
});

test('too many channels are one error', async () => {
  const spec = {
    transform: { channels: 64 },
    response: { transition: 0.5, stopbandDb: 60 },
    structure: { family: 'modulated' },
  };
  await expect(heard(design, spec)).rejects.toThrow(/^the spec: transform.channels is 64; .* 32$/);
});

describe('advice for an unmet spec works when it is followed', () => {
  function followed(spec, advice) {
    const changed = structuredClone(spec);
    for (const change of advice.split(', and ')) {
      const [, section, key, value] = /^\w+ (\w+)\.(\w+)(?:.* to (.*)| \((\d+) is enough\))?$/
        .exec(change)
        .filter(Boolean);
      if (value === undefined) delete changed[section][key];
      else changed[section] = { ...changed[section], [key]: parse(value) };
    }
    return changed;
  }

  test.each([
    {
      response: { passbandEdge: 0.2, stopbandDb: 20, maxDelay: 3 },
      structure: { family: 'two-step' },
      transform: { levels: 3 },
    },
    { wavelet: 'db2', tolerance: { zeros: 5, responseErrorDb: 20 } },
    {
      wavelet: 'neville-2-2',
      transform: { dimensions: 2, lattice: 'triangular-face' },
      tolerance: { zeros: 8, orthogonalityDb: 100 },
    },
    ...inFullRun(
      { response: { passbandEdge: 0.35, stopbandDb: 50, maxDelay: 80 }, transform: { levels: 6 } },
      { response: { passbandEdge: 0.3, stopbandDb: 40 }, structure: { family: 'paraunitary', stages: 2 } },
      { response: { stopbandDb: 40 }, structure: { family: 'linear-phase', stages: 1 }, transform: { channels: 4 } },
    ),
  ])('%j', async (given) => {
    const spec = { ...given, search: { effort: 'quick' } };
    const { message, exitCode } = await heard(design, spec).catch((error) => error);
    const advice = message.split('gave a design:\n')[1].split('\n');
    expect(exitCode).toBe(1);
    for (const line of advice)
      expect((await heard(design, followed(spec, line.trim()))).adders).toBeGreaterThanOrEqual(0);
  });
});

fullRunTest('allpass cores take long noise as frames, and flag those that are too long', async () => {
  const { design: file } = await heard(emit, examplePath('designs/butterworth.json'));
  const checked = { ...file, hardware: { ...file.hardware, maxLength: 21, lengthCheck: true, samplesPerBeat: 1 } };
  const { passed, summary, simulations } = await verify((await heard(emit, checked)).folder, {
    sim: 'icarus',
    samples: 50,
  });
  expect(passed, summary).toBe(true);
  expect(simulations[0].checks.map(({ stimulus }) => stimulus)).toEqual(
    expect.arrayContaining(['too-long', 'long-noise']),
  );
});
