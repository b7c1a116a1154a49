// What rounding does to a signal, measured on the golden model.
import type { SignalDesign } from '../ladder/design.js';
import { asBigInts, everyNth, SampleReader, type Samples, type Signal } from '../ladder/samples.js';
import { bandGrids, blockLength, lengthOn, levelsOf } from '../ladder/tree.js';
import { span, sum } from '../math/integers.js';
import { seededRandom } from '../math/random.js';
import { bandExtents } from '../model/extent.js';
import { cut, synthesise, type Track } from '../model/model.js';
import { bandsOf } from '../model/run.js';
import { analysePieces } from '../model/streaming/signal.js';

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
const MIN_SAMPLES = 2 ** 13;
const SAMPLES_A_BAND = 2 ** 10;
const QUANTISED_SAMPLES = 2 ** 12;
const MAX_STEPS = 8;

/** White noise over the full scale, long enough for the slowest band's power to be known within half a dB. */
export function noiseFor(design: SignalDesign): Signal {
  const random = seededRandom(1);
  const scale = 2 ** design.hardware.inputWidth;
  const length = Math.max(MIN_SAMPLES, SAMPLES_A_BAND * blockLength(design));
  const samples = Float64Array.from({ length }, () => Math.floor((random() - 0.5) * scale));
  return { length: () => length, pieces: () => [samples] };
}

const mean = (values: readonly number[]): number => (values.length > 0 ? sum(values) / values.length : 0);
const meanSquare = (values: readonly number[]): number => mean(values.map((value) => value * value));

/** One band's sums over the samples whose positions lie from `from` up to `to`. */
class Tally {
  private position = 0;
  private count = 0;
  private largestError = 0;
  private errors = 0;
  private squaredErrors = 0;
  private squares = 0;

  constructor(
    private readonly from: number,
    private readonly to: number,
    private readonly fractionBits: number,
    private readonly droppedBits: number,
  ) {}

  add(rounded: Samples, exact: Samples): void {
    const unit = 2 ** -(IDEAL_BITS + this.fractionBits);
    const bits = BigInt(IDEAL_BITS + this.droppedBits);
    for (let i = 0; i < rounded.length; i++, this.position++) {
      if (this.position < this.from || this.position >= this.to) continue;
      const error = Number((BigInt(rounded[i]) << bits) - BigInt(exact[i])) * unit;
      this.count++;
      this.largestError = Math.max(this.largestError, Math.abs(error));
      this.errors += error;
      this.squaredErrors += error * error;
      this.squares += (Number(exact[i]) * unit) ** 2;
    }
  }

  result(): Measurement {
    const [bias, errorPower, signalPower] = [this.errors, this.squaredErrors, this.squares].map(
      (total) => total / (this.count || 1),
    );
    return { largestError: this.largestError, bias, noisePower: Math.max(0, errorPower - bias * bias), signalPower };
  }
}

/** For each band from DC up, given its fraction bits. Interleaved channels count together. */
export function measure(design: SignalDesign, signal: Signal, fractionBits: readonly number[]): Measurement[] {
  const ladder = { ...design.ladder, preShift: design.ladder.preShift + IDEAL_BITS };
  const hardware = { ...design.hardware, narrowOutput: undefined };
  const droppedBits = design.hardware.narrowOutput?.shift ?? 0;
  const ideal = {
    ...design,
    ladder,
    hardware,
    tree: design.tree && { ...design.tree, deeper: levelsOf(design).slice(1) },
  };
  const length = signal.length();
  const channels = design.hardware.interleave ?? 1;
  const grids = bandGrids(design);
  const tallies = bandExtents(design, length).map(
    ({ first }, b) =>
      new Tally(-first * channels, (lengthOn(grids[b], length) - first) * channels, fractionBits[b], droppedBits),
  );
  // The two have the same taps, so their pieces are equally long.
  const exact = analysePieces(ideal, signal.pieces());
  for (const rounded of analysePieces(design, signal.pieces())) {
    const wanted = exact.next().value as Samples[];
    tallies.forEach((tally, band) => tally.add(rounded[band], wanted[band]));
  }
  return tallies.map((tally) => tally.result());
}

/** The start of a signal's first channel: as much as `reconstructions` needs. */
export function headOf(design: SignalDesign, signal: Signal): bigint[] {
  const channels = design.hardware.interleave ?? 1;
  const rows = new SampleReader(signal.pieces()).take(QUANTISED_SAMPLES * levelsOf(design).length * channels);
  return asBigInts(everyNth(rows, channels, 0));
}

/** The signal against what synthesis makes of its bands, when every band is rounded to a multiple of one step. */
export function reconstructions(
  design: SignalDesign,
  signal: readonly bigint[],
  fractionBits: readonly number[],
): Reconstruction[] {
  const bands = bandsOf(design, signal);
  const power = meanSquare(signal.map(Number));
  const stride = Math.ceil(design.hardware.inputWidth / (2 * MAX_STEPS));
  const exponents = span(0, Math.min(MAX_STEPS, design.hardware.inputWidth - 1)).map((i) => i * stride);
  return exponents.map((exponent) => {
    const quantised = bands.map(({ first = 0, samples }, band): Track => {
      const bits = BigInt(Math.max(0, exponent + fractionBits[band] - (design.hardware.narrowOutput?.shift ?? 0)));
      const nearest = (size: bigint): bigint => ((size + ((1n << bits) >> 1n)) >> bits) << bits;
      return { first, samples: samples.map((sample) => (sample < 0n ? -nearest(-sample) : nearest(sample))) };
    });
    const channels = synthesise(design, quantised).map((track) => cut(track, 0, signal.length).samples);
    const errors = signal.map((sample, i) =>
      Number(channels[i % channels.length][Math.floor(i / channels.length)] - sample),
    );
    return {
      step: 2 ** exponent,
      snrDb: meanSquare(errors) === 0 ? Infinity : 10 * Math.log10(power / meanSquare(errors)),
    };
  });
}
