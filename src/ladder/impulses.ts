// A ladder's impulse responses without rounding, in doubles. A recursive step's is followed until it has died away.
import { span, sum } from '../math/integers.js';
import { inverseSteps, type Ladder, type Step } from './ladder.js';
import type { Filter } from './pair.js';

const FADED = 1e-13;
const SILENCE: Filter = { first: 0, taps: [] };
export const IMPULSE: Filter = { first: 0, taps: [1] };

export const energyOf = ({ taps }: Filter): number => sum(taps.map((tap) => tap * tap));
export const absoluteSum = ({ taps }: Filter): number => sum(taps.map(Math.abs));

export const scaled = ({ first, taps }: Filter, factor: number): Filter => ({
  first,
  taps: taps.map((tap) => factor * tap),
});

export const backwards = ({ first, taps }: Filter): Filter => ({
  first: 1 - first - taps.length,
  taps: taps.toReversed(),
});

/** a(z) b(z^stride) */
export function convolved(a: Filter, b: Filter, stride = 1): Filter {
  if (a.taps.length === 0 || b.taps.length === 0) return SILENCE;
  const taps = new Float64Array(a.taps.length + stride * (b.taps.length - 1));
  b.taps.forEach((weight, j) => {
    for (let i = 0; i < a.taps.length; i++) taps[i + stride * j] += weight * a.taps[i];
  });
  return { first: a.first + stride * b.first, taps: [...taps] };
}

function added(a: Filter, b: Filter): Filter {
  if (a.taps.length === 0 || b.taps.length === 0) return a.taps.length > 0 ? a : b;
  const [first, end] = [Math.min(a.first, b.first), Math.max(a.first + a.taps.length, b.first + b.taps.length)];
  return { first, taps: span(first, end - 1).map((n) => (a.taps[n - a.first] ?? 0) + (b.taps[n - b.first] ?? 0)) };
}

/** A signal after the step's loop. */
export function fedBack({ first, taps }: Filter, { feedback = [], shift }: Step): Filter {
  const result: number[] = [];
  for (let n = 0, peak = 0, quiet = 0; n < taps.length || quiet < feedback.length; n++) {
    result.push((taps[n] ?? 0) - sum(feedback.map((a, j) => a * (result[n - j - 1] ?? 0))) / 2 ** shift);
    peak = Math.max(peak, Math.abs(result[n]));
    quiet = Math.abs(result[n]) <= FADED * peak ? quiet + 1 : 0;
  }
  return { first, taps: result };
}

/** Each channel over time after these steps, when one channel starts as `signal` and the others silent. */
export function channelsAfter(steps: readonly Step[], channels: number, channel: number, signal = IMPULSE): Filter[] {
  const signals = span(0, channels - 1).map((c) => (c === channel ? signal : SILENCE));
  for (const step of steps) {
    const total = step.reads.map((read) => convolved(signals[read.source], backwards(read))).reduce(added);
    signals[step.target] = added(signals[step.target], fedBack(scaled(total, step.sign / 2 ** step.shift), step));
  }
  return signals;
}

/** The channels as one signal, with its time counted from the place of channel `own`. */
const interleaved = (channels: readonly Filter[], own: number): Filter =>
  channels.map((channel, c) => convolved({ first: c - own, taps: [1] }, channel, channels.length)).reduce(added);

/** Each band's weights on the input, without the preShift. */
export function analysisFilters({ channels, steps }: Ladder): Filter[] {
  const responses = span(0, channels - 1).map((channel) => channelsAfter(steps, channels, channel));
  return responses.map((_, band) =>
    interleaved(
      responses.map((bands) => backwards(bands[band])),
      band,
    ),
  );
}

/** What one sample of each band becomes in the output. */
export const synthesisFilters = ({ channels, steps }: Ladder): Filter[] =>
  span(0, channels - 1).map((band) => interleaved(channelsAfter(inverseSteps(steps), channels, band), band));
