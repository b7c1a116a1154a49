// A spec that names a wavelet, or gives its coefficients, in the place of a response.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, parse } from 'node:path';
import * as z from 'zod';
import { InputError } from '../errors.js';
import type { WaveletChoice, WaveletSpec } from '../ladder/wavelet-spec.js';
import { isCoefficientPath, readCoefficients } from './coefficients/file.js';
import { holdsCoefficients, parseKeyed, type KeyedCoefficients } from './coefficients/keyed.js';
import { coefficientsOf } from './coefficients/rows.js';
import { choice, mustBe, number, section, within } from './fields.js';
import { checkOverflow } from './fit.js';
import { imagePlanOf } from './image-plan.js';
import { safeName } from './names.js';
import { scalingChoice, toleranceSection } from './origin.js';
import { checked, complaint, readSource, sourceOf, valueAt, type Source } from './source.js';
import { commonSections } from './spec-file.js';
import { arithmetic } from './structure.js';
import { quoted } from './text-file.js';
import { treeSpecOf } from './transform.js';

type WaveletKey = string | readonly [string, string] | KeyedCoefficients;

const isPaths = (value: unknown): value is [string, string] =>
  Array.isArray(value) && value.length === 2 && value.every((item) => typeof item === 'string');

export const waveletSpecSchema = section({
  ...commonSections,
  wavelet: z.custom<WaveletKey>(
    (value) =>
      typeof value === 'object'
        ? value !== null && (isPaths(value) || !Array.isArray(value))
        : typeof value === 'string',
    mustBe(
      'a name from liftgen list, a coefficient file, a list of two such files, or the keys low and high, or lifting',
    ),
  ),
  structure: section({ family: choice('paraunitary'), arithmetic: arithmetic.optional() }).optional(),
  scaling: scalingChoice.default('gains'),
  lowGain: number(within(1 / 16, 16)).optional(),
  tolerance: toleranceSection.partial().default({}),
});

/** What a wavelet's spec file holds. */
export type WaveletSpecFile = z.input<typeof waveletSpecSchema>;

/** A misspelt key counts, so that the error can name the right one. */
export const isWaveletSpec = ({ data }: Source): boolean => Object.keys(data ?? {}).some((key) => /^wav/i.test(key));

/** A file, its data, or a wavelet's name or coefficient file, which stands for a spec with no other key. */
export function inputOf(input: string | object, label: string): Source {
  if (typeof input !== 'string') return sourceOf(input, label);
  const isStructured = /^\.(ya?ml|json)$/i.test(extname(input));
  const isOtherFile = !isCoefficientPath(input) && existsSync(input) && !statSync(input).isDirectory();
  const source = isStructured || isOtherFile ? readSource(input) : undefined;
  if (source && !(isCoefficientPath(input) && holdsCoefficients(source))) return source;
  return {
    data: { name: safeName(isCoefficientPath(input) ? parse(input).name : input), wavelet: input },
    place: () => '',
  };
}

function choiceOf(source: Source, given: WaveletKey): WaveletChoice {
  const at = source.place(['wavelet']);
  if (typeof given === 'string' && !isCoefficientPath(given)) {
    return { name: given, subject: at === '' ? quoted(given) : `${at}: wavelet ${quoted(given)}` };
  }
  if (typeof given === 'string' || isPaths(given)) {
    const paths = [given].flat().map((path) => (isAbsolute(path) ? path : join(dirname(source.file ?? ''), path)));
    const name = paths.map((path) => basename(path)).join(' and ');
    return { name, subject: paths.join(' and '), own: readCoefficients(paths) };
  }
  return { name: 'own', subject: at, own: coefficientsOf(parseKeyed(source, given, ['wavelet']), at) };
}

export function parseWaveletSpec(source: Source): WaveletSpec {
  const fixed = ['response', ...(valueAt(source, 'structure', 'family') === 'paraunitary' ? [] : ['structure'])];
  for (const key of fixed.filter((key) => valueAt(source, key) !== undefined)) {
    const mend = key === 'response' ? 'keep one of them' : 'keep one of them, or set structure.family: paraunitary';
    throw new InputError(complaint(source, [key], `does not go with wavelet, which fixes the filters; ${mend}`));
  }
  const { name, wavelet, transform, hardware, ...rest } = checked(source, waveletSpecSchema);
  if (rest.lowGain !== undefined && rest.scaling !== 'steps') {
    throw new InputError(complaint(source, ['lowGain'], 'can only be met by more steps; add scaling: steps'));
  }
  checkOverflow(source);
  const statesBoundary = valueAt(source, 'hardware', 'boundary') !== undefined;
  const image = imagePlanOf(source, transform, hardware);
  return {
    ...rest,
    channels: transform?.channels,
    place: (path) => source.place(path),
    ...(image ? { image } : treeSpecOf(transform)),
    name: name ?? safeName(source.file ? parse(source.file).name : typeof wavelet === 'string' ? wavelet : ''),
    wavelet: choiceOf(source, wavelet),
    hardware: { ...hardware, boundary: statesBoundary ? hardware.boundary : undefined },
  };
}
