// Images made by code.
import type { Frame } from '../../ladder/image/frame.js';
import { pointsIn, volumeOf } from '../../ladder/image/lattices.js';
import type { Point } from '../../ladder/ladder.js';
import { gaussian, seededRandom } from '../../math/random.js';

export function noiseFrame(size: Point, bits: number, seed = 1): Frame {
  const random = seededRandom(seed);
  return { size, samples: new Float64Array(volumeOf(size)).map(() => Math.floor((random() - 0.5) * 2 ** bits)) };
}

/** A slope, a disc, a tilted square, rings that get ever finer, and a little grain. It keeps well within its bits. */
export function testCard(size: Point, bits: number): Frame {
  const random = seededRandom(1);
  const level = (point: Point): number => {
    const [x, y, ...rest] = point.map((at, axis) => (at + 0.5) / size[axis]);
    const from = (a: number, b: number): number => Math.hypot(x - a, y - b, ...rest.map((z) => (z - 0.5) / 2));
    const isSquare = Math.max(Math.abs(x - 0.72 + 0.3 * (y - 0.28)), Math.abs(y - 0.28 - 0.3 * (x - 0.72))) < 0.16;
    const rings = Math.cos(2 * size[0] * from(0.5, 0.75) ** 2) * Math.exp(-((from(0.5, 0.75) / 0.3) ** 4));
    return (
      0.2 * (x - y) +
      0.22 * Number(from(0.26, 0.28) < 0.17) -
      0.25 * Number(isSquare) +
      0.15 * rings +
      0.004 * gaussian(random)
    );
  };
  return { size, samples: Float64Array.from(pointsIn(size), (point) => Math.floor(level(point) * 2 ** bits)) };
}
