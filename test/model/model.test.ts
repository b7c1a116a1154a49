import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { limitCycleBounds } from '../../src/ladder/limit-cycles.js';
import { analyse, cut, deinterleave, synthesise } from '../../src/model/model.js';
import { bandsOf } from '../../src/model/run.js';
import {
  ALLPASS_STEPS,
  anyDesignFile,
  anyRecursiveFile,
  designFile,
  LEGALL_STEPS,
  parsed,
  step,
} from '../fixtures/signals.js';

const SIGNAL = [10n, -3n, 7n, 22n, -15n, 4n, 9n, -8n];
const SEEDED = { seed: 1, numRuns: 300 };

const bandsOfFrame = (steps, frame, boundary) =>
  bandsOf(parsed(designFile(steps, { boundary })), frame).map(({ samples }) => samples.map(Number));

const track = (...samples) => ({ first: 0, samples });

// The answers are those of OpenJPEG, of xbarin02/ccsds and of the BBC's VC-2 conformance software, with no preShift.
describe('known answers', () => {
  const cubic = step(1, -1, -1, [-1, 9, 9, -1], 4, 8);
  test.each([
    ['JPEG 2000 5/3', LEGALL_STEPS, 8, [5, 11, -7, 7], [-11, 26, 7, -17]],
    ['JPEG 2000 5/3, odd length', LEGALL_STEPS, 7, [5, 11, -7, 13], [-11, 26, 7]],
    ['CCSDS 9/7', [cubic, step(0, 1, -1, [1, 1], 2, 1)], 8, [3, 11, -6, 6], [-13, 28, 8, -20]],
    ['VC-2 Haar', [step(1, -1, 0, [1]), step(0, 1, 0, [1], 1, 1)], 8, [4, 15, -5, 1], [-13, 15, 19, -17]],
    ['VC-2 Deslauriers-Dubuc 9/7', [cubic, LEGALL_STEPS[1]], 8, [4, 11, -6, 6], [-13, 28, 8, -19]],
    [
      'VC-2 Deslauriers-Dubuc 13/7',
      [cubic, step(0, 1, -2, [-1, 9, 9, -1], 5, 16)],
      8,
      [2, 11, -4, 6],
      [-13, 28, 8, -19],
    ],
    ['VC-2 LeGall', [step(1, -1, 0, [1, 1], 1, 1), LEGALL_STEPS[1]], 8, [4, 11, -7, 7], [-12, 26, 7, -17]],
    [
      'VC-2 Daubechies 9/7',
      [-6497, -217, 3616, 1817].map((k, i) =>
        step(1 - (i % 2), Math.sign(k), -(i % 2), [Math.abs(k), Math.abs(k)], 12, 2048),
      ),
      8,
      [2, 13, -4, 5],
      [-12, 25, 7, -19],
    ],
  ])('%s', (name, steps, length, low, high) => {
    const frame = SIGNAL.slice(0, length);
    expect(bandsOfFrame(steps, frame, name.startsWith('VC-2') ? 'clamp' : 'mirror')).toEqual([low, high]);
  });

  // By hand: each odd sample gains the even one 5 places on, in the frame 1, 0, 2, 0, 3.
  test.each([
    ['mirror', [2, 1]],
    ['clamp', [3, 3]],
    ['zero', [0, 0]],
  ])('a tap far past the end reads what %s puts there', (boundary, high) => {
    expect(bandsOfFrame([step(1, 1, 3, [1])], [1n, 0n, 2n, 0n, 3n], boundary)[1]).toEqual(high);
    expect(bandsOfFrame([step(0, 1, -1, [5, 5], 1, 1)], [9n], boundary)).toEqual([[9], []]);
  });

  test('taps run from oldest to newest', () => {
    const [, high] = analyse(parsed(designFile([step(1, 1, -1, [100, 10, 1])])), [track(1n), track(0n)]);
    expect(cut(high, -2, 3).samples).toEqual([0n, 1n, 10n, 100n, 0n]);
  });

  test('a sum past 53 bits keeps its last bit', () => {
    const design = parsed(designFile([step(1, 1, 0, [2 ** 48 - 1])], { inputWidth: 32 }));
    const [, high] = analyse(design, [track(2n ** 31n - 1n), track(0n)]);
    expect(high.samples).toEqual([2n ** 79n - 2n ** 48n - 2n ** 31n + 1n]);
  });
});

test.each([
  ['saturate', [0n, 1n, 0n, -1n, 7n, -8n]],
  ['wrap', [0n, 1n, 0n, -1n, -8n, 7n]],
])('synthesis rounds half up, and then does %s', (overflow, samples) => {
  const design = parsed(designFile([], { inputWidth: 4, overflow }, 2));
  expect(synthesise(design, [track(1n, 2n, -2n, -3n, 30n, -35n), track()])[0].samples).toEqual(samples);
});

describe('for any ladder with taps of up to 30 bits', () => {
  const cases = fc
    .tuple(anyDesignFile(30), fc.array(fc.bigInt(0n, 2n ** 32n), { minLength: 1, maxLength: 24 }))
    .map(([file, bits]) => [parsed(file), bits.map((value) => BigInt.asIntN(file.hardware.inputWidth, value))]);
  const interleaved = (channels, length) =>
    Array.from({ length }, (_, i) => cut(channels[i % 2], i >> 1, (i >> 1) + 1).samples[0]);

  test('synthesis undoes analysis', () => {
    const holds = ([design, signal]) => {
      const restored = synthesise(design, analyse(design, deinterleave(signal, 2)));
      expect(interleaved(restored, signal.length + 8)).toEqual([...signal, ...Array(8).fill(0n)]);
    };
    fc.assert(fc.property(cases, holds), SEEDED);
  });

  test('the bands that `run` gives are enough to rebuild the signal', () => {
    const holds = ([design, signal]) => {
      expect(interleaved(synthesise(design, bandsOf(design, signal)), signal.length)).toEqual(signal);
    };
    fc.assert(fc.property(cases, holds), SEEDED);
  });

  test('a signal one beat later gives the same bands one beat later', () => {
    const holds = ([design, signal]) => {
      const bands = (x, from) => analyse(design, deinterleave(x, 2)).map((band) => cut(band, from, from + 80).samples);
      expect(bands([0n, 0n, ...signal], -19)).toEqual(bands(signal, -20));
    };
    fc.assert(fc.property(cases, holds), SEEDED);
  });
});

describe('a recursive step', () => {
  const highOf = (steps, signal) => bandsOf(parsed(designFile(steps)), signal)[1].samples;
  const impulse = (height, length) => [height, ...Array(2 * length - 1).fill(0n)];

  // By hand: w[n] = (2 + 4 x[n] + 3 w[n−1]) >> 2, which sticks at 2.
  test('rounds inside its loop, and guard bits end the limit cycle', () => {
    const leaky = { ...step(1, 1, 0, [4], 2, 2), feedback: [-3] };
    expect(highOf([leaky], impulse(9n, 9)).join()).toBe('9,7,5,4,3,2,2,2,2');
    expect(highOf([{ ...leaky, guardBits: 3 }], impulse(9n, 14)).join()).toBe('9,7,5,4,3,2,2,1,1,1,1,1,0,0');
    const bounds = [0, 3].map((guardBits) => limitCycleBounds(parsed(designFile([{ ...leaky, guardBits }])).ladder));
    expect(bounds).toEqual([
      [0, 2],
      [0, 0],
    ]);
  });

  test('keeps the energy of an impulse if it is an allpass', () => {
    const response = highOf([{ ...ALLPASS_STEPS[0], target: 1, source: 0 }], impulse(30_000n, 60));
    expect(Math.hypot(...response.map(Number)) / 30_000).toBeCloseTo(1, 4);
  });

  test('is undone by synthesis, and comes to rest within the limit-cycle bound', () => {
    const holds = (file, bits) => {
      const design = parsed(file);
      const signal = [...bits.map((value) => BigInt.asIntN(file.hardware.inputWidth, value)), ...Array(8000).fill(0n)];
      const bands = bandsOf(design, signal);
      const restored = synthesise(design, bands).map((channel) => cut(channel, 0, 50));
      expect(restored).toEqual(deinterleave(signal.slice(0, 100), 2));
      bands.forEach(({ samples }, band) => {
        const resting = samples.slice(-50).map((sample) => Math.abs(Number(sample)));
        expect(Math.max(...resting)).toBeLessThanOrEqual(limitCycleBounds(design.ladder)[band]);
      });
    };
    const signals = fc.array(fc.bigInt(0n, 2n ** 32n), { minLength: 8, maxLength: 24 });
    fc.assert(fc.property(anyRecursiveFile(), signals, holds), { seed: 1, numRuns: 40 });
  });
});
