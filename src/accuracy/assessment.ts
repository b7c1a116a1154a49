// Everything that fixed point costs a design, and whether that is within its limits.
import { signalCores } from '../compile/compile.js';
import type { Accuracy } from '../ladder/accuracy.js';
import { withoutTarget, type Design, type SignalDesign } from '../ladder/design.js';
import type { Signal } from '../ladder/samples.js';
import { levelsOf, namesOfBands } from '../ladder/tree.js';
import { signedWidth, type Interval } from '../math/interval.js';
import { countAdders } from '../netlist/counts.js';
import type { Netlist } from '../netlist/netlist.js';
import { coefficientCost, type CoefficientCost } from './coefficients.js';
import { extremesOf } from './extremes.js';
import { headOf, measure, noiseFor, reconstructions, type Reconstruction } from './measurement.js';
import { predict, snrDbOf } from './prediction.js';
import { tuned, withLeastBias } from './tuning.js';

export interface WordFigures {
  readonly core: 'analysis' | 'synthesis';
  readonly name: string;
  readonly width: number;
  readonly proved: Interval;
  readonly reached: Interval;
  /** The bits of what was reached. More than the width where the word's readers need only its low bits. */
  readonly bitsNeeded: number;
  readonly input: readonly bigint[];
}

interface Compared {
  readonly predicted: number;
  readonly measured: number;
}

/** Errors are in steps of the input. */
export interface BandFigures {
  readonly name: string;
  readonly fractionBits: number;
  readonly error: { readonly bound: number; readonly measured: number };
  readonly bias: Compared;
  readonly noisePower: Compared;
  readonly snrDb: Compared;
  /** With the offsets that leave the least. */
  readonly leastBias: number;
}

export interface Assessment {
  readonly adders: number;
  /** Of the widest band. */
  readonly bits: number;
  readonly samples: number;
  readonly words: readonly WordFigures[];
  readonly bands: readonly BandFigures[];
  /** For each level, the offsets that leave the least bias. */
  readonly leastBiasOffsets: readonly (readonly number[])[];
  /** For each level; null for one written by hand. */
  readonly coefficients: readonly (CoefficientCost | null)[];
  readonly reconstruction: readonly Reconstruction[];
  /** Limits that are not met, and bounds that did not hold. */
  readonly failures: readonly string[];
}

const rounded = (value: number): number => Number(value.toPrecision(4));

const wordsOf = (design: SignalDesign, core: Netlist): WordFigures[] =>
  extremesOf(design, core).map(({ word, reached, input }) => {
    const { name, width, range } = core.words[word];
    return { core: core.role, name, width, proved: range, reached, bitsNeeded: signedWidth(reached), input };
  });

/** The figures that designs for signals and for images both have. */
export interface Rounded {
  readonly words: readonly Omit<WordFigures, 'input'>[];
  readonly bands: readonly Omit<BandFigures, 'leastBias'>[];
}

export function brokenBounds({ words, bands }: Rounded, slack = 1e-12): string[] {
  const beyond = words.filter(({ proved, reached }) => reached.min < proved.min || reached.max > proved.max);
  return [
    ...beyond.map(({ core, name }) => `${name} of the ${core} core left its proved range`),
    ...bands
      .filter(({ error }) => error.measured > error.bound + slack)
      .map(({ name }) => `the error of ${name} exceeds its bound`),
  ].map((text) => `${text}; this is a fault in liftgen`);
}

/** What a design's limits are held against. */
interface Standing {
  readonly adders: number;
  readonly bits: number;
  readonly bands: readonly { readonly name: string; readonly snrDb: number; readonly error: number }[];
}

export function missedLimits(
  design: Design,
  limits: Accuracy,
  { adders, bits, bands }: Standing,
  tune: () => Design,
): string[] {
  const { minSnrDb = -Infinity, maxError = Infinity, maxBits = Infinity, maxAdders = Infinity } = limits;
  const names = bands.map(({ name }) => name);
  const snrDb = bands.map((band) => band.snrDb);
  const error = bands.map((band) => band.error);
  const least = Math.min(...snrDb);
  const most = Math.max(...error);
  const mend = (): string => {
    const { ladder, hardware } = tune();
    const meets = 'meets it for full-scale noise';
    if (ladder.preShift > design.ladder.preShift) return `; preShift ${ladder.preShift} ${meets}`;
    if (hardware.fractionBits !== design.hardware.fractionBits)
      return `; hardware.fractionBits ${hardware.fractionBits} ${meets}`;
    if (!hardware.narrowOutput || design.kind !== 'signal') return '';
    const unnarrowed = tuned({ ...design, hardware: { ...hardware, narrowOutput: undefined } }, limits);
    const { bits } = sizeOf(signalCores(withoutTarget(unnarrowed)).analysis);
    return `; hardware.narrowOutput counts too, and without it the bands need ${bits} bits for this`;
  };
  return [
    least < minSnrDb &&
      `the SNR of ${names[snrDb.indexOf(least)]} is ${rounded(least)} dB, wanted at least ${minSnrDb}${mend()}`,
    most > maxError &&
      `the error of ${names[error.indexOf(most)]} can reach ${rounded(most)}, wanted at most ${maxError}${mend()}`,
    bits > maxBits && `the widest band has ${bits} bits, wanted at most ${maxBits}`,
    adders > maxAdders && `the analysis core has ${adders} adders, wanted at most ${maxAdders}`,
  ].filter((violation) => violation !== false);
}

export const sizeOf = (core: Netlist): Pick<Standing, 'adders' | 'bits'> => ({
  adders: countAdders(core),
  bits: Math.max(...core.outputs.map(({ width }) => width)),
});

/** The design's own limits that it misses, by prediction alone. */
export function predictedViolations(design: SignalDesign): string[] {
  const limits = design.accuracy;
  if (!limits) return [];
  const names = namesOfBands(design);
  const bands = predict(design).map((band, b) => ({ name: names[b], snrDb: snrDbOf(band), error: band.errorBound }));
  return missedLimits(design, limits, { ...sizeOf(signalCores(withoutTarget(design)).analysis), bands }, () =>
    tuned(design, limits),
  );
}

/** The SNR limit is held against the user's signal if there is one, and else against the prediction for noise. */
export function assess(design: SignalDesign, given?: Signal): Assessment {
  const single = design.hardware.interleave
    ? { ...design, hardware: { ...design.hardware, interleave: undefined }, pipeline: undefined }
    : design;
  const { analysis, synthesis } = signalCores(single);
  const signal = given ?? noiseFor(design);
  const predictions = predict(design);
  const unbiased = withLeastBias(design);
  const fractionBits = predictions.map((band) => band.fractionBits);
  const measurements = measure(given ? design : single, signal, fractionBits);
  const offers = predict(unbiased);
  // Noise is taken at half scale, so that saturation stays out of it.
  const head = given ? headOf(design, given) : headOf(single, signal).map((sample) => sample / 2n);
  const bands = namesOfBands(design).map((name, band): BandFigures => {
    const predicted = predictions[band];
    const measured = measurements[band];
    return {
      name,
      fractionBits: fractionBits[band],
      error: { bound: predicted.errorBound, measured: measured.largestError },
      bias: { predicted: predicted.bias, measured: measured.bias },
      noisePower: { predicted: predicted.noisePower, measured: measured.noisePower },
      snrDb: { predicted: snrDbOf(predicted), measured: snrDbOf(measured) },
      leastBias: offers[band].bias,
    };
  });
  const figures = {
    ...sizeOf(analysis),
    samples: signal.length(),
    words: [analysis, synthesis].flatMap((core) =>
      wordsOf({ ...single, hardware: { ...single.hardware, narrowOutput: undefined } }, core),
    ),
    bands,
    leastBiasOffsets: levelsOf(unbiased).map(({ ladder }) => ladder.steps.map(({ offset }) => offset)),
    coefficients: levelsOf(design).map((level) => coefficientCost(level) ?? null),
    reconstruction: reconstructions(design, head, fractionBits),
  };
  const standing = {
    ...figures,
    bands: bands.map(({ name, snrDb, error }) => ({
      name,
      snrDb: given ? snrDb.measured : snrDb.predicted,
      error: error.bound,
    })),
  };
  const limits = design.accuracy ?? {};
  const missed = missedLimits(design, limits, standing, () => tuned(design, limits));
  return { ...figures, failures: [...brokenBounds(figures), ...missed] };
}
