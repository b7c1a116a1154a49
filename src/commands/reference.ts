import { InputError } from '../errors.js';
import { isDesign, parseDesign } from '../formats/design-file.js';
import { usualBoundary } from '../formats/image-plan.js';
import type { ImageData } from '../formats/images/file.js';
import { signalFrom, type SignalInput, type SignalOptions } from '../formats/signal-file.js';
import { valueAt } from '../formats/source.js';
import { inputOf } from '../formats/wavelet-spec.js';
import type { ImageDesign } from '../ladder/design.js';
import type { Boundary } from '../ladder/hardware.js';
import type { Frame } from '../ladder/image/frame.js';
import { onLattice } from '../ladder/image/plan.js';
import { looksMirrored } from '../ladder/impulses.js';
import { filterOf, filtersOf, gainOf, pairOfSteps } from '../ladder/pair.js';
import { bandPaths, namesOfBands } from '../ladder/tree.js';
import { analyseImage } from '../model/image/transform.js';
import {
  filterSplit,
  liftingSplit,
  referenceBands,
  referenceImage,
  streamSplit,
  type Split,
} from '../model/reference.js';
import { analysedImage } from './run-image.js';
import { messenger, type Hooks } from './options.js';
import {
  sayWhatWasRead,
  stepsOf,
  designOrWaveletOf,
  type DesignOrWavelet,
  type WaveletInput,
} from './design-or-wavelet.js';

export type ReferenceOptions = SignalOptions & Hooks;

export interface ReferenceResult {
  /** Of the signal or the image. */
  readonly shape: readonly number[];
  /** The dimensions of an image; absent for a signal. */
  readonly dimensions?: number;
  readonly bands: readonly {
    readonly name: string;
    readonly shape: readonly number[];
    /** The index of its first sample. In a stream, a band reaches as far beyond the signal as its filter does. */
    readonly first: number;
    readonly samples: readonly number[];
  }[];
}

const NO_LADDER = { channels: 2, preShift: 0, steps: [] };

function boundaryOf(subject: DesignOrWavelet): Boundary {
  if ('design' in subject) return subject.design.hardware.boundary;
  const { hardware, image } = subject.spec;
  return hardware.boundary ?? subject.wavelet.standard?.boundary ?? (image ? usualBoundary(image) : 'none');
}

/** At an edge the result depends on the lifting steps, unless symmetric filters meet a mirror. */
function splitOf(subject: DesignOrWavelet): Split {
  const boundary = boundaryOf(subject);
  const filters = filtersOf(subject.wavelet.pair);
  if (boundary === 'none') return streamSplit(filters);
  const isCentred = filters.every((own) => looksMirrored(own) && 2 * own.first + own.taps.length === 1);
  if ('spec' in subject && (subject.wavelet.recursive || (isCentred && boundary === 'mirror')))
    return filterSplit(filters, boundary);
  const steps = stepsOf(subject);
  const gains = filtersOf(pairOfSteps(steps)).map((own, band) =>
    'spec' in subject ? gainOf(filters[band], band) / gainOf(own, band) : 1,
  );
  return liftingSplit(
    steps.map(({ target, taps }) => ({ target, ...filterOf(taps) })),
    gains,
    boundary,
  );
}

function ofImage(
  design: ImageDesign,
  input: SignalInput | ImageData,
  options: ReferenceOptions,
  transform: (frame: Frame) => Frame,
): ReferenceResult {
  const { shape, bands } = analysedImage(design, input as string | ImageData, options, transform);
  const listed = bands.map((band) => ({ ...band, first: 0, samples: [...band.samples] }));
  return { shape, dimensions: design.image.dimensions, bands: listed };
}

/** The bands of a wavelet or of an FIR design in floating point, for a signal or an image, and with its boundary. */
export function reference(
  input: WaveletInput,
  signal: SignalInput | ImageData,
  options: ReferenceOptions = {},
): ReferenceResult {
  const source = inputOf(input, 'the input');
  const hasMasks = isDesign(source) && valueAt(source, 'transform', 'lattice') !== undefined;
  const design = hasMasks ? onLattice(parseDesign(source, messenger(options))) : undefined;
  if (design) {
    const { ladder, hardware } = design;
    const unscaled = { ...design, ladder: { ...ladder, preShift: 0 }, hardware: { ...hardware, fractionBits: 0 } };
    return ofImage(design, signal, options, (frame) => analyseImage(unscaled, frame, { isIdeal: true }));
  }

  const subject = designOrWaveletOf(input, options);
  const { name, tree, image, hardware } = 'spec' in subject ? subject.spec : subject.design;
  if (tree && 'deeper' in tree && tree.deeper.length > 0)
    throw new InputError(`${name}: reference takes one pair of filters for all levels, and this design has several`);
  sayWhatWasRead(subject, options);
  const split = splitOf(subject);
  if (image) {
    const axes = (image.firstPass ?? subject.wavelet.standard?.firstPass) === 'columns' ? [1, 0] : [0, 1];
    const shaped = {
      kind: 'image' as const,
      name,
      image,
      ladder: NO_LADDER,
      hardware: { ...hardware, boundary: boundaryOf(subject) },
    };
    return ofImage(shaped, signal, options, ({ size, samples }) => ({
      size,
      samples: referenceImage(samples, size, split, image.levels, axes),
    }));
  }

  if (typeof signal !== 'string' && 'shape' in signal)
    throw new InputError(`the signal: it has a shape, and ${name} is not for images; give its samples alone`);
  const pieces = [...signalFrom(signal, { isReal: true }, options, messenger(options)).pieces()];
  const samples = Float64Array.from(pieces.flatMap((piece) => Array.from(piece as Float64Array)));
  if (samples.length === 0) throw new InputError('the signal: it has no samples; give one that has');
  const shape = { ladder: NO_LADDER, tree: tree && { depths: tree.depths, deeper: [] } };
  const names = namesOfBands(shape);
  const bands = referenceBands(samples, split, bandPaths(shape)).map(({ first, samples }, band) => ({
    name: names[band],
    shape: [samples.length],
    first,
    samples: [...samples],
  }));
  return { shape: [samples.length], bands };
}
