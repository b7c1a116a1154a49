// An image or a volume, as the frames that a design's cores would be given.
import { extname } from 'node:path';
import { InputError } from '../../errors.js';
import type { ImageDesign } from '../../ladder/design.js';
import { midScale } from '../../ladder/hardware.js';
import type { Frame } from '../../ladder/image/frame.js';
import { volumeOf } from '../../ladder/image/lattices.js';
import { largestFrame, SIDE_NAMES } from '../../ladder/image/plan.js';
import type { Point } from '../../ladder/ladder.js';
import type { SignalOptions } from '../signal-file.js';
import { readAt, fileSize } from '../signals/bytes.js';
import { isNpy } from '../signals/npy.js';
import { arrayOf, readArray } from './array.js';
import { isNetpbm, netpbmOf, readNetpbm } from './netpbm.js';
import { checkVolume, significantPart, type Picture, type SizeCheck } from './picture.js';
import { isPng, pngOf, readPng } from './png.js';

/** Signed samples in raster order, unless the design's input is unsigned. The shape has the outermost axis first. */
export interface ImageData {
  readonly shape: readonly number[];
  readonly samples: ArrayLike<number | bigint>;
}

export interface Image {
  /** One for each colour. */
  readonly frames: readonly Frame[];
  /** Those of the file's pixels, if they are unsigned. */
  readonly bits?: number;
}

/** What is taken from a file's sample, so that the ladder sees it centred. */
const centreOf = ({ hardware }: ImageDesign, bits?: number): number =>
  hardware.unsignedInput ? midScale(hardware) : bits ? 2 ** (bits - 1) : 0;

function sizeCheck(place: string, design: ImageDesign): SizeCheck {
  const largest = largestFrame(design);
  return (size) => {
    if (size.length > largest.length || size.length < 2) {
      const advice = size.length === 3 ? '; for colour, save a PNG or a PPM' : '';
      throw new InputError(`${place}: it has ${size.length} dimensions, and the design ${largest.length}${advice}`);
    }
    const axis = size.findIndex((length, i) => length > largest[i]);
    if (axis < 0) return;
    const mend = axis < 2 ? `raise hardware.${['maxWidth', 'maxHeight'][axis]}, or crop it` : 'crop it';
    throw new InputError(
      `${place}: its ${SIDE_NAMES[axis] ?? 'size'} is ${size[axis]}, and the design takes at most ${largest[axis]}; ${mend}`,
    );
  };
}

function pictureIn(path: string, check: SizeCheck, warn: (message: string) => void): Picture {
  if (fileSize(path) === 0) throw new InputError(`${path}: the file is empty; give an image`);
  const head = readAt(path, 0, 8);
  if (isPng(head)) return readPng(path, check, warn);
  if (isNetpbm(head)) return readNetpbm(path, check);
  if (isNpy(head)) return readArray(path, check);
  throw new InputError(
    `${path}: the design is for images, and this is no PGM, PPM, PNG or .npy file; convert it to one`,
  );
}

/** Whether an input can only be an image. A NumPy array may as well be a signal. */
export function isImageInput(input: string | object): boolean {
  if (typeof input !== 'string') return 'shape' in input;
  const head = fileSize(input) > 0 ? readAt(input, 0, 8) : Buffer.alloc(0);
  return isPng(head) || isNetpbm(head);
}

function pictureOf({ shape, samples }: ImageData): Picture {
  if (!Array.isArray(shape) || !shape.every(Number.isSafeInteger) || volumeOf(shape) !== samples?.length)
    throw new InputError('the image: it must be a path, or a shape and as many samples as that has places');
  checkVolume('the image', shape);
  return { size: shape.toReversed() as number[], planes: [Float64Array.from(samples, Number)] };
}

const pointAt = (size: Point, place: number): Point =>
  size.map((length, axis) => Math.floor(place / volumeOf(size.slice(0, axis))) % length);

export function openImage(
  input: string | ImageData,
  design: ImageDesign,
  options: SignalOptions,
  warn: (message: string) => void,
): Image {
  if ((options.raw ?? options.channel ?? options.scale ?? options.radix ?? options.wordBits) !== undefined)
    throw new InputError(
      '--raw, --channel, --scale, --radix and --word-bits are for signals, and the design is for images; leave them out',
    );
  const place = typeof input === 'string' ? input : 'the image';
  const check = sizeCheck(place, design);
  const stored = typeof input === 'string' ? pictureIn(input, check, warn) : pictureOf(input);
  check(stored.size);
  const { inputWidth, unsignedInput } = design.hardware;
  const fits = ({ planes }: Picture, least: number): boolean =>
    planes.every((plane) => plane.every((sample) => sample >= least && sample < least + 2 ** inputWidth));
  const isReduced =
    stored.significantBits !== undefined && !fits(stored, centreOf(design, stored.bits) - 2 ** (inputWidth - 1));
  if (isReduced)
    warn(`${place}: note: only the top ${stored.significantBits} bits of each sample are read, as its sBIT chunk says`);
  const picture = isReduced ? significantPart(stored) : stored;
  const { size, planes, bits } = picture;
  const centre = centreOf(design, bits);
  const least = centre - 2 ** (inputWidth - 1);
  const most = centre + 2 ** (inputWidth - 1) - 1;
  const frames = planes.map((plane) => {
    const odd = plane.findIndex((sample) => !Number.isInteger(sample) || sample < least || sample > most);
    if (odd >= 0) {
      const mend =
        !unsignedInput && fits(picture, 0)
          ? `for pixels from 0 to ${2 ** inputWidth - 1}, set hardware.unsignedInput`
          : 'raise it';
      const rule = `inputWidth ${inputWidth} takes whole numbers from ${least} to ${most}; ${mend}`;
      throw new InputError(`${place}: the pixel at (${pointAt(size, odd).join(', ')}) is ${plane[odd]}, and ${rule}`);
    }
    return {
      size: largestFrame(design).map((_, axis) => size[axis] ?? 1),
      samples: plane.map((sample) => sample - centre),
    };
  });
  return { frames, bits };
}

/** The samples as a file of such pixels holds them. Altered bands can give values beyond its range, which are clipped. */
export function uncentred(design: ImageDesign, { frames, bits }: Image): Float64Array[] {
  const centre = centreOf(design, bits);
  const least = bits ? 0 : -Infinity;
  const most = bits ? 2 ** bits - 1 : Infinity;
  return frames.map(({ samples }) => samples.map((sample) => Math.min(most, Math.max(least, sample + centre))));
}

/** In the format that the path's extension names. */
export function imageFile(path: string, design: ImageDesign, image: Image): Buffer {
  const { bits, frames } = image;
  const planes = uncentred(design, image);
  const format = extname(path).toLowerCase();
  const { size } = frames[0];
  if (format === '.npy') {
    const samples = new Float64Array(planes.length * planes[0].length);
    planes.forEach((plane, c) => samples.set(plane, c * plane.length));
    return arrayOf({ size: planes.length > 1 ? [...size, planes.length] : size, samples });
  }
  const fitting = [
    ...(size.length === 2 ? ['.png'] : []),
    ...(size.length <= 3 ? [planes.length > 1 ? '.ppm' : '.pgm'] : []),
  ];
  const formats = bits && bits <= 16 ? fitting : [];
  if (!formats.includes(format))
    throw new InputError(`${path}: this image can be written as ${[...formats, '.npy'].join(' or ')}; rename it`);
  return (format === '.png' ? pngOf : netpbmOf)({ size, planes, bits });
}
