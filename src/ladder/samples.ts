// Runs of whole numbers of any length, kept as doubles wherever those are exact.

export type Samples = Float64Array | bigint[];

/** A signal that can be read as often as needed, and need never be held whole. */
export interface Signal {
  readonly sampleRate?: number;
  /** Samples of each channel. It may have to be read through to count them. */
  length(): number;
  /** Reads from the start. The channels take turns, and a piece holds equally many samples of each. */
  pieces(): Iterable<Samples>;
}

/** Below this a double holds every whole number, with room for the rounding in a bound that is itself a double. */
export const EXACT = 2 ** 52;

/** The length of the pieces in which long signals travel: long enough to pay for a call, short enough for the cache. */
export const PIECE = 16_384;

export const NO_SAMPLES: Samples = new Float64Array(0);

export const asBigInts = (samples: Samples): bigint[] =>
  Array.isArray(samples) ? samples : Array.from(samples, (sample) => BigInt(sample));

export const samplesOf = (values: readonly (number | bigint)[]): Samples =>
  values.every((value) => value < EXACT && value > -EXACT)
    ? new Float64Array(values.map(Number))
    : values.map((value) => BigInt(value));

/** Shares memory with `samples` where it can, so neither may be changed. */
export const part = (samples: Samples, from: number, to = samples.length): Samples =>
  Array.isArray(samples) ? samplesOf(samples.slice(from, to)) : samples.subarray(from, to);

/** For samples and an offset of at most 32 bits. */
export const withOffset = (samples: Samples, offset: number): Samples =>
  offset === 0
    ? samples
    : Float64Array.from(samples as ArrayLike<number | bigint>, (sample) => Number(sample) + offset);

const areDoubles = (runs: readonly Samples[]): runs is Float64Array[] => runs.every((run) => !Array.isArray(run));

const totalLength = (runs: readonly Samples[]): number => runs.reduce((total, run) => total + run.length, 0);

export function joined(all: readonly Samples[]): Samples {
  const runs = all.filter((run) => run.length > 0);
  if (runs.length < 2) return runs[0] ?? NO_SAMPLES;
  if (!areDoubles(runs)) return runs.flatMap(asBigInts);
  const result = new Float64Array(totalLength(runs));
  runs.reduce((at, run) => (result.set(run, at), at + run.length), 0);
  return result;
}

/** Every `stride`th sample, from `first` on. */
export function everyNth(samples: Samples, stride: number, first: number): Samples {
  if (stride === 1 && first === 0) return samples;
  if (Array.isArray(samples)) return samplesOf(samples.filter((_, i) => i >= first && (i - first) % stride === 0));
  const result = new Float64Array(Math.max(0, Math.ceil((samples.length - first) / stride)));
  for (let i = 0, at = first; i < result.length; i++, at += stride) result[i] = samples[at];
  return result;
}

/** A sample from each run in turn. The later runs may be one shorter than the first. */
export function woven(runs: readonly Samples[]): Samples {
  const count = runs.length;
  const length = totalLength(runs);
  if (count === 1) return runs[0];
  if (!areDoubles(runs)) return Array.from({ length }, (_, i) => BigInt(runs[i % count][Math.floor(i / count)]));
  const result = new Float64Array(length);
  runs.forEach((run, c) => {
    for (let i = 0, at = c; i < run.length; i++, at += count) result[at] = run[i];
  });
  return result;
}

export function largestMagnitude(samples: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < samples.length; i++) {
    const magnitude = Math.abs(samples[i]);
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}

export function* silence(length: number): Generator<Samples> {
  for (let left = length; left > 0; left -= PIECE) yield new Float64Array(Math.min(left, PIECE));
}

/** Hands a signal out in pieces of the lengths asked for, whatever the pieces in which it comes. */
export class SampleReader {
  private readonly pieces: Iterator<Samples>;
  private rest = NO_SAMPLES;

  constructor(pieces: Iterable<Samples>) {
    this.pieces = pieces[Symbol.iterator]();
  }

  /** Fewer than `count` only at the signal's end. */
  take(count: number): Samples {
    const runs = [this.rest];
    for (let held = this.rest.length; held < count;) {
      const next = this.pieces.next();
      if (next.done) break;
      runs.push(next.value);
      held += next.value.length;
    }
    const all = joined(runs);
    this.rest = part(all, count);
    return part(all, 0, count);
  }

  close(): void {
    this.pieces.return?.();
  }
}
