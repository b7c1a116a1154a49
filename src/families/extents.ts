// Turns a topology into a ladder shape, given each step's size and how far it may look ahead.
import type { Demands } from '../ladder/demands.js';
import { fromDb } from '../ladder/response.js';
import type { Form, Structure } from '../ladder/spec.js';
import { sum } from '../math/integers.js';
import { isRecursiveKind, type Topology, type StepTopology } from './family.js';
import { signFor, type LadderShape, type StepShape } from './ladder-shape.js';

/** For each step: its free taps, or an allpass's order; and the most input samples by which it may look ahead. */
export interface Extents {
  readonly sizes: readonly number[];
  readonly aheads: readonly number[];
}

/** By form: the largest size, the taps of an FIR step that one unit of it is worth, and its merit. */
export const UNITS: Record<Form, { most: number; taps: number; merit: number }> = {
  symmetric: { most: 48, taps: 2, merit: 1.7 },
  fir: { most: 64, taps: 1, merit: 1 },
  allpass: { most: 10, taps: 3, merit: 2.2 },
  iir: { most: 48, taps: 1, merit: 1 },
};
const POLE_MERIT = 1.5;
/** The deviation of a moment that may miss, as a share of the zeros' tolerance. */
const SLACK = 0.4;

const lengthOf = (form: Form, size: number): number =>
  form === 'symmetric' ? 2 * size : form === 'allpass' ? size + 1 : size;

/** More taps ahead than this would only waste delay. Poles take the place of the taps behind. */
function naturalAhead({ form, poles }: StepTopology, size: number): number {
  if (form === 'symmetric' || form === 'allpass') return 2 * size - 1;
  const behind = Math.min(Math.floor(size / 2), form === 'iir' ? poles + 1 : Infinity);
  return 2 * (size - behind) - 1;
}

/** The least and the largest size of a step. The least is the larger if it cannot have its moments. */
export function sizeRange(
  stepTopology: StepTopology,
  ahead: number,
  longest = Infinity,
  isPinned = false,
): [number, number] {
  const { form, moments } = stepTopology;
  const isTied = form === 'symmetric' || form === 'allpass';
  const least = form === 'allpass' ? Math.floor(moments / 2) : Math.ceil(moments / UNITS[form].taps);
  const most = form === 'allpass' ? longest - 1 : Math.floor(longest / UNITS[form].taps);
  const tied = isTied ? (ahead + 1) / 2 : Infinity;
  return [Math.max(1, least, isTied && isPinned ? tied : 0), Math.min(UNITS[form].most, most, tied)];
}

export function ladderShapeOf(
  { family, steps }: Topology,
  { sizes, aheads }: Extents,
  { zerosToleranceDb }: Demands,
  { reaches, shifts }: Pick<Structure, 'reaches' | 'shifts'>,
): LadderShape {
  const shapes = steps.map((stepTopology, i): StepShape => {
    const { target, form, gain, moments: count } = stepTopology;
    const ahead = reaches ? aheads[i] : Math.min(aheads[i], naturalAhead(stepTopology, sizes[i]));
    const length = lengthOf(form, sizes[i]);
    // A gain inside the loop's equations would lengthen every tap.
    const factor = gain !== 0 && (form === 'allpass' || (isRecursiveKind(stepTopology) && count > 0)) ? gain : 1;
    // An allpass's moments seldom have a solution in sums of powers of two.
    const slack = form === 'allpass' && zerosToleranceDb ? SLACK * fromDb(-zerosToleranceDb) : undefined;
    return {
      target,
      sign: signFor(target),
      form,
      length,
      factor,
      maxShift: shifts?.[i],
      first: (ahead - 1) / 2 + target - length + 1,
      poles: form === 'allpass' ? sizes[i] : stepTopology.poles,
      moments: { count, gain: stepTopology.cancels ? 'cancel' : gain / factor, slack },
    };
  });
  return { family, steps: shapes };
}

/** Roughly in proportion to the adders that steps of these sizes will need. */
export const meritOf = ({ steps }: Topology, sizes: readonly number[]): number =>
  sum(steps.map(({ form, poles }, i) => UNITS[form].merit * sizes[i] + POLE_MERIT * poles));

/** Both bands wait for every step but the last. */
export const delayOf = (aheads: readonly number[]): number => 2 * sum(aheads) - aheads[aheads.length - 1];

const oddBelow = (value: number): number => 2 * Math.floor((value - 1) / 2) + 1;

/** The look-aheads with all that is left of the delay given to the last step; undefined if that is too little. */
export function withRest(aheads: readonly number[], maxDelay: number): number[] | undefined {
  const earlier = aheads.slice(0, -1);
  const last = oddBelow(maxDelay - 2 * sum(earlier));
  return last >= -1 && earlier.every((ahead) => ahead >= 1) ? [...earlier, last] : undefined;
}

/** A first guess at how to spend the delay. */
export function likelyAheads({ steps }: Topology, maxDelay: number): number[] | undefined {
  if (maxDelay === Infinity) return steps.map(() => Infinity);
  // In a two-step ladder without symmetry the first step does with much less than the second.
  const isLopsided = steps.length === 2 && (steps[0].form === 'fir' || steps[0].form === 'iir');
  const weights = steps.map(({ share }, i) => (isLopsided && i === 0 ? 0.45 : share));
  const unit = maxDelay / delayOf(weights);
  const guess = (round: (value: number) => number): number[] | undefined =>
    withRest(
      weights.map((weight) => Math.max(1, round(weight * unit))),
      maxDelay,
    );
  return guess((value) => oddBelow(value + 1)) ?? guess(oddBelow);
}
