import { InputError } from '../errors.js';
import { signalFrom, type SignalInput, type SignalOptions } from '../formats/signal-file.js';
import { filtersOf } from '../ladder/pair.js';
import { bandPaths, namesOfBands } from '../ladder/tree.js';
import { referenceBands } from '../model/reference.js';
import { messenger, type Hooks } from './options.js';
import { subjectOf, type WaveletInput } from './subject.js';

export type ReferenceOptions = SignalOptions & Hooks;

export interface ReferenceResult {
  /** Each reaches as far beyond the signal as its filter does; `first` is the index of its first sample. */
  readonly bands: readonly { readonly name: string; readonly first: number; readonly samples: readonly number[] }[];
}

/** The bands of a wavelet or of an FIR design in floating point, for a signal that is zero outside what is given. */
export function reference(input: WaveletInput, signal: SignalInput, options: ReferenceOptions = {}): ReferenceResult {
  const subject = subjectOf(input, options);
  const { name, tree, image } = 'spec' in subject ? subject.spec : subject.design;
  if (image) throw new InputError(`${name}: reference takes signals, not images; remove transform.dimensions`);
  if (tree && 'deeper' in tree && tree.deeper.length > 0)
    throw new InputError(`${name}: reference takes one pair of filters for all levels, and this design has several`);
  const shape = { ladder: { channels: 2, preShift: 0, steps: [] }, tree: tree && { depths: tree.depths, deeper: [] } };
  const pieces = [...signalFrom(signal, { isReal: true }, options, messenger(options)).pieces()];
  const samples = Float64Array.from(pieces.flatMap((piece) => Array.from(piece as Float64Array)));
  if (samples.length === 0) throw new InputError('the signal: it has no samples; give one that has');
  const [names, bands] = [
    namesOfBands(shape),
    referenceBands(samples, filtersOf(subject.wavelet.pair), bandPaths(shape)),
  ];
  return { bands: bands.map(({ first, samples }, band) => ({ name: names[band], first, samples: [...samples] })) };
}
