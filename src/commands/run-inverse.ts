import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.js';
import { BAND_INDEX, bandsMadeBy, readBandIndex } from '../formats/band-folder.js';
import type { DesignFile } from '../formats/design-file.js';
import { uncentred } from '../formats/images/file.js';
import { writeStaged } from '../formats/output-folder.js';
import { openSignal, signalOf } from '../formats/signal-file.js';
import type { Radix } from '../formats/signals/words.js';
import { formatOfPath, rawTypeOf, SignalWriter } from '../formats/signals/writer.js';
import { byKind, type Design, type ImageDesign, type SignalDesign } from '../ladder/design.js';
import { midScale } from '../ladder/hardware.js';
import { asBigInts, withOffset, type Samples, type Signal } from '../ladder/samples.js';
import { bandShapes, shapeOfSignal, type BandShape } from '../model/run.js';
import { synthesisePieces } from '../model/streaming/signal.js';
import { designIn } from './design-input.js';
import { rebuiltImage, shapeOfImage, writeImage } from './run-image.js';
import { messenger, type Hooks } from './options.js';
import type { BandInput } from './run-types.js';
import { WideBandWatch } from './wide-bands.js';

export interface InverseOptions extends Hooks {
  /** A file for the signal, which is then not held in memory. Its extension chooses the format. */
  readonly out?: string;
  /** Replace that file if it exists. */
  readonly force?: boolean;
  /** Of the words of a .mem or .coe file; 16 if left out. */
  readonly radix?: Radix;
}

export interface InverseResult {
  readonly shape: readonly number[];
  readonly samples: readonly bigint[];
}

export interface WrittenSignal {
  readonly shape: readonly number[];
  readonly file: string;
  readonly summary: string;
}

interface Bands {
  readonly place: string;
  readonly length: number;
  readonly sampleRate?: number;
  readonly bands: readonly { readonly place: string; readonly open: () => Signal }[];
}

function bandsFrom(input: BandInput, design: Design, warn: (message: string) => void): Bands {
  const wanted = { interleave: design.hardware.interleave };
  if (typeof input !== 'string') {
    const bands = input.bands.map(({ samples }, b) => ({ place: `band ${b}`, open: () => signalOf(samples, wanted) }));
    return { place: 'the bands', length: input.shape[0], bands };
  }
  const { shape, sampleRate, bands } = bandsMadeBy(design, input);
  const place = join(input, BAND_INDEX);
  const paths = bands.map(({ file }) => join(input, file));
  return {
    place,
    length: shape[0],
    sampleRate,
    bands: bands.map(({ raw, radix, wordBits }, b) => ({
      place: paths[b],
      open: () => openSignal(paths[b], wanted, { raw, radix, wordBits }, warn),
    })),
  };
}

function checkedBand({ place, open }: Bands['bands'][number], { shape: [length] }: BandShape): Iterable<Samples> {
  // A short frame leaves some bands empty, and an empty file is no signal.
  if (length === 0) return [];
  const signal = open();
  if (signal.length() === length) return signal.pieces();
  throw new InputError(`${place}: it has ${signal.length()} samples, and the band has ${length}; keep its length`);
}

export interface Rebuilt {
  readonly shape: readonly number[];
  readonly pieces: Iterable<Samples>;
  /** Writes it to a file, and says so in a line. */
  readonly write: (path: string) => string;
}

function rebuiltPixels(design: ImageDesign, source: BandInput, hooks: InverseOptions): Rebuilt {
  const image = rebuiltImage(design, source, messenger(hooks));
  return {
    shape: shapeOfImage(image),
    pieces: uncentred(design, image),
    write: (path) => writeImage(design, image, path, hooks.force),
  };
}

function rebuiltSignal(design: SignalDesign, source: BandInput, hooks: InverseOptions): Rebuilt {
  const { place, length, sampleRate, bands } = bandsFrom(source, design, messenger(hooks));
  const shapes = bandShapes(design, length);
  if (bands.length !== shapes.length)
    throw new InputError(`${place}: there are ${bands.length} bands, and the design has ${shapes.length}`);
  const watch = new WideBandWatch(design, messenger(hooks));
  const channels = design.hardware.interleave ?? 1;
  function* watched(b: number, pieces: Iterable<Samples>): Generator<Samples> {
    const { name, first = 0 } = shapes[b];
    let done = 0;
    const describe = (index: number): string => {
      const channel = channels > 1 ? ` of channel ${((done + index) % channels) + 1}` : '';
      return `${bands[b].place}: ${name}[${first + Math.floor((done + index) / channels)}]${channel}`;
    };
    for (const piece of pieces) {
      watch.check(b, piece, describe);
      done += piece.length;
      yield piece;
    }
  }
  const checked = bands.map((band, b) => watched(b, checkedBand(band, shapes[b])));
  function* pieces(): Generator<Samples> {
    for (const piece of synthesisePieces(design, checked, length)) yield withOffset(piece, midScale(design.hardware));
  }
  const shape = shapeOfSignal(design, length);
  return {
    shape,
    pieces: pieces(),
    write: (path) => writeSignal(design, { length, sampleRate, pieces: pieces() }, path, hooks),
  };
}

/** The signal or the image, to be read in constant memory. */
export function rebuilt(input: string | DesignFile, source: BandInput, hooks: InverseOptions): Rebuilt {
  if (hooks.radix !== undefined && !/\.(mem|coe)$/i.test(hooks.out ?? ''))
    throw new InputError('--radix: with --inverse it is for the .mem or .coe file that -o names; leave it out');
  const isOfImage = (): boolean =>
    typeof source === 'string' ? readBandIndex(source).mosaic !== undefined : source.shape.length > 1;
  return byKind(designIn(input, hooks, isOfImage), {
    signal: (design) => rebuiltSignal(design, source, hooks),
    image: (design) => rebuiltPixels(design, source, hooks),
  });
}

function writeSignal(
  design: SignalDesign,
  {
    length,
    sampleRate,
    pieces,
  }: { readonly length: number; readonly sampleRate?: number; readonly pieces: Iterable<Samples> },
  path: string,
  { force, radix }: InverseOptions,
): string {
  const { inputWidth, unsignedInput, interleave: channels = 1 } = design.hardware;
  const plan = {
    path,
    format: formatOfPath(path),
    width: inputWidth,
    isUnsigned: unsignedInput,
    channels,
    sampleRate,
    radix,
  };
  if (!force && existsSync(path)) throw new InputError(`${path}: it exists; give -o another name, or add --force`);
  writeStaged(dirname(path), (stage) => {
    const writer = new SignalWriter(stage(basename(path)), plan);
    for (const piece of pieces) writer.write(piece);
    writer.finish();
  });
  const raw = rawTypeOf(plan);
  return `Wrote ${length} samples to ${path}${raw ? `, as ${raw}` : ''}`;
}

/** What the synthesis core makes of bands, altered or not. With `out`, it goes to a file. */
export function runInverse(
  input: string | DesignFile,
  bands: BandInput,
  options: InverseOptions & { out: string },
): WrittenSignal;
export function runInverse(
  input: string | DesignFile,
  bands: BandInput,
  options?: InverseOptions & { out?: undefined },
): InverseResult;
export function runInverse(
  input: string | DesignFile,
  bands: BandInput,
  options: InverseOptions = {},
): InverseResult | WrittenSignal {
  const signal = rebuilt(input, bands, options);
  if (options.out !== undefined) return { shape: signal.shape, file: options.out, summary: signal.write(options.out) };
  return { shape: signal.shape, samples: [...signal.pieces].flatMap(asBigInts) };
}
