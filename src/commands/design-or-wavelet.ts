// What info and export are asked about: a wavelet, however it is given, or a design.
import { InputError, UnmetSpecError } from '../errors.js';
import { fromGivenSteps } from '../families/wavelets/wavelet.js';
import { isDesign, parseDesign, type DesignFile } from '../formats/design-file.js';
import { inputOf, isWaveletSpec, parseWaveletSpec, type WaveletSpecFile } from '../formats/wavelet-spec.js';
import type { Design } from '../ladder/design.js';
import { isIdle, isRecursive } from '../ladder/ladder.js';
import { realStepsOf, type RealStep } from '../ladder/pair.js';
import type { WaveletSpec } from '../ladder/wavelet-spec.js';
import { preferredSteps } from '../search/wavelet/design.js';
import { messenger, type Hooks } from './options.js';
import { readingOf, requestOf, waveletOf, type ChosenWavelet } from '../structures/wavelet.js';

/** A wavelet's name, the path of a coefficient file, a wavelet's spec or a design, or the data of one of the last two. */
export type WaveletInput = string | WaveletSpecFile | DesignFile;

export type DesignOrWavelet = { readonly wavelet: ChosenWavelet } & (
  { readonly design: Design } | { readonly spec: WaveletSpec }
);

export function designOrWaveletOf(input: WaveletInput, hooks: Hooks): DesignOrWavelet {
  const source = inputOf(input, 'the input');
  if (isDesign(source)) {
    const design = parseDesign(source, messenger(hooks));
    const { name, ladder } = design;
    if (design.image?.lattice)
      throw new InputError(
        `${source.place([])}: a design on a lattice has masks, and no filters of one dimension; liftgen emit prints its figures`,
      );
    if (ladder.steps.some(isRecursive)) {
      throw new InputError(
        `${source.place([])}: a recursive design has no finite filters; liftgen emit prints its figures`,
      );
    }
    if (ladder.channels > 2 || ladder.bands)
      throw new InputError(
        `${source.place([])}: this is no plain ladder of two channels; liftgen emit prints its figures`,
      );
    const steps = realStepsOf({ ...ladder, steps: ladder.steps.filter((step) => !isIdle(step)) });
    const description =
      (design.tree ?? design.image) ? 'the ladder of the first level; the adders are those of all levels' : 'a design';
    return { design, wavelet: { ...fromGivenSteps(steps, source.place([])), name, description } };
  }
  if (!isWaveletSpec(source)) {
    throw new InputError(
      `${source.place([])}: this names no wavelet and is no design; if it is a spec, run liftgen design on it first`,
    );
  }
  const spec = parseWaveletSpec(source);
  if (spec.image?.lattice)
    throw new InputError(
      `${source.place(['transform', 'lattice'])}: a lattice has masks, and no filters of one dimension; liftgen design prints its figures`,
    );
  if ((spec.channels ?? 2) > 2)
    throw new InputError(
      `${source.place(['transform', 'channels'])}: this needs two channels; liftgen design prints the figures of more`,
    );
  return { spec, wavelet: waveletOf(spec.wavelet) };
}

/** A design's own, or a wavelet's before quantising. */
export function stepsOf(subject: DesignOrWavelet): readonly RealStep[] {
  const { wavelet } = subject;
  if (wavelet.recursive)
    throw new InputError(
      `${wavelet.name}: it is IIR, and has no lifting steps; liftgen design makes allpass sections or a lattice of it`,
    );
  const steps = 'spec' in subject ? preferredSteps(wavelet, requestOf(subject.spec, wavelet)) : wavelet.steps;
  if (!steps) throw new UnmetSpecError(`${wavelet.name}: no lifting steps were found for it`);
  return steps;
}

export function sayWhatWasRead(subject: DesignOrWavelet, hooks: Hooks): void {
  if ('spec' in subject && subject.spec.wavelet.own)
    readingOf(subject.wavelet).forEach((line) => messenger(hooks)(line));
}
