import { basename, dirname } from 'node:path';
import { InputError } from '../errors.js';
import { givenFilters } from '../families/wavelets/own.js';
import { checkWritableFormat, coefficientText } from '../formats/coefficients/file.js';
import { checkWritable, writeFolder } from '../formats/output-folder.js';
import type { Hooks } from './options.js';
import { sayWhatWasRead, stepsOf, designOrWaveletOf, type WaveletInput } from './design-or-wavelet.js';

export interface ExportOptions extends Hooks {
  /** Write the lifting steps, not the filters. */
  readonly steps?: boolean;
}

export interface ExportResult {
  readonly file: string;
  /** For each filter or step. */
  readonly tapCounts: readonly number[];
  /** What the CLI prints. */
  readonly summary: string;
}

/** Writes the coefficients of a wavelet or of an FIR design, in the format that the file's extension names. */
export function exportCoefficients(input: WaveletInput, file: string, options: ExportOptions = {}): ExportResult {
  checkWritableFormat(file);
  // These carry liftgen's mark too, so nothing else would keep them from being replaced.
  if (/^(design(\.partial)?|manifest)\.json$/i.test(basename(file))) {
    throw new InputError(`${file}: that name is kept for an output folder's own file; choose another`);
  }
  checkWritable(dirname(file), [basename(file)], 'choose another name');
  const subject = designOrWaveletOf(input, options);
  const { name, pair } = subject.wavelet;
  sayWhatWasRead(subject, options);
  const steps = options.steps ? stepsOf(subject) : undefined;
  if (steps?.length === 0) throw new InputError(`${name}: it has no steps; leave out --steps`);
  const text = coefficientText(file, steps ? { steps } : { filters: givenFilters(pair) }, name);
  writeFolder(dirname(file), new Map([[basename(file), text]]));
  const tapCounts = (steps?.map(({ taps }) => taps) ?? pair).map(({ weights }) => weights.length);
  return { file, tapCounts, summary: `Wrote ${file}: ${steps ? 'steps' : 'filters'} of ${tapCounts.join(', ')} taps` };
}
