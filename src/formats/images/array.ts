// NumPy arrays of any number of dimensions, the outermost axis first.
import { InputError } from '../../errors.js';
import type { Frame } from '../../ladder/image/frame.js';
import { volumeOf } from '../../ladder/image/lattices.js';
import { joined, largestMagnitude } from '../../ladder/samples.js';
import { binaryRecording } from '../signals/binary.js';
import { encode } from '../signals/encoding.js';
import { npyArray, npyHeader } from '../signals/npy.js';
import { checkVolume, type Picture, type SizeCheck } from './picture.js';

export function readArray(path: string, check: SizeCheck): Picture {
  const { shape, start, encoding, isFortran } = npyArray(path);
  const size = shape.toReversed();
  checkVolume(path, size);
  check(size);
  const rows = binaryRecording(path, { start, length: volumeOf(size), channels: 1, encoding }).rows([0]);
  const stored = Float64Array.from(joined([...rows].map(({ values }) => values)) as ArrayLike<number | bigint>, Number);
  const transposed = (place: number): number =>
    size.reduce(
      (index, length, axis) => index * length + (Math.floor(place / volumeOf(size.slice(0, axis))) % length),
      0,
    );
  const samples = isFortran ? stored.map((_, place) => stored[transposed(place)]) : stored;
  const odd = samples.findIndex((sample) => !Number.isSafeInteger(sample));
  if (odd >= 0)
    throw new InputError(`${path}: sample ${odd + 1} is ${samples[odd]}; scale the array, and save whole numbers`);
  return { size, planes: [samples], bits: encoding.kind === 'unsigned' ? 8 * encoding.bytes : undefined };
}

/** Signed, in as few bytes as do. `remark` goes into the header, as a Python comment. */
export function arrayOf({ size, samples }: Frame, remark?: string): Buffer {
  const bytes = [2, 4].find((count) => largestMagnitude(samples) < 2 ** (8 * count - 1)) ?? 8;
  return Buffer.concat([npyHeader(size.toReversed(), bytes, remark), encode(samples, bytes)]);
}
