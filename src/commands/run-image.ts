// The golden model on an image, and back.
import { existsSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.js';
import { BAND_INDEX, bandsMadeBy, digestOf, readBandIndex } from '../formats/band-folder.js';
import { arrayOf, readArray } from '../formats/images/array.js';
import { imageFile, openImage, type Image, type ImageData } from '../formats/images/file.js';
import { netpbmOf } from '../formats/images/netpbm.js';
import { checkVolume } from '../formats/images/picture.js';
import { pngOf } from '../formats/images/png.js';
import { toJson } from '../formats/json.js';
import { checkWritable, writeStaged } from '../formats/output-folder.js';
import { earlier } from '../formats/source.js';
import type { ImageDesign } from '../ladder/design.js';
import { imageBands, placesOf, shapeOfBand } from '../ladder/image/bands.js';
import type { Frame } from '../ladder/image/frame.js';
import { volumeOf } from '../ladder/image/lattices.js';
import { octavesOf } from '../ladder/image/passes.js';
import { analyseImage, synthesiseImage } from '../model/image/transform.js';
import { mosaicOf } from '../report/image/mosaic.js';
import { messenger } from './options.js';
import type { BandInput, RunOptions, RunResult, WrittenBands } from './run-types.js';
import { WideBandWatch } from './wide-bands.js';

interface Analysed extends RunResult<{ name: string; shape: number[]; samples: Float64Array }> {
  readonly lifted: Image;
}

/** The planes of a colour image come first in every shape, one after another. */
export const shapeOfImage = ({ frames }: Image, shape = frames[0].size.toReversed()): number[] =>
  frames.length > 1 ? [frames.length, ...shape] : shape;

export function analysedImage(
  design: ImageDesign,
  input: string | ImageData,
  options: RunOptions,
  transform = (frame: Frame): Frame => analyseImage(design, frame),
): Analysed {
  const image = openImage(input, design, options, messenger(options));
  const octaves = octavesOf(design);
  const { size } = image.frames[0];
  const frames = image.frames.map(transform);
  const bands = imageBands(octaves).map((band) => {
    const places = placesOf(octaves, band, size);
    const samples = new Float64Array(frames.length * places.length);
    frames.forEach((frame, plane) =>
      places.forEach((place, i) => (samples[plane * places.length + i] = frame.samples[place])),
    );
    return { name: band.name, shape: shapeOfImage(image, shapeOfBand(octaves, band, size)), samples };
  });
  return { shape: shapeOfImage(image), pixelBits: image.bits, bands, lifted: { frames } };
}

export function writeImageBands(
  design: ImageDesign,
  input: string | ImageData,
  options: RunOptions & { out: string },
): WrittenBands {
  const { out: folder, format = 'png' } = options;
  if (!['png', 'pgm', 'npy'].includes(format))
    throw new InputError(`--format: an image's bands are .npy files; choose png or pgm for their mosaic`);
  const { shape, pixelBits, bands, lifted } = analysedImage(design, input, options);
  const picture = mosaicOf(design, lifted.frames);
  const mosaic = `mosaic.${format !== 'pgm' ? 'png' : picture.planes.length > 1 ? 'ppm' : 'pgm'}`;
  const entries = bands.map(({ name, shape }) => ({ name, shape, file: `${name}.npy` }));
  const before = earlier(folder, readBandIndex);
  const ours = [before?.mosaic, ...(before?.bands.map(({ file }) => file) ?? [])];
  checkWritable(folder, [
    BAND_INDEX,
    ...[mosaic, ...entries.map(({ file }) => file)].filter((file) => !ours.includes(file)),
  ]);
  writeStaged(folder, (stage) => {
    bands.forEach(({ shape, samples }, b) =>
      writeFileSync(stage(entries[b].file), arrayOf({ size: shape.toReversed(), samples })),
    );
    writeFileSync(stage(mosaic), (format === 'pgm' ? netpbmOf : pngOf)(picture));
    const index = { generator: 'liftgen', ladder: digestOf(design), shape, pixelBits, mosaic, bands: entries };
    writeFileSync(stage(BAND_INDEX), toJson(index));
  });
  return {
    shape,
    pixelBits,
    bands: entries.map((entry) => ({ ...entry, file: join(folder, entry.file) })),
    summary: `Wrote ${bands.length} bands of ${lifted.frames[0].size.join(' x ')} pixels to ${folder}, and ${mosaic} to look at`,
  };
}

function bandsIn(
  design: ImageDesign,
  input: BandInput,
): RunResult<{ place: string; read: () => ArrayLike<number | bigint> }> {
  if (typeof input !== 'string')
    return { ...input, bands: input.bands.map(({ samples }, b) => ({ place: `band ${b}`, read: () => samples })) };
  const index = bandsMadeBy(design, input);
  const bands = index.bands.map(({ file, shape }) => {
    const place = join(input, file);
    const check = (size: readonly number[]): void => {
      if (size.toReversed().join() !== shape.join())
        throw new InputError(
          `${place}: its shape is (${size.toReversed().join(', ')}), and the band's (${shape.join(', ')}); keep its shape`,
        );
    };
    return { place, read: () => readArray(place, check).planes[0] };
  });
  return { ...index, bands };
}

export function rebuiltImage(design: ImageDesign, input: BandInput, warn: (message: string) => void): Image {
  const { shape, pixelBits, bands: given } = bandsIn(design, input);
  const octaves = octavesOf(design);
  const { dimensions } = design.image;
  const size = shape.slice(-dimensions).reverse();
  const colours = volumeOf(shape.slice(0, -dimensions));
  const bands = imageBands(octaves);
  const place = typeof input === 'string' ? join(input, BAND_INDEX) : 'the bands';
  if (size.length < dimensions || ![1, 3].includes(colours) || given.length !== bands.length)
    throw new InputError(
      `${place}: the design needs ${bands.length} bands of ${dimensions} dimensions, grey or of three colours`,
    );
  checkVolume(place, size, colours);
  const planes = Array.from({ length: colours }, () => new Float64Array(volumeOf(size)));
  const watch = new WideBandWatch(design, warn);
  bands.forEach((band, b) => {
    const places = placesOf(octaves, band, size);
    const samples = Float64Array.from(places.length > 0 ? given[b].read() : [], Number);
    if (samples.length !== colours * places.length || !samples.every(Number.isSafeInteger))
      throw new InputError(`${given[b].place}: it must be ${colours * places.length} whole numbers; keep its length`);
    const own = [...shape.slice(0, -dimensions), ...shapeOfBand(octaves, band, size)];
    const indicesOf = (at: number): number[] =>
      own.map((length, i) => Math.floor(at / volumeOf(own.slice(i + 1))) % length);
    watch.check(b, samples, (at) => `${given[b].place}: ${band.name}[${indicesOf(at).join(', ')}]`);
    planes.forEach((plane, c) => places.forEach((at, i) => (plane[at] = samples[c * places.length + i])));
  });
  return { frames: planes.map((samples) => synthesiseImage(design, { size, samples })), bits: pixelBits };
}

export function writeImage(design: ImageDesign, image: Image, path: string, force?: boolean): string {
  const bytes = imageFile(path, design, image);
  if (!force && existsSync(path)) throw new InputError(`${path}: it exists; give -o another name, or add --force`);
  writeStaged(dirname(path), (stage) => writeFileSync(stage(basename(path)), bytes));
  return `Wrote ${image.frames[0].size.join(' x ')} pixels to ${path}`;
}
