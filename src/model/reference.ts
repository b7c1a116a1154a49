// A wavelet in floating point, with no rounding and no quantised coefficient.
import type { Boundary } from '../ladder/hardware.js';
import type { Filter, Filters } from '../ladder/pair.js';

/** samples[k] is sample first + k. In a stream all others are zero. */
export interface RealTrack {
  readonly first: number;
  readonly samples: Float64Array;
}

/** One level: from a signal to its low and its high band. */
export type Split = (signal: RealTrack) => readonly RealTrack[];

/** target[n] += the sum of taps[k] * other[n + first + k] */
export interface RealLift extends Filter {
  readonly target: number;
}

function streamBand(signal: RealTrack, { first: nearest, taps }: Filter, phase: number): RealTrack {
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

/** Each band reaches as far beyond the signal as its filter does. */
export const streamSplit =
  (filters: Filters): Split =>
  (signal) =>
    filters.map((filter, band) => streamBand(signal, filter, band));

/** The sample at any place of a frame of even and odd samples. */
function extended(frame: Float64Array, place: number, boundary: Boundary): number {
  const last = frame.length - 1;
  if (place >= 0 && place <= last) return frame[place];
  if (boundary === 'zero' || last === 0) return 0;
  if (boundary === 'clamp') return frame[place < 0 ? place & 1 : last - ((last - place) & 1)];
  const turned = Math.abs(place) % (2 * last);
  return frame[Math.min(turned, 2 * last - turned)];
}

const weighted = (
  frame: Float64Array,
  taps: readonly number[],
  start: number,
  stride: number,
  boundary: Boundary,
): number => taps.reduce((total, tap, k) => total + tap * extended(frame, start + stride * k, boundary), 0);

const halvesOf = (length: number, sampleAt: (place: number) => number): RealTrack[] =>
  [0, 1].map((band) => ({
    first: 0,
    samples: Float64Array.from({ length: (length + 1 - band) >> 1 }, (_, n) => sampleAt(2 * n + band)),
  }));

/** The filters on the extended frame. */
export const filterSplit =
  (filters: Filters, boundary: Boundary): Split =>
  ({ samples }) =>
    halvesOf(samples.length, (place) => {
      const { first, taps } = filters[place % 2];
      return weighted(samples, taps, place + first, 1, boundary);
    });

/** Each step extends its own source, as the cores do. The bands are then multiplied by `gains`. */
export const liftingSplit =
  (steps: readonly RealLift[], gains: readonly number[], boundary: Boundary): Split =>
  ({ samples }) => {
    const frame = samples.slice();
    for (const { target, first, taps } of steps) {
      for (let place = target; place < frame.length; place += 2)
        frame[place] += weighted(frame, taps, place + 2 * (first - target) + 1, 2, boundary);
    }
    return halvesOf(frame.length, (place) => gains[place % 2] * frame[place]);
  };

/** The band at the end of each path of L and H. */
export function referenceBands(signal: Float64Array, split: Split, paths: readonly string[]): RealTrack[] {
  const splits = new Map<string, readonly RealTrack[]>();
  const trackAt = (path: string): RealTrack => {
    if (path === '') return { first: 0, samples: signal };
    const parent = path.slice(0, -1);
    const halves = splits.get(parent) ?? split(trackAt(parent));
    splits.set(parent, halves);
    return halves[Number(path.endsWith('H'))];
  };
  return paths.map(trackAt);
}

/** A separable transform, each band's samples in the places of the pixels that they came from. */
export function referenceImage(
  pixels: Float64Array,
  [width, height]: readonly number[],
  split: Split,
  levels: number,
  axes: readonly number[],
): Float64Array {
  const frame = pixels.slice();
  const lengths = [width, height];
  const pitches = [1, width];
  for (let stride = 1; stride < 2 ** levels; stride *= 2) {
    for (const axis of axes) {
      for (let across = 0; across < lengths[1 - axis]; across += stride) {
        const placeOf = (i: number): number => across * pitches[1 - axis] + i * stride * pitches[axis];
        const samples = Float64Array.from({ length: Math.ceil(lengths[axis] / stride) }, (_, i) => frame[placeOf(i)]);
        split({ first: 0, samples }).forEach((half, band) =>
          half.samples.forEach((sample, n) => (frame[placeOf(2 * n + band)] = sample)),
        );
      }
    }
  }
  return frame;
}
