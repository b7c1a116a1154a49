// A ladder's impulse responses without rounding, in doubles. A recursive step's is followed until it has died away.
import { span, sum } from '../math/integers.js';
import { analysisOf, phasesOf, synthesisOf, type Ladder, type Program, type Step } from './ladder.js';
import type { Filter } from './pair.js';

const FADED = 1e-13;
const SILENCE: Filter = { first: 0, taps: [] };
export const IMPULSE: Filter = { first: 0, taps: [1] };

export const energyOf = ({ taps }: Filter): number => sum(taps.map((tap) => tap * tap));
export const absoluteSum = ({ taps }: Filter): number => sum(taps.map(Math.abs));

export const scaledFilter = ({ first, taps }: Filter, factor: number): Filter => ({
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

export function added(a: Filter, b: Filter): Filter {
  if (a.taps.length === 0 || b.taps.length === 0) return a.taps.length > 0 ? a : b;
  const first = Math.min(a.first, b.first);
  const end = Math.max(a.first + a.taps.length, b.first + b.taps.length);
  return { first, taps: span(first, end - 1).map((n) => (a.taps[n - a.first] ?? 0) + (b.taps[n - b.first] ?? 0)) };
}

/** A signal after the step's loop. */
export function fedBack({ first, taps }: Filter, step: Pick<Step, 'feedback' | 'shift' | 'backward'>): Filter {
  const { feedback = [], shift, backward } = step;
  if (feedback.length === 0) return { first, taps };
  if (backward) return backwards(fedBack(backwards({ first, taps }), { feedback, shift }));
  const result: number[] = [];
  for (let n = 0, peak = 0, quiet = 0; n < taps.length || quiet < feedback.length; n++) {
    result.push((taps[n] ?? 0) - sum(feedback.map((a, j) => a * (result[n - j - 1] ?? 0))) / 2 ** shift);
    peak = Math.max(peak, Math.abs(result[n]));
    quiet = Math.abs(result[n]) <= FADED * peak ? quiet + 1 : 0;
  }
  return { first, taps: result };
}

/** Each outlet over time, when the one channel that is not silent is `inlet`, and holds `signal`. */
export function responseOf({ steps, outlets }: Program, inlet: number, signal = IMPULSE): Filter[] {
  const signals = new Map([[inlet, signal]]);
  for (const step of steps) {
    const products = step.reads.flatMap((read) => {
      const source = signals.get(read.source);
      return source ? [convolved(source, backwards(read))] : [];
    });
    if (products.length === 0) continue;
    const change = fedBack(scaledFilter(products.reduce(added), step.sign / 2 ** step.shift), step);
    signals.set(step.target, added(signals.get(step.target) ?? SILENCE, change));
  }
  return outlets.map((c) => signals.get(c) ?? SILENCE);
}

/** The channels as one signal, with its time counted from the place of channel `own`. */
const interleaved = (channels: readonly Filter[], own: number): Filter =>
  channels.map((channel, c) => convolved({ first: c - own, taps: [1] }, channel, channels.length)).reduce(added);

/** Each band's weights on the input, without the preShift. */
export function analysisFilters(ladder: Ladder): Filter[] {
  const program = analysisOf(ladder);
  const responses = program.inlets.map((inlet) => responseOf(program, inlet));
  return phasesOf(ladder).map((phase, band) =>
    interleaved(
      responses.map((bands) => backwards(bands[band])),
      phase,
    ),
  );
}

/** What one sample of each band becomes in the output. */
export function synthesisFilters(ladder: Ladder): Filter[] {
  const program = synthesisOf(ladder);
  return phasesOf(ladder).map((phase, band) => interleaved(responseOf(program, program.inlets[band]), phase));
}

/** Without the taps at its ends that are at most this share of the largest, but for one on each side. */
export function trimmed({ first, taps }: Filter, share: number): Filter {
  const least = share * taps.reduce((most, tap) => Math.max(most, Math.abs(tap)), 0);
  const isLarge = (tap: number): boolean => Math.abs(tap) > least;
  const start = Math.max(0, taps.findIndex(isLarge) - 1);
  return { first: first + start, taps: taps.slice(start, taps.findLastIndex(isLarge) + 2) };
}

/** Symmetric or antisymmetric, as far as taps that were given to a few digits can tell. */
export function looksMirrored({ taps: all }: Filter): boolean {
  const isTap = (tap: number): boolean => Math.abs(tap) > 1e-9;
  const taps = all.slice(all.findIndex(isTap), all.findLastIndex(isTap) + 1);
  return [1, -1].some((sign) => taps.every((tap, k) => Math.abs(tap - sign * taps[taps.length - 1 - k]) < 1e-6));
}
