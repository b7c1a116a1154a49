// Chooses sums of powers of two for the gains of a ladder whose zeros depend on them.
import type { Demands } from '../ladder/demands.js';
import { fromDb } from '../ladder/response.js';
import { span, sum } from '../math/integers.js';
import { seededRandom } from '../math/random.js';
import { Bank } from './bank.js';
import { isFeasible, type Topology, type Plan, type RealDesign } from './family.js';
import { isBound, splitGain, withZeros, type SplitGain } from './gains.js';
import { prototypeViolation } from './prototype.js';
import { tighten, type Meter } from './settle.js';

const MAX_BITS = 10;
const DRAWS = 200;
/** Gains may need this much more violation in the prototype than its own do: spare taps win that back. */
const WORSE = 1.15;
const MAX_PRICED = 16;
const MAX_TRIED = 5;
const MAX_KEPT = 3;
/** Adders for each bit of the sum of a step's taps. With feedback, those bits lengthen every tap. */
const FIR_BIT = 0.3;
const RECURSIVE_BIT = 0.8;
/** The share of the zeros' tolerance that the gains may use, since a band's gain is not quite that at DC. */
const SAFE = 0.9;
const ENOUGH = 0.9;

/** Short gains for the steps that the zeros leave free, with which the prototype is about as good; the shortest first. */
function shortGains({ steps, prototypeEdge }: Topology, demands: Demands): number[][] {
  const violationOf = prototypeViolation(demands, steps.length, prototypeEdge as number);
  const worst = WORSE * Math.max(1, violationOf(steps.map(({ gain }) => gain)));
  const random = seededRandom(1);
  const seen = new Set<string>();
  const found: number[][] = [];
  for (let bits = 1; bits <= MAX_BITS; bits++) {
    for (let draw = 0; draw < DRAWS && found.length < MAX_PRICED; draw++) {
      const reach = (8 * draw) / DRAWS;
      const drawn = steps.map(({ gain }) => Math.round(gain * 2 ** bits + reach * (2 * random() - 1)) / 2 ** bits);
      const gains = withZeros(steps, drawn, demands, (gain) => gain);
      if (!seen.has(gains.join()) && gains.every(Number.isFinite) && violationOf(gains) <= worst) found.push(gains);
      seen.add(gains.join());
    }
  }
  return found;
}

function splitsOf({ steps }: Topology, gains: readonly number[], demands: Demands): SplitGain[] {
  const tolerance = SAFE * fromDb(-(demands.zerosToleranceDb ?? Infinity));
  const split = (step: number, gain: number, allowed: number): SplitGain =>
    steps[step].moments === 0
      ? { sum: gain, factor: 1, cost: 0 }
      : splitGain(gain, allowed, steps[step].poles > 0 ? RECURSIVE_BIT : FIR_BIT);
  const splits = span(0, steps.length - 1).map((step) =>
    isBound(steps, step, demands) ? undefined : split(step, gains[step], 0),
  );
  withZeros(steps, gains, demands, (gain, leeway, step) => {
    const chosen = (splits[step] = split(step, gain, tolerance * leeway));
    return chosen.sum * chosen.factor;
  });
  return splits as SplitGain[];
}

function regained(
  { ladderShape, coefficients }: RealDesign,
  splits: SplitGain[],
  demands: Demands,
  meter: Meter,
): RealDesign {
  const steps = ladderShape.steps.map((shape, i) =>
    shape.moments.count === 0
      ? shape
      : { ...shape, factor: splits[i].factor, moments: { ...shape.moments, gain: splits[i].sum } },
  );
  const start = ladderShape.steps.map(({ moments, length }, i) => {
    const ratio = moments.count === 0 ? 1 : splits[i].sum / (moments.gain as number);
    return coefficients[i].map((value, k) => (k < length ? ratio * value : value));
  });
  const bank = new Bank(demands, { ...ladderShape, steps });
  return { ladderShape: bank.ladderShape, ...tighten(bank, start, [...start.keys()], ENOUGH, meter) };
}

/** The plan over again for each of a few cheap sets of gains, with about the adders that those add. */
export function withWholeGains(
  topology: Topology,
  plan: Plan,
  demands: Demands,
  meter: Meter,
): { plan: Plan; cost: number }[] {
  const priced = shortGains(topology, demands)
    .map((gains) => splitsOf(topology, gains, demands))
    .map((splits) => ({ splits, cost: sum(splits.map(({ cost }) => cost)) }))
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost);
  const kept: { plan: Plan; cost: number }[] = [];
  for (const { splits, cost } of priced.slice(0, MAX_TRIED)) {
    const realDesigns: RealDesign[] = [];
    for (const realDesign of plan.toReversed()) {
      const trial = regained(realDesign, splits, demands, meter);
      if (!isFeasible(trial)) break;
      realDesigns.unshift(trial);
    }
    if (realDesigns.length > 0 && kept.push({ plan: realDesigns, cost }) === MAX_KEPT) break;
  }
  return kept;
}
