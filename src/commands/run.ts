import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { signalGraphs } from '../compile/compile.js';
import { InputError } from '../errors.js';
import { BAND_INDEX, digestOf, readBandIndex, type BandIndex } from '../formats/band-folder.js';
import type { DesignFile } from '../formats/design-file.js';
import { isImageInput, type ImageData } from '../formats/images/file.js';
import { toJson } from '../formats/json.js';
import { checkWritable, writeStaged } from '../formats/output-folder.js';
import { checkLength, signalFrom, type SignalInput } from '../formats/signal-file.js';
import { Spool } from '../formats/signals/spool.js';
import { notationOf, rawTypeOf, SIGNAL_FORMATS, SignalWriter, type SignalPlan } from '../formats/signals/writer.js';
import { earlier } from '../formats/source.js';
import { withoutTarget, byKind, type ImageDesign, type SignalDesign } from '../ladder/design.js';
import { asBigInts, type Samples, type Signal } from '../ladder/samples.js';
import { bandGrids, bandPaths, namesOfBands } from '../ladder/tree.js';
import { bandShapes, shapeOfSignal, type BandShape } from '../model/run.js';
import { analysePieces } from '../model/streaming/signal.js';
import { designIn } from './design-input.js';
import { analysedImage, writeImageBands } from './run-image.js';
import { messenger } from './options.js';
import type { RunOptions, RunResult, WrittenBands } from './run-types.js';

export type SpooledBands = RunResult<BandShape & { readonly pieces: () => Iterable<Samples> }> & {
  readonly isImage?: boolean;
  readonly dispose: () => void;
};

/** A path, or samples: for an image, with their shape. */
type RunInput = SignalInput | ImageData;

function signalIn(design: SignalDesign, input: RunInput, options: RunOptions): Signal {
  if (typeof input !== 'string' && 'shape' in input)
    throw new InputError('the signal: it has a shape, and the design is not for images; give its samples alone');
  const signal = signalFrom(input, design.hardware, options, messenger(options));
  if (design.hardware.maxLength)
    checkLength(design.hardware, signal.length(), typeof input === 'string' ? input : 'the signal');
  return signal;
}

function analyseInto(
  design: SignalDesign,
  signal: Signal,
  take: (band: number, piece: Samples) => void,
): RunResult<BandShape> {
  for (const pieces of analysePieces(design, signal.pieces())) pieces.forEach((piece, band) => take(band, piece));
  return { shape: shapeOfSignal(design, signal.length()), bands: bandShapes(design, signal.length()) };
}

function imageBandsOf(design: ImageDesign, source: RunInput, options: RunOptions): SpooledBands {
  const { shape, pixelBits, bands } = analysedImage(design, source as string | ImageData, options);
  const held = bands.map(({ samples, ...band }) => ({ ...band, pieces: () => [samples] }));
  return { shape, pixelBits, bands: held, isImage: true, dispose: () => undefined };
}

function signalBandsOf(design: SignalDesign, source: RunInput, options: RunOptions): SpooledBands {
  const signal = signalIn(design, source, options);
  const spool = new Spool(bandPaths(design).length);
  try {
    const { shape, bands } = analyseInto(design, signal, (band, piece) => spool.add(band, piece));
    return {
      shape,
      bands: bands.map((band, b) => ({ ...band, pieces: () => spool.pieces(b) })),
      dispose: () => spool.dispose(),
    };
  } catch (error) {
    spool.dispose();
    throw error;
  }
}

/** The bands, to be read one after another in constant memory. A bad sample is found before any is handed out. */
export function runSpooled(input: string | DesignFile, source: RunInput, options: RunOptions): SpooledBands {
  if (options.format) throw new InputError('--format is for the files that -o writes; add -o, or leave it out');
  return byKind(
    designIn(input, options, () => isImageInput(source)),
    {
      signal: (design) => signalBandsOf(design, source, options),
      image: (design) => imageBandsOf(design, source, options),
    },
  );
}

/** For each band, the width that its lane of the analysis core is proved to need. */
function bandWidths(design: SignalDesign): number[] {
  const hardware = { ...design.hardware, maxAdderDepth: undefined, interleave: undefined };
  const { analysis, bands } = signalGraphs(withoutTarget({ ...design, hardware }));
  return bands.map(({ first }) => analysis.outputs[first % analysis.outputs.length].width);
}

function writeBands(
  design: SignalDesign,
  signal: Signal,
  folder: string,
  { format: asked = 'csv', radix }: RunOptions,
): WrittenBands {
  const format = SIGNAL_FORMATS.find((known) => known === asked);
  if (!format) throw new InputError(`--format: choose from ${SIGNAL_FORMATS.join(', ')}`);
  const files = namesOfBands(design).map((name) => `${name}.${format}`);
  // A binary file cannot say who wrote it, so the index says that for it.
  const ours = earlier(folder, readBandIndex)?.bands.map(({ file }) => file) ?? [];
  checkWritable(folder, [BAND_INDEX, ...files.filter((file) => !ours.includes(file))]);
  const { sampleRate } = signal;
  const widths = bandWidths(design);
  const channels = design.hardware.interleave ?? 1;
  const plans = bandGrids(design).map(({ stride }, b): SignalPlan => {
    const plan = { path: join(folder, files[b]), format, width: widths[b], channels, radix };
    // A memory has its lane's bits, and binary files all have one type.
    return notationOf(plan)
      ? plan
      : { ...plan, width: Math.max(...widths), sampleRate: sampleRate && sampleRate / stride };
  });
  const index = writeStaged(folder, (stage): BandIndex => {
    const writers = plans.map((plan, b) => new SignalWriter(stage(files[b]), plan));
    const { shape, bands } = analyseInto(design, signal, (band, piece) => writers[band].write(piece));
    for (const writer of writers) writer.finish();
    const entries = bands.map((band, b) => ({
      ...band,
      shape: [...band.shape],
      file: files[b],
      raw: rawTypeOf(plans[b]),
      radix: notationOf(plans[b])?.radix,
      wordBits: notationOf(plans[b])?.bits,
    }));
    const written = { generator: 'liftgen', ladder: digestOf(design), shape: [...shape], sampleRate, bands: entries };
    writeFileSync(stage(BAND_INDEX), toJson(written));
    return written;
  });
  const bands = index.bands.map(({ name, shape, first }, b) => ({ name, shape, first, file: plans[b].path }));
  return {
    shape: index.shape,
    bands,
    summary: `Wrote ${bands.length} bands of ${index.shape[0]} samples to ${folder}`,
  };
}

/** The golden model's bands for a signal or an image, given as a path or as samples. With `out`, they go to files. */
export function run(input: string | DesignFile, signal: RunInput, options: RunOptions & { out: string }): WrittenBands;
export function run(
  input: string | DesignFile,
  signal: RunInput,
  options?: RunOptions & { out?: undefined },
): RunResult;
export function run(input: string | DesignFile, signal: RunInput, options: RunOptions = {}): RunResult | WrittenBands {
  const { out } = options;
  if (out !== undefined) {
    return byKind(
      designIn(input, options, () => isImageInput(signal)),
      {
        signal: (design) => writeBands(design, signalIn(design, signal, options), out, options),
        image: (design) => writeImageBands(design, signal as string | ImageData, { ...options, out }),
      },
    );
  }
  const spooled = runSpooled(input, signal, options);
  try {
    const bands = spooled.bands.map(({ pieces, ...band }) => ({ ...band, samples: [...pieces()].flatMap(asBigInts) }));
    return { shape: spooled.shape, ...(spooled.pixelBits && { pixelBits: spooled.pixelBits }), bands };
  } finally {
    spooled.dispose();
  }
}
