// Circuits that are plain ladders: each term adds a multiple of one channel to another.
import type { Ladder, Point, Read, Step } from '../../ladder/ladder.js';
import { span } from '../../math/integers.js';
import { maskStep } from '../lattices/masks.js';
import { fractionBitsOfConstants, responderOf, type Circuit, type CircuitTerm } from './circuit.js';

export interface LiftingCircuit extends Pick<Circuit, 'family' | 'stages' | 'constants'> {
  /** For each channel, the place of its first sample in the signal or the image. */
  readonly places: readonly Point[];
  readonly terms: readonly CircuitTerm[];
  /** For each band, the channel that ends as it. */
  readonly bands: readonly number[];
}

export const placesOnLine = (channels: number): Point[] => span(0, channels - 1).map((channel) => [channel]);

/** Neighbours with one target are one step, which rounds once and shares its adders. Terms on one sample add up. */
function stepsOf(terms: readonly CircuitTerm[], constants: Float64Array): CircuitTerm[][] {
  const steps: Map<string, CircuitTerm>[] = [];
  let last = -1;
  for (const { constant, ...term } of terms) {
    const weight = constant === undefined ? term.weight : term.weight * constants[constant];
    if (weight === 0) continue;
    if (term.target !== last) steps.push(new Map());
    const step = steps[steps.length - 1];
    const key = term.at.join();
    step.set(key, { ...term, weight: weight + (step.get(key)?.weight ?? 0) });
    last = term.target;
  }
  return steps
    .map((step) => [...step.values()].filter(({ weight }) => weight !== 0))
    .filter(({ length }) => length > 0);
}

function readsOf(terms: readonly CircuitTerm[], channels: number): Read[] {
  return [...new Set(terms.map(({ source }) => source))].map((source) => {
    const own = terms.filter((term) => term.source === source);
    const times = own.map(({ at, target }) => (at[0] + target - source) / channels + 0);
    const first = Math.min(...times);
    return { source, first, taps: span(first, Math.max(...times)).map((n) => own[times.indexOf(n)]?.weight ?? 0) };
  });
}

function wholeStep(terms: readonly CircuitTerm[], channels: number): Step {
  const [{ target, at }] = terms;
  const shift = fractionBitsOfConstants(terms.map(({ weight }) => weight));
  const sign = terms.some(({ weight }) => weight > 0) ? 1 : -1;
  const taps = terms.map((term) => ({ ...term, weight: sign * term.weight * 2 ** shift }));
  if (at.length > 1) return maskStep(target, sign, { taps, shift });
  return { target, sign, reads: readsOf(taps, channels), shift, offset: Math.floor(2 ** shift / 2) };
}

/** The ladder whose analysis filters are this one's synthesis filters. */
const dualOf = ({ target, source, at, weight, constant }: CircuitTerm): CircuitTerm => ({
  target: source,
  source: target,
  at: at.map((value) => 0 - value),
  weight: -weight,
  constant,
});

export function liftingCircuit({ places, terms, bands, ...facts }: LiftingCircuit): Circuit {
  const channels = places.length;
  const starts = places.map((place) => place.map(() => 0));
  const origins = bands.map((channel) => places[channel]);
  const isInOrder = bands.every((channel, band) => channel === band);
  return {
    ...facts,
    uses: [...facts.constants].map(
      (_, j) =>
        new Set(terms.flatMap((term) => (term.constant === j ? term.target * channels + term.source : []))).size,
    ),
    analysis: responderOf(terms, starts, bands, origins),
    synthesis: channels > 2 ? responderOf(terms.map(dualOf), starts, bands, origins) : undefined,
    ladder: (constants): Ladder => ({
      channels,
      preShift: 0,
      steps: stepsOf(terms, constants).map((step) => wholeStep(step, channels)),
      ...(!isInOrder && { bands }),
    }),
  };
}
