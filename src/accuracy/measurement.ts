// What rounding does to a signal, measured on the golden model.
import type { Design } from '../ladder/design.js';
import { bandPaths, levelsOf, nodeLength } from '../ladder/tree.js';
import { span, sum } from '../math/integers.js';
import { seededRandom } from '../math/random.js';
import { analyse, cut, deinterleave, synthesise, type Track } from '../model/model.js';
import { bandsOf } from '../model/run.js';

/** In steps of the input. */
export interface Measurement {
  readonly largestError: number;
  readonly bias: number;
  readonly noisePower: number;
  readonly signalPower: number;
}

export interface Reconstruction {
  /** The quantiser's step, in steps of the input. */
  readonly step: number;
  readonly snrDb: number;
}

/** With this many more fraction bits, the model stands for the ladder without rounding. */
const IDEAL_BITS = 64;
const [LEAST_SAMPLES, SAMPLES_A_BAND] = [2 ** 13, 2 ** 10];
const QUANTISED_SAMPLES = 2 ** 12;
const MOST_STEPS = 8;

/** White noise over the full scale, long enough for the slowest band's power to be known within half a dB. */
export function noiseFor(design: Design): bigint[] {
  const [random, scale] = [seededRandom(1), 2 ** design.hardware.inputWidth];
  const length = Math.max(LEAST_SAMPLES, SAMPLES_A_BAND * 2 ** levelsOf(design).length);
  return Array.from({ length }, () => BigInt(Math.floor((random() - 0.5) * scale)));
}

const mean = (values: readonly number[]): number => (values.length > 0 ? sum(values) / values.length : 0);
const meanSquare = (values: readonly number[]): number => mean(values.map((value) => value * value));

/** For each band from DC up, given its fraction bits. */
export function measure(design: Design, signal: readonly bigint[], fractionBits: readonly number[]): Measurement[] {
  const ideal = { ...design, ladder: { ...design.ladder, preShift: design.ladder.preShift + IDEAL_BITS } };
  const deeper = levelsOf(design).slice(1);
  const channels = deinterleave(signal, 2);
  const [rounded, exact] = [design, { ...ideal, tree: design.tree && { ...design.tree, deeper } }].map((each) =>
    analyse(each, channels),
  );
  return bandPaths(design).map((path, band) => {
    const [got, wanted] = [rounded, exact].map((bands) => cut(bands[band], 0, nodeLength(path, signal.length)).samples);
    const real = (value: bigint): number => Number(value) / 2 ** (IDEAL_BITS + fractionBits[band]);
    const errors = got.map((sample, n) => real((sample << BigInt(IDEAL_BITS)) - wanted[n]));
    const bias = mean(errors);
    return {
      largestError: errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0),
      bias,
      noisePower: meanSquare(errors.map((error) => error - bias)),
      signalPower: meanSquare(wanted.map(real)),
    };
  });
}

/** The signal against what synthesis makes of its bands, when every band is rounded to a multiple of one step. */
export function reconstructions(
  design: Design,
  whole: readonly bigint[],
  fractionBits: readonly number[],
): Reconstruction[] {
  const signal = whole.slice(0, QUANTISED_SAMPLES * levelsOf(design).length);
  const bands = bandsOf(design, signal);
  const power = meanSquare(signal.map(Number));
  const stride = Math.ceil(design.hardware.inputWidth / (2 * MOST_STEPS));
  const exponents = span(0, Math.min(MOST_STEPS, design.hardware.inputWidth - 1)).map((i) => i * stride);
  return exponents.map((exponent) => {
    const quantised = bands.map(({ first = 0, samples }, band): Track => {
      const bits = BigInt(exponent + fractionBits[band]);
      const nearest = (size: bigint): bigint => ((size + ((1n << bits) >> 1n)) >> bits) << bits;
      return { first, samples: samples.map((sample) => (sample < 0n ? -nearest(-sample) : nearest(sample))) };
    });
    const channels = synthesise(design, quantised).map((track) => cut(track, 0, signal.length).samples);
    const errors = signal.map((sample, i) => Number(channels[i % 2][i >> 1] - sample));
    return {
      step: 2 ** exponent,
      snrDb: meanSquare(errors) === 0 ? Infinity : 10 * Math.log10(power / meanSquare(errors)),
    };
  });
}
