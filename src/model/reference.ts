// A wavelet in floating point, with no rounding and no quantised coefficient.
import type { Filter, Filters } from '../ladder/pair.js';

/** samples[k] is sample first + k, and all others are zero. */
export interface RealTrack {
  readonly first: number;
  readonly samples: Float64Array;
}

function bandOf(signal: RealTrack, { first: nearest, taps }: Filter, phase: number): RealTrack {
  const offset = phase + nearest - signal.first;
  const first = Math.ceil((1 - taps.length - offset) / 2) + 0;
  const samples = new Float64Array(Math.floor((signal.samples.length - 1 - offset) / 2) - first + 1);
  for (let n = 0; n < samples.length; n++) {
    const start = 2 * (first + n) + offset;
    const end = Math.min(taps.length, signal.samples.length - start);
    for (let k = Math.max(0, -start); k < end; k++) samples[n] += taps[k] * signal.samples[start + k];
  }
  return { first, samples };
}

/** The band at the end of each path of L and H, wherever the filters reach the signal. */
export function referenceBands(signal: Float64Array, filters: Filters, paths: readonly string[]): RealTrack[] {
  const known = new Map<string, RealTrack>([['', { first: 0, samples: signal }]]);
  const trackAt = (path: string): RealTrack => {
    const band = Number(path.endsWith('H'));
    const track = known.get(path) ?? bandOf(trackAt(path.slice(0, -1)), filters[band], band);
    known.set(path, track);
    return track;
  };
  return paths.map(trackAt);
}
