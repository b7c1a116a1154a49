// The definition of a step, multiplied out plainly in BigInt. Its rounding and its edge rule repeat those of the cores on
// purpose: a fault in code that both shared would pass every simulation.
import type { Boundary } from '../ladder/hardware.js';
import { through, type Program, type Step } from '../ladder/ladder.js';
import { sampleAt, type Track } from './track.js';

/** What a step adds for each sum of its taps, oldest first. Before the first, w is zero. */
function changes({ shift, offset, feedback = [], guardBits = 0 }: Step, sums: readonly bigint[]): bigint[] {
  const bits = BigInt(shift);
  const bias = BigInt(offset);
  const guard = BigInt(guardBits);
  const weights = feedback.map(BigInt);
  const w: bigint[] = [];
  for (const [n, sum] of sums.entries()) {
    let total = bias + (sum << guard);
    for (let j = 1; j <= weights.length && j <= n; j++) total -= weights[j - 1] * w[n - j];
    w.push(total >> bits);
  }
  const half = (1n << guard) >> 1n;
  return w.map((value) => (value + half) >> guard);
}

/** In a stream, a step acts wherever its taps touch a track. Beyond that an FIR step adds nothing: offset < 2^shift. */
function streamSums(tracks: readonly Track[], { target, reads }: Step): Track {
  let first = tracks[target].first;
  let end = tracks[target].first + tracks[target].samples.length;
  for (const read of reads) {
    const source = tracks[read.source];
    first = Math.min(first, source.first - (read.first + read.taps.length - 1));
    end = Math.max(end, source.first + source.samples.length - read.first);
  }
  const totals = Array<bigint>(end - first).fill(0n);
  for (const read of reads) {
    const source = tracks[read.source];
    read.taps.forEach((tap, k) => {
      const weight = BigInt(tap);
      const start = source.first - read.first - k - first;
      if (tap !== 0) source.samples.forEach((sample, i) => (totals[start + i] += weight * sample));
    });
  }
  return { first, samples: totals };
}

/** Sample n of a channel of a frame, or what the boundary puts in its place. */
function extended(frame: readonly Track[], channel: number, n: number, boundary: Boundary): bigint {
  const { samples } = frame[channel];
  if (n >= 0 && n < samples.length) return samples[n];
  if (samples.length === 0 || boundary === 'zero') return 0n;
  if (boundary === 'clamp') return samples[n < 0 ? 0 : samples.length - 1];
  const last = frame[0].samples.length + frame[1].samples.length - 1;
  let index = 2 * n + channel;
  while (index < 0 || index > last) index = index < 0 ? -index : 2 * last - index;
  return samples[index >> 1];
}

function frameSums(frame: readonly Track[], { target, reads }: Step, boundary: Boundary): Track {
  const sumAt = (n: number): bigint =>
    reads.reduce(
      (all, { source, first, taps }) =>
        taps.reduce((total, tap, k) => total + BigInt(tap) * extended(frame, source, n + first + k, boundary), all),
      0n,
    );
  return { first: 0, samples: frame[target].samples.map((_, n) => sumAt(n)) };
}

function lifted(tracks: readonly Track[], step: Step, boundary: Boundary): Track {
  const { first, samples: sums } = boundary === 'none' ? streamSums(tracks, step) : frameSums(tracks, step, boundary);
  const target = tracks[step.target];
  const sign = BigInt(step.sign);
  const added = step.backward ? changes(step, sums.toReversed()).reverse() : changes(step, sums);
  return { first, samples: added.map((change, k) => sampleAt(target, first + k) + sign * change) };
}

/** The outlets of a program for these inlets. */
export function lift(lanes: readonly Track[], program: Program, boundary: Boundary): Track[] {
  const silent = (channel: number): Track => {
    const { first, samples } = lanes[program.inlets.indexOf(channel % lanes.length)];
    return { first, samples: samples.map(() => 0n) };
  };
  return through(program, lanes, silent, (tracks, step) => lifted(tracks, step, boundary));
}
