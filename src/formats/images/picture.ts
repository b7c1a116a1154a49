// What every format of image file comes down to.
import { InputError } from '../../errors.js';
import { volumeOf } from '../../ladder/image/lattices.js';
import type { Point } from '../../ladder/ladder.js';

const MAX_SAMPLES = 2 ** 26;

/** The samples as the file has them. */
export interface Picture {
  readonly size: Point;
  /** One for grey, and three for colour. */
  readonly planes: readonly Float64Array[];
  /** Of an unsigned sample; absent if they are signed. */
  readonly bits?: number;
  /** The file says that only so many top bits of each sample count. */
  readonly significantBits?: number;
}

/** Throws if a picture of this size is not wanted. A reader asks before it decodes anything. */
export type SizeCheck = (size: Point) => void;

export function checkVolume(path: string, size: Point, planes = 1): void {
  if (size.includes(0)) throw new InputError(`${path}: it is ${size.join(' x ')}, and so has no pixel`);
  if (planes * volumeOf(size) > MAX_SAMPLES)
    throw new InputError(
      `${path}: it is ${size.join(' x ')}, and the most is ${MAX_SAMPLES} samples; cut it into tiles`,
    );
}

export const planesOf = (
  count: number,
  pixels: number,
  sampleAt: (pixel: number, plane: number) => number,
): Float64Array[] =>
  Array.from({ length: count }, (_, plane) => new Float64Array(pixels).map((_, pixel) => sampleAt(pixel, plane)));

/** Without the low bits that only fill the samples up. */
export function significantPart({ size, planes, bits = 0, significantBits = bits }: Picture): Picture {
  const unit = 2 ** (bits - significantBits);
  return {
    size,
    planes: planes.map((plane) => plane.map((sample) => Math.floor(sample / unit))),
    bits: significantBits,
  };
}
