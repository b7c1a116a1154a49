import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assess } from '../../src/accuracy/assessment.js';
import { measure } from '../../src/accuracy/measurement.js';
import { predict } from '../../src/accuracy/prediction.js';
import { tuned, withLeastBias } from '../../src/accuracy/tuning.js';
import { signalOf } from '../../src/formats/signal-file.js';
import { designFile, LEGALL_STEPS, parsed, step } from '../fixtures/signals.js';
import { designed, specOf } from '../search/specs.js';
import { examplePath, liftgen, tempFolder, writeIn } from '../support.js';

const stored = (name) => parsed(JSON.parse(readFileSync(examplePath(name), 'utf8')));
const LEGALL = designFile(LEGALL_STEPS);
// The trees take too long here; the accuracy benchmark has them. Images have tests of their own.
const EXAMPLES = [
  'legall.json',
  'mao-published.json',
  'liu-allpass.json',
  ...readdirSync(examplePath('designs')).flatMap((name) =>
    /^(uniform-32|octave|quincunx)/.test(name) ? [] : [`designs/${name}`],
  ),
];

test.each(EXAMPLES)('%s keeps its bounds, has the predicted noise, and wastes no bits', (name) => {
  const design = stored(name);
  const { failures, bands, words } = assess(design);
  expect(failures).toEqual([]);
  for (const { error, bias, noisePower } of bands) {
    expect(error.measured).toBeLessThanOrEqual(error.bound);
    expect(Math.abs(10 * Math.log10(noisePower.measured / noisePower.predicted))).toBeLessThan(1);
    expect(Math.abs(bias.measured - bias.predicted)).toBeLessThan(0.15 * Math.sqrt(noisePower.predicted));
  }
  expect(words.filter(({ width, bitsNeeded }) => width > bitsNeeded + 1).map((word) => word.name)).toEqual([]);
});

test('an output that is meant to wrap is not taken for an overflow', () => {
  expect(assess(parsed(designFile(LEGALL_STEPS, { overflow: 'wrap' }))).failures).toEqual([]);
});

test("the 5/3's errors are those that can be worked out by hand", () => {
  const [low, high] = predict(parsed(LEGALL));
  expect(high).toMatchObject({ bias: 1 / 4, noisePower: 1 / 16 });
  expect(low).toMatchObject({ bias: 1 / 8 + 1 / 8, noisePower: 5 / 64 + 1 / 128 });
  expect([low.errorBound, high.errorBound]).toEqual([expect.closeTo(3 / 4, 6), expect.closeTo(1 / 2, 6)]);
});

test('no signal, however short, has an error beyond the bound, with any boundary or tree', () => {
  const anyStep = fc
    .tuple(
      fc.nat(1),
      fc.integer({ min: -2, max: 1 }),
      fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 3 }),
    )
    .chain(([target, first, taps]) =>
      fc.tuple(fc.nat(7), fc.constantFrom([], [], [3], [-4, 2]), fc.nat(2)).map(([offset, feedback, guardBits]) => ({
        ...step(target, target ? -1 : 1, first, taps, 3, offset),
        feedback,
        guardBits,
      })),
    );
  const property = fc.property(
    fc.array(anyStep, { minLength: 1, maxLength: 4 }),
    fc.constantFrom('none', 'mirror', 'clamp', 'zero'),
    fc.nat(3),
    fc.integer({ min: 1, max: 3 }),
    fc.array(fc.bigInt(-128n, 127n), { minLength: 1, maxLength: 60, size: 'max' }),
    (steps, boundary, preShift, levels, signal) => {
      const design = parsed({ ...designFile(steps, { inputWidth: 8, boundary }, preShift), transform: { levels } });
      const bands = predict(design);
      const seen = measure(
        design,
        signalOf(signal, design.hardware),
        bands.map((band) => band.fractionBits),
      );
      seen.forEach(({ largestError }, band) =>
        expect(largestError).toBeLessThanOrEqual(bands[band].errorBound + 1e-12),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('the offered offsets leave less bias than rounding half up, as measured', () => {
  const steps = [step(1, -1, 0, [3, 3], 2, 2), step(0, 1, -1, [1, 1], 2, 2), step(1, -1, 0, [1, 1], 2, 2)];
  const design = parsed(designFile(steps));
  const [before, after] = [design, withLeastBias(design)].map((each) => assess(each).bands);
  const size = (bands) => Math.hypot(...bands.map(({ bias }) => bias.measured));
  expect(size(after)).toBeLessThan(0.5 * size(before));
  before.forEach(({ leastBias }, band) => expect(after[band].bias.measured).toBeCloseTo(leastBias, 1));
});

test('a tree gets its fraction bits once, at the input, and the fewest that do', () => {
  const design = tuned(parsed({ ...LEGALL, transform: { levels: 3 } }), { maxError: 0.1 });
  const bounds = (each) => Math.max(...predict(each).map(({ errorBound }) => errorBound));
  const { hardware } = design;
  expect(design.ladder.preShift).toBe(0);
  expect(bounds(design)).toBeLessThanOrEqual(0.1);
  expect(bounds({ ...design, hardware: { ...hardware, fractionBits: hardware.fractionBits - 1 } })).toBeGreaterThan(
    0.1,
  );
});

test("a saved input drives the model's band to the extreme that analyze reports", () => {
  const out = tempFolder();
  const { words } = JSON.parse(liftgen(['analyze', examplePath('mao-published.json'), '-o', out, '--json']).stdout);
  const { input, reached } = words.find(({ name }) => name === 'high_out');
  const { bands } = JSON.parse(liftgen(['run', examplePath('mao-published.json'), '--input', input, '--json']).stdout);
  expect(Math.max(...bands[1].samples.map(Math.abs))).toBe(Math.max(-reached.min, reached.max));
  expect(reached.max / 2 ** 15).toBeCloseTo(1.99, 2);
});

test('each limit makes analyze exit with 1, and --tune meets those that guard bits can', () => {
  const out = tempFolder();
  const analyze = (...flags) => liftgen(['analyze', examplePath('legall.json'), '-o', out, ...flags]);
  const missed = analyze('--min-snr-db', '100', '--max-error', '0.5', '--max-bits', '16', '--max-adders', '3');
  expect(missed.status).toBe(1);
  expect(missed.stdout.match(/^FAIL.*/gm)).toEqual([
    expect.stringMatching(/SNR of low is 92\.\d+ dB, wanted at least 100; preShift 1 meets it/),
    expect.stringMatching(/error of low can reach 0\.75/),
    expect.stringMatching(/17 bits, wanted at most 16/),
    expect.stringMatching(/4 adders, wanted at most 3/),
  ]);
  expect(analyze('--min-snr-db', '100', '--tune').status).toBe(0);
  expect(JSON.parse(readFileSync(join(out, 'tuned.json'), 'utf8'))).toMatchObject({
    preShift: 1,
    accuracy: { minSnrDb: 100 },
  });
  const quiet = writeIn(out, 'quiet.txt', '1\n-2\n4\n3\n-1\n0\n5\n2\n');
  expect(analyze('--min-snr-db', '60', '--input', quiet).status).toBe(1);
});

test("a spec's limits choose the preShift, and one that cannot hold is refused", () => {
  const spec = (accuracy) =>
    specOf({ passbandEdge: 0.15, stopbandDb: 15, phase: 'linear' }, { accuracy, structure: { steps: 2 } });
  const { design } = designed(spec({ minSnrDb: 101 }));
  expect(design.preShift).toBeGreaterThan(0);
  expect(assess(parsed(design)).bands.every(({ snrDb }) => snrDb.measured > 100.5)).toBe(true);
  expect(designed({ name: 'w', wavelet: 'jpeg2000-5/3', accuracy: { minSnrDb: 101 } })).toMatchObject({ status: 1 });
});

test('halvings that one bit decides cancel or add up in the prediction, as they do in the model', () => {
  const twice = (sign, first, offset) =>
    parsed(designFile([step(0, 1, 0, [1], 1), step(1, 1, 3, [2]), step(0, sign, first, [1], 1, offset)]));
  expect(predict(parsed(designFile([step(0, 1, 0, [1], 1), step(0, -1, 0, [1], 1)])))[0].noisePower).toBe(0);
  for (const design of [twice(1, 0, 0), twice(1, 0, 1), twice(-1, -3, 0), twice(1, 3, 1)])
    for (const { noisePower } of assess(design).bands) expect(noisePower.measured).toBeCloseTo(noisePower.predicted, 1);
});
