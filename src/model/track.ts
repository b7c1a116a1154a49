/** A frame, or part of an endless signal that is zero before it: samples[k] has the index first + k. */
export interface Track {
  readonly first: number;
  readonly samples: readonly bigint[];
}

export const sampleAt = ({ first, samples }: Track, index: number): bigint => samples[index - first] ?? 0n;

const endOf = ({ first, samples }: Track): number => first + samples.length;

/** The track's values from `first` up to but not including `end`. */
export const cut = (track: Track, first: number, end: number): Track => ({
  first,
  samples: Array.from({ length: Math.max(0, end - first) }, (_, k) => sampleAt(track, first + k)),
});

/** Deals a signal, whose first sample has the index `first`, out to its channels. */
export const deinterleave = (signal: readonly bigint[], channels: number, first = 0): Track[] =>
  Array.from({ length: channels }, (_, c) => ({
    first: Math.ceil((first - c) / channels) + 0,
    samples: signal.filter((_, i) => (first + i - c) % channels === 0),
  }));

export function interleave(channels: readonly Track[]): Track {
  const count = channels.length;
  const first = count * Math.min(...channels.map((channel) => channel.first));
  const end = Math.max(first, ...channels.map((channel, c) => count * (endOf(channel) - 1) + c + 1));
  const samples = Array.from({ length: end - first }, (_, k) =>
    sampleAt(channels[k % count], first / count + Math.floor(k / count)),
  );
  return { first, samples };
}
