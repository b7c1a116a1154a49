// The golden model: the definition of a ladder, multiplied out plainly in BigInt.
import type { Design } from '../ladder/design.js';
import type { Step } from '../ladder/ladder.js';

/** Part of an endless signal that is zero before it: samples[k] has the index first + k. */
export interface Track {
  readonly first: number;
  readonly samples: readonly bigint[];
}

export const sampleAt = ({ first, samples }: Track, index: number): bigint => samples[index - first] ?? 0n;

/** The track's values from `first` up to but not including `end`. */
export const cut = (track: Track, first: number, end: number): Track => ({
  first,
  samples: Array.from({ length: Math.max(0, end - first) }, (_, k) => sampleAt(track, first + k)),
});

/** What a step adds for each sum of its taps, oldest first. Before the first, w is zero. */
function changes({ shift, offset, feedback = [], guardBits = 0 }: Step, sums: readonly bigint[]): bigint[] {
  const [bits, bias, guard, weights] = [BigInt(shift), BigInt(offset), BigInt(guardBits), feedback.map(BigInt)];
  const w: bigint[] = [];
  for (const [n, sum] of sums.entries()) {
    let total = bias + (sum << guard);
    for (let j = 1; j <= weights.length && j <= n; j++) total -= weights[j - 1] * w[n - j];
    w.push(total >> bits);
  }
  const half = (1n << guard) >> 1n;
  return w.map((value) => (value + half) >> guard);
}

/**
 * Applies a step wherever its taps touch a track. Beyond that an FIR step adds nothing, since offset < 2^shift. A
 * recursive one may ring for ever, so its tracks must hold as much silence as is to be followed.
 */
function lift(tracks: readonly Track[], step: Step, direction: 1 | -1): Track[] {
  const target = tracks[step.target];
  let [first, end] = [target.first, target.first + target.samples.length];
  for (const read of step.reads) {
    const source = tracks[read.source];
    first = Math.min(first, source.first - (read.first + read.taps.length - 1));
    end = Math.max(end, source.first + source.samples.length - read.first);
  }
  const totals = Array<bigint>(end - first).fill(0n);
  for (const read of step.reads) {
    const source = tracks[read.source];
    read.taps.forEach((tap, k) => {
      const [weight, start] = [BigInt(tap), source.first - read.first - k - first];
      if (tap !== 0) source.samples.forEach((sample, i) => (totals[start + i] += weight * sample));
    });
  }
  const sign = BigInt(direction * step.sign);
  const samples = changes(step, totals).map((change, k) => sampleAt(target, first + k) + sign * change);
  return tracks.with(step.target, { first, samples });
}

const mapSamples = ({ first, samples }: Track, change: (sample: bigint) => bigint): Track => ({
  first,
  samples: samples.map(change),
});

/** The bands of the input's channels, taking the input to be zero outside its tracks. */
export function analyse({ ladder }: Design, channels: readonly Track[]): Track[] {
  const scaled = channels.map((track) => mapSamples(track, (sample) => sample << BigInt(ladder.preShift)));
  return ladder.steps.reduce((tracks, step) => lift(tracks, step, 1), scaled);
}

/** The output's channels for any bands, rounded and fitted to the input width. */
export function synthesise({ ladder, hardware }: Design, bands: readonly Track[]): Track[] {
  const shift = BigInt(ladder.preShift);
  const limit = 1n << BigInt(hardware.inputWidth - 1);
  const fit = (scaled: bigint): bigint => {
    const sample = (scaled + ((1n << shift) >> 1n)) >> shift;
    if (hardware.overflow === 'wrap') return BigInt.asIntN(hardware.inputWidth, sample);
    return sample < -limit ? -limit : sample < limit ? sample : limit - 1n;
  };
  const lifted = ladder.steps.reduceRight((tracks, step) => lift(tracks, step, -1), [...bands]);
  return lifted.map((track) => mapSamples(track, fit));
}

/** Deals a signal that starts at index 0 out to its channels. */
export const deinterleave = (signal: readonly bigint[], channels: number): Track[] =>
  Array.from({ length: channels }, (_, c) => ({ first: 0, samples: signal.filter((_, i) => i % channels === c) }));
