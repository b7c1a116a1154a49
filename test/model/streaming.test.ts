import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asBigInts, joined, samplesOf } from '../../src/ladder/samples.js';
import { below, seededRandom } from '../../src/math/random.js';
import { synthesise } from '../../src/model/model.js';
import { bandsOf } from '../../src/model/run.js';
import { analysePieces, synthesisePieces } from '../../src/model/streaming/signal.js';
import { cut, interleave } from '../../src/model/track.js';
import { noise } from '../../src/verify/signals.js';
import {
  anyDesignFile,
  anyRecursiveFile,
  anyTreeFile,
  AWKWARD,
  designFile,
  parsed,
  step,
  withHardware,
} from '../fixtures/signals.js';

const RUNS = Number(process.env.RUNS ?? 1);
const weave = (channels) => channels[0].flatMap((_, n) => channels.map((channel) => channel[n]));

function inPieces(samples, channels, random) {
  const pieces = [];
  for (let at = 0; at < samples.length;) {
    const rows = below(random, [3, 40, samples.length][below(random, 3)] + 1);
    pieces.push(samplesOf(samples.slice(at, (at += channels * rows))));
  }
  return pieces;
}

/** Analysis of noise, and synthesis of bands that no signal gave, however the samples are cut into pieces. */
function expectPlainBits(file, length, seed) {
  const design = parsed(file);
  const random = seededRandom(seed);
  const { inputWidth, interleave: count = 1 } = design.hardware;
  const draw = (width, length) => noise([{ width }], length, random).flat();
  const signals = Array.from({ length: count }, () => draw(inputWidth, length));
  const plain = signals.map((signal) => bandsOf(design, signal));
  const pieces = [...analysePieces(design, inPieces(weave(signals), count, random))];
  const bands = plain[0].map((_, b) => asBigInts(joined(pieces.map((piece) => piece[b]))));
  expect(bands.map(String)).toEqual(plain[0].map((_, b) => String(weave(plain.map((bands) => bands[b].samples)))));

  const rebuilt = (bands) => {
    const sources = bands.map((band) => inPieces(band, count, random));
    return String(asBigInts(joined([...synthesisePieces(design, sources, length)])));
  };
  expect(rebuilt(bands)).toBe(String(weave(signals)));
  const width = [3, inputWidth, 52, 70][below(random, 4)];
  const altered = plain.map((bands) =>
    bands.map(({ first = 0, shape }) => ({ first, samples: draw(width, shape[0]) })),
  );
  const expected = altered.map((tracks) => cut(interleave(synthesise(design, tracks)), 0, length).samples);
  expect(rebuilt(bands.map((_, b) => weave(altered.map((tracks) => tracks[b].samples))))).toBe(String(weave(expected)));
}

const anyHardware = fc.record({
  boundary: fc.constantFrom('none', 'none', 'mirror', 'clamp', 'zero'),
  interleave: fc.constantFrom(1, 1, 1, 3),
});
const anyLength = fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 200 }));

test.each([
  ['FIR ladders', anyDesignFile(), 60],
  ['ladders whose sums lie on both sides of 53 bits', anyDesignFile(30), 60],
  ['recursive ladders', anyRecursiveFile(), 60],
  ['trees', anyTreeFile(4), 60],
])('the streaming model gives the bits of the plain one for %s', (_, anyFile, runs) => {
  const holds = (file, hardware, length, seed) => expectPlainBits(withHardware(file, hardware), length, seed);
  fc.assert(fc.property(anyFile, anyHardware, anyLength, fc.nat(), holds), { seed: 1, numRuns: runs * RUNS });
});

test('it changes to BigInt when only the feedback passes 53 bits', () => {
  const loop = { ...step(1, 1, 0, [2 ** 20 - 1], 30, 5), feedback: [3 - 2 ** 30 + 2 ** 24], guardBits: 3 };
  expectPlainBits(designFile([loop], { inputWidth: 29, overflow: 'wrap' }), 300, 1);
});

test.each(['none', 'mirror'])('it holds over many pieces with boundary %s', (boundary) => {
  const file = { ...withHardware(AWKWARD['one-sided steps'], { boundary }), transform: { levels: 2 } };
  expectPlainBits(file, 2 * 16_384 + 1, 1);
});
