import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { noiseFrame, testCard } from '../../src/accuracy/image/test-images.js';
import { pointsIn } from '../../src/ladder/image/lattices.js';
import { analyseImage, synthesiseImage } from '../../src/model/image/transform.js';
import { analyse, deinterleave } from '../../src/model/model.js';
import { run } from '../../src/commands/run.js';
import { designFile, parsed, step } from '../fixtures/signals.js';
import { drawImageWithoutTarget } from '../product/soak/draws.js';
import { tempFolder } from '../support.js';
import { designed, imageFile, jpeg2000File } from '../fixtures/images.js';
import { lowBandByOpenJpeg, OPENJPEG_SIZES, writePgm } from './openjpeg.js';

test.each(OPENJPEG_SIZES)("the low band of %i x %i pixels is OpenJPEG's at every level", (...size) => {
  const folder = tempFolder();
  for (const bits of [8, 16]) {
    const path = writePgm(join(folder, 'in.pgm'), size, bits);
    for (let levels = 1; 2 ** levels <= Math.min(32, ...size); levels++) {
      const [low] = run(jpeg2000File(levels, { inputWidth: bits }), path).bands;
      const { width, height, pixels } = lowBandByOpenJpeg(path, levels);
      expect(low).toEqual({
        name: `LL${levels}`,
        shape: [height, width],
        samples: pixels.map((pixel) => BigInt(pixel - 2 ** (bits - 1))),
      });
    }
  }
});

/** One level by the model of one dimension, a line at a time. Its preShift is applied once. */
function byLines(file, { size, samples }, axes) {
  const line = parsed({
    ...file,
    transform: undefined,
    preShift: 0,
    hardware: { inputWidth: 32, boundary: file.hardware.boundary },
  });
  const grid = [...samples].map((sample) => BigInt(sample) << BigInt(file.preShift));
  for (const axis of axes) {
    for (const start of pointsIn(size.with(axis, 1))) {
      const places = Array.from({ length: size[axis] }, (_, i) => start.with(axis, i)).map(([x, y]) => x + y * size[0]);
      const bands = analyse(
        line,
        deinterleave(
          places.map((place) => grid[place]),
          2,
        ),
      );
      places.forEach((place, i) => (grid[place] = bands[i % 2].samples[i >> 1]));
    }
  }
  return grid.map(Number);
}

test.each([
  ['jpeg2000-5/3', [1, 0], 'mirror', 0],
  ['ccsds-9/7', [0, 1], 'mirror', 0],
  ['vc2-0', [0, 1], 'clamp', 1],
  ['vc2-3', [0, 1], 'clamp', 0],
  ['vc2-5', [0, 1], 'clamp', 0],
  ['vc2-6', [0, 1], 'clamp', 1],
])(
  '%s keeps its order of rows and columns, its edges and its shift at each level',
  async (wavelet, axes, boundary, preShift) => {
    const file = await designed(wavelet, { dimensions: 2, levels: 2 }, { maxWidth: 16 });
    expect(file).toMatchObject({ preShift, hardware: { boundary } });
    for (const size of [
      [1, 6],
      [3, 2],
      [13, 10],
    ]) {
      const frame = noiseFrame(size, 8);
      const expected = byLines(file, frame, axes);
      const lows = pointsIn(size).flatMap(([x, y], place) => (x % 2 || y % 2 ? [] : [place]));
      const low = { size: size.map((side) => Math.ceil(side / 2)), samples: lows.map((place) => expected[place]) };
      byLines(file, low, axes).forEach((sample, i) => (expected[lows[i]] = sample));
      expect([...analyseImage(parsed(file), frame).samples].map((sample) => sample + 0)).toEqual(expected);
    }
  },
);

test('guard bits, one-sided steps and sums past 53 bits give what they give on a line', () => {
  const steps = [
    { ...step(1, -1, 1, [5, 0, -2], 3, 5), guardBits: 2 },
    { ...step(0, 1, -3, [3, 1], 2, 3), guardBits: 5 },
    step(1, 1, -1, [2 ** 47 - 1, -(2 ** 46) - 3], 47, 2 ** 45 + 1),
  ];
  fc.assert(
    fc.property(
      fc.constantFrom('mirror', 'clamp', 'zero'),
      fc.integer({ min: 1, max: 9 }),
      fc.integer({ min: 1, max: 9 }),
      (boundary, ...size) => {
        const file = imageFile(steps, {}, { boundary, inputWidth: 20 }, 1);
        const frame = noiseFrame(size, 20);
        expect([...analyseImage(parsed(file), frame).samples].map((sample) => sample + 0)).toEqual(
          byLines(file, frame, [0, 1]),
        );
      },
    ),
    { seed: 1, numRuns: 60 },
  );
  expect(() => parsed({ ...designFile(steps), transform: { dimensions: 2, levels: 7 } })).toThrow(
    /most for this transform is 6/,
  );
});

test('the quincunx bank of order 2 is the mean of four neighbours, and then of four diagonal ones', async () => {
  const size = [7, 6];
  const frame = noiseFrame([7, 6], 8);
  const grid = [...frame.samples];
  const inside = (i, length) => (i < 0 ? -i : i < length ? i : 2 * length - 2 - i);
  const lift = (isTarget, offsets, sign, divisor) => {
    for (const [x, y] of pointsIn(size).filter(isTarget)) {
      const around = offsets.map(([dx, dy]) => grid[inside(x + dx, 7) + 7 * inside(y + dy, 6)]);
      grid[x + 7 * y] += sign * Math.floor(around.reduce((a, b) => a + b) / divisor + 0.5);
    }
  };
  const cross = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ];
  const diagonals = [
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ];
  lift(([x, y]) => (x + y) % 2, cross, -1, 4);
  lift(([x, y]) => (x + y) % 2 === 0, cross, 1, 8);
  lift(([x, y]) => x % 2 && y % 2, diagonals, -1, 4);
  lift(([x, y]) => x % 2 === 0 && y % 2 === 0, diagonals, 1, 8);
  const file = await designed('neville-2-2', { lattice: 'quincunx', levels: 2 });
  expect([...analyseImage(parsed(file), frame).samples]).toEqual(grid);
  const bands = run(file, { shape: [6, 7], samples: frame.samples }).bands;
  expect(bands.map(({ name, shape }) => [name, shape])).toEqual([
    ['LL2', [3, 4]],
    ['D2', [3, 3]],
    ['D1', [21]],
  ]);
});

test('any ladder on any lattice is undone exactly', () => {
  for (const seed of [1, 2, 4, 7, 8, 11, 12, 14, 15, 17, 25, 27, 28, 30, 31, 32]) {
    const design = parsed(drawImageWithoutTarget(seed));
    for (const sides of [
      [1, 1, 1],
      [2, 5, 1],
      [11, 7, 4],
    ]) {
      const frame = noiseFrame(sides.slice(0, design.image.dimensions), design.hardware.inputWidth, seed);
      expect(synthesiseImage(design, analyseImage(design, frame)).samples.join()).toBe(frame.samples.join());
    }
  }
});

test.each([4, 5])('the model takes a checkerboard of %i dimensions', async (dimensions) => {
  const design = parsed(await designed('neville-4-2', { dimensions, lattice: 'checkerboard' }));
  const frame = testCard([5, 4, 3, 4, 3].slice(0, dimensions), 8);
  const bands = analyseImage(design, frame);
  expect(bands.samples).not.toEqual(frame.samples);
  expect(synthesiseImage(design, bands).samples.join()).toBe(frame.samples.join());
  const flat = analyseImage(design, { ...frame, samples: frame.samples.map(() => 77) }).samples;
  expect([...flat]).toEqual(pointsIn(frame.size).map((point) => (point.reduce((a, b) => a + b) % 2 ? 0 : 77)));
});
