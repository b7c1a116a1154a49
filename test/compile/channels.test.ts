import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { designFile as fileOf } from '../../src/formats/design-file.js';
import { report, run, runInverse } from '../../src/index.js';
import { span } from '../../src/math/integers.js';
import { designFile, parsed, step, withHardware } from '../fixtures/signals.js';
import { emitted, expectNoWarning, expectPass } from '../emit/checks.js';
import { expectModelBeats } from './agreement.js';
import { examplePath, inFullRun } from '../support.js';
import { anyAllpassFile, anyChannelFile, anyStagedFile } from '../fixtures/channels.js';

const stored = (name) => JSON.parse(readFileSync(examplePath(`designs/${name}.json`), 'utf8'));
const anyWideFile = fc
  .tuple(anyChannelFile, fc.constantFrom('none', 'clamp', 'zero'))
  .map(([file, boundary]) => withHardware(file, { boundary }));

describe.each([
  ['more than two channels', anyWideFile],
  ['allpass sections', anyAllpassFile],
  ['stages at full precision', anyStagedFile],
])('random designs with %s', (_, anyFile) => {
  const files = fc.sample(anyFile, { seed: 1, numRuns: 10 }).map((file) => JSON.parse(JSON.stringify(file)));

  test('come back from their own files, and reconstruct in the model', () => {
    for (const file of files) {
      expect(parsed(JSON.parse(JSON.stringify(fileOf(parsed(file)))))).toEqual(parsed(file));
      const { inputWidth, maxLength = 23 } = file.hardware;
      const signal = span(1, maxLength).map((n) => BigInt.asIntN(inputWidth, BigInt(n) ** 17n + 1n));
      expect(runInverse(file, run(file, signal)).samples).toEqual(signal);
    }
  });

  test("have netlists that give the model's beats", () => {
    for (const file of files)
      expectModelBeats(
        file,
        [1, 2, 3, 4, 5, 7, 1, 13, 24, 70].map((length) => Math.min(length, file.hardware.maxLength ?? length)),
      );
  });
});

test('a step of three channels, worked by hand', () => {
  const reads = [
    { source: 1, first: -1, taps: [1, 2] },
    { source: 2, first: 0, taps: [4] },
  ];
  const file = {
    ...designFile([{ target: 0, sign: 1, reads, shift: 1, offset: 1 }], { boundary: 'clamp' }),
    transform: { channels: 3 },
    bands: [2, 0, 1],
  };
  // 1 + ((1 + 2 + 2·2 + 4·3) >> 1), and 4 + ((1 + 2 + 2·5 + 4·3) >> 1) with the last sample of channel 2 repeated.
  expect(run(file, [1, 2, 3, 4, 5]).bands.map(({ samples }) => samples.join())).toEqual(['3', '10,16', '2,5']);
});

test('an allpass section, worked by hand', () => {
  const file = {
    ...designFile([], { boundary: 'zero', maxLength: 8 }),
    allpass: [{ channel: 0, coefficients: [1], shift: 1, offset: 0 }],
  };
  // y = 8 + (4 − 0) / 2, then 4 + (2 − 10) / 2, then 2 + (0 − 0) / 2.
  expect(run(file, [8, 0, 4, 0, 2]).bands[0].samples).toEqual([10n, 0n, 2n]);
});

test("a lattice that has lost a step loses its search's record too", () => {
  const file = stored('lattice-paraunitary');
  expect([file, { ...file, steps: file.steps.slice(1) }].map((one) => parsed(one).search?.family)).toEqual([
    'paraunitary',
    undefined,
  ]);
});

const WIDE = { ...designFile([step(1, 1, 0, [1])]), transform: { channels: 3 } };
const STAGED = {
  ...designFile([], { overflow: 'wrap' }),
  stages: [
    {
      matrix: [
        [2, 1],
        [-1, 2],
      ],
    },
  ],
};
const SECTIONS = {
  ...designFile([], { boundary: 'zero', maxLength: 8 }),
  allpass: [{ channel: 0, coefficients: [1], shift: 1, offset: 0 }],
};
const reading = (...sources) => [
  { target: 0, sign: 1, shift: 0, offset: 0, reads: sources.map((source) => ({ source, first: 0, taps: [1] })) },
];

test.each([
  [withHardware(WIDE, { boundary: 'mirror' }), /boundary is mirror, which would mix the 3 channels/],
  [{ ...WIDE, steps: reading(1, 0) }, /reads\[1\].source is the step's own target/],
  [{ ...WIDE, steps: reading(1, 1) }, /reads\[1\].source is read twice/],
  [{ ...WIDE, steps: reading(3) }, /source is 3; it must be a whole number from 0 to 2/],
  [{ ...WIDE, bands: [0, 1, 1] }, /bands has channel 1 twice/],
  [{ ...WIDE, transform: { channels: 3, levels: 2 } }, /needs a plain ladder of two channels/],
  [
    {
      ...STAGED,
      stages: [
        {
          matrix: [
            [2, 1],
            [4, 2],
          ],
        },
      ],
    },
    /has determinant 0/,
  ],
  [withHardware(STAGED, { overflow: 'saturate' }), /needs overflow: wrap/],
  [withHardware(STAGED, { boundary: 'zero' }), /for streams only/],
  [withHardware(SECTIONS, { maxLength: undefined }), /needs maxLength/],
  [withHardware(SECTIONS, { boundary: 'none' }), /cannot stream/],
  [
    { ...SECTIONS, allpass: [{ channel: 0, coefficients: [2], shift: 1, offset: 0 }] },
    /coefficients makes the step unstable/,
  ],
])('bad design %# is refused', (file, message) => expect(() => parsed(file)).toThrow(message));

test.each([
  ...inFullRun(
    'neville-4',
    'butterworth',
    'lattice-paraunitary',
    'lattice-linear-phase',
    'lattice-4-channel',
    'modulated-8',
    'quincunx-orthogonal',
  ),
])('the design of examples/%s.yaml is bit-exact in both languages, and has its report', async (name) => {
  const output = emitted(stored(name));
  expectNoWarning(output);
  await expectPass(output, 'ghdl');
  expect(await report(output.folder, { sim: 'icarus' })).toMatchObject({
    passed: true,
    summary: expect.not.stringContaining('FAIL'),
  });
  expect(readFileSync(join(output.folder, 'report.html'), 'utf8')).not.toMatch(/undefined|NaN|MISSED/);
});
