// A prototype is a ladder whose steps are all a gain times cos ω. With a sharp interpolator in the place of the cosine,
// the bank keeps the prototype's ripples, and gets the interpolator's edge.
import type { Demands } from '../ladder/demands.js';
import { span } from '../math/integers.js';
import { gaussian, seededRandom } from '../math/random.js';
import { Bank } from './bank.js';
import type { Topology, Kind } from './family.js';
import { withZeros } from './gains.js';
import { violationIn, tighten } from './settle.js';
import { signFor, type StepShape } from './ladder-shape.js';

export interface Prototype {
  readonly gains: readonly number[];
  /** It meets the demands up to this edge. The wider that is, the more its interpolator may ripple. */
  readonly edge: number;
}

const NARROWEST = 0.0005;
const WIDEST = 0.45;
const RANDOM_STARTS = 6;

/** The steps alternate, and the last makes the high band. */
const targetOf = (step: number, count: number): 0 | 1 => ((count - step) % 2 === 1 ? 1 : 0);

function bankFor(demands: Demands, count: number, edge: number): Bank {
  const steps = span(0, count - 1).map((step): StepShape => {
    const target = targetOf(step, count);
    const moments = { count: 0, gain: 1 };
    return {
      target,
      sign: signFor(target),
      form: 'symmetric',
      first: target - 1,
      length: 2,
      poles: 0,
      factor: 1,
      moments,
    };
  });
  return new Bank({ ...demands, passbandEdge: [edge, edge] }, { family: 'prototype', steps }, 8);
}

/** The middle of the range of cos ω over the passband, which is where an interpolator's gain belongs. */
const middleOf = (edge: number): number => (1 + Math.cos(Math.PI * edge)) / 2;

/** For a prototype with this edge, the violation that it needs with other gains for its interpolators. */
export function prototypeViolation(
  demands: Demands,
  count: number,
  edge: number,
): (gains: readonly number[]) => number {
  const bank = bankFor(demands, count, edge);
  return (gains) =>
    violationIn(
      bank,
      gains.map((gain) => [gain / (2 * middleOf(edge))]),
    );
}

function fitted(demands: Demands, gains: readonly number[], edge: number): Prototype & { isMet: boolean } {
  const start = gains.map((gain) => [gain / 2]);
  const { coefficients, violation } = tighten(bankFor(demands, gains.length, edge), start, [...gains.keys()]);
  return { gains: coefficients.map(([tap]) => 2 * tap), edge, isMet: violation <= 1 };
}

/** Widens the edge from a prototype that meets the demands, by ever smaller ratios. */
function widened(demands: Demands, start: Prototype): Prototype {
  let best = start;
  for (let ratio = 2; ratio > 1.05;) {
    const trial = best.edge * ratio <= WIDEST ? fitted(demands, best.gains, best.edge * ratio) : undefined;
    if (trial?.isMet) best = trial;
    else ratio = Math.sqrt(ratio);
  }
  return best;
}

/** The prototype of this many steps with the widest edge that was found. */
export function designPrototype(demands: Demands, count: number): Prototype {
  // Shears that together turn by 45° give a nearly orthogonal bank, which is flat and balanced.
  const turn = Math.PI / (2 * (count - 1));
  const rotation = span(0, count - 1).map((step) => (step === 0 || step === count - 1 ? turn / 2 : turn));
  const first = fitted(demands, rotation, 0.02);
  let best = widened(demands, first.isMet ? first : fitted(demands, first.gains, NARROWEST));
  const random = seededRandom(count);
  for (let start = 0; start < RANDOM_STARTS; start++) {
    const gains = rotation.map((gain) => gain + 0.7 * gaussian(random));
    const trial = fitted(demands, gains, Math.min(WIDEST, 1.3 * best.edge));
    if (trial.isMet) best = widened(demands, trial);
  }
  return best;
}

/** Steps with these gains, each with the moments that the zeros need. */
export function stepTopologiesOf(
  gains: readonly number[],
  kinds: readonly Kind[],
  { zeros = [0, 0] }: Demands,
  shares: readonly number[] = [],
): Topology['steps'] {
  return kinds.map((kind, step) => ({
    ...kind,
    target: targetOf(step, kinds.length),
    gain: gains[step],
    moments: step === kinds.length - 1 ? zeros[1] : Math.max(...zeros),
    share: shares[step] ?? 1,
  }));
}

/** The ladder that has an interpolator of each kind in the place of the prototype's cosines. */
export function transformed(
  { gains, edge }: Prototype,
  kinds: readonly Kind[],
  demands: Demands,
  shares?: readonly number[],
): Omit<Topology, 'family'> {
  const middles = gains.map((gain) => gain * middleOf(edge));
  const steps = stepTopologiesOf(middles, kinds, demands, shares);
  if (steps.every(({ moments }) => moments === 0)) return { steps };
  const exact = withZeros(steps, middles, demands, (gain) => gain);
  return { steps: stepTopologiesOf(exact, kinds, demands, shares), prototypeEdge: edge };
}
