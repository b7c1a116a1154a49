// The two-step ladder of Phoong, Kim, Vaidyanathan and Ansari: one step makes the low band, and one the high band.
import type { Demands } from '../ladder/demands.js';
import type { Structure } from '../ladder/spec.js';
import { span } from '../math/integers.js';
import { Bank } from './bank.js';
import { isFeasible, type Plan, type Proposal, type Survey } from './family.js';
import { tighten } from './settle.js';
import type { Coefficients, Skeleton, StepShape } from './skeleton.js';
import { interpolator } from './start.js';

/** One step's taps: how many, and the position of the newest. Without a reach they are symmetric. */
export interface Extent {
  readonly length: number;
  readonly reach?: number;
}
type Extents = readonly [Extent, Extent];

const LONGEST_SYMMETRIC = 96;
const LONGEST_ASYMMETRIC = 64;
/** Real coefficients need this much room before integers can be found near them. */
const ENOUGH = 0.99;
const MOST_PLANS = 4;
/** A split with this many times the taps of the shortest is left out. */
const WORTH_TRYING = 1.25;
const SPARE_TAPS = 2;

const reachOf = ({ length, reach }: Extent, step: number): number => reach ?? length / 2 - 1 + step;
const delayOf = ([low, high]: Extents): number => 4 * reachOf(low, 0) + 2 * reachOf(high, 1) + 1;

/** `zeros` are those that each step gives its band. */
export function twoStepSkeleton(extents: Extents, zeros: readonly number[], shifts?: readonly number[]): Skeleton {
  const steps = ([0, 1] as const).map((step): StepShape => ({
    target: step,
    sign: step === 0 ? 1 : -1,
    first: reachOf(extents[step], step) - extents[step].length + 1,
    length: extents[step].length,
    symmetric: extents[step].reach === undefined,
    moments: { count: zeros[step], gain: 'cancel' },
    maxShift: shifts?.[step],
  }));
  return { family: 'two-step', steps };
}

/** Both steps interpolate; the second at half the gain, since the low band's is 2. */
export const twoStepStart = ({ steps }: Skeleton, { passbandEdge }: Demands): Coefficients =>
  steps.map((shape, step) => interpolator(shape, 1 / (step + 1), passbandEdge[step]));

/** Finds the shortest steps for each way to spend the delay. */
class Sweep {
  private readonly tried = new Map<string, Proposal>();
  /** Every attempt that kept to the delay. */
  readonly inTime: Proposal[] = [];
  enoughDelay = Infinity;

  constructor(
    private readonly demands: Demands,
    private readonly structure: Structure,
    private readonly zeros: readonly number[],
  ) {}

  /** The lengths that a step may have. A symmetric one spends delay with each tap, of which `reach` is allowed. */
  lengthsFor(step: number, reach: number, symmetric: boolean): Extent[] {
    const longest = this.structure.lengths?.[step] ?? (symmetric ? LONGEST_SYMMETRIC : LONGEST_ASYMMETRIC);
    const lengths = span(Math.max(1, this.zeros[step]), longest);
    const isPinned = this.structure.reaches !== undefined;
    if (symmetric) {
      const fits = (length: number): boolean =>
        isPinned ? reachOf({ length }, step) === reach : reachOf({ length }, step) <= reach;
      return lengths.filter((length) => length % 2 === 0 && fits(length)).map((length) => ({ length }));
    }
    // More taps ahead than behind would only waste delay.
    return lengths.map((length) => ({
      length,
      reach: isPinned ? reach : Math.min(reach, Math.floor((length - 1) / 2) + step),
    }));
  }

  *attempt(extents: Extents): Generator<void, Proposal> {
    const key = JSON.stringify(extents);
    let proposal = this.tried.get(key);
    if (!proposal) {
      const skeleton = twoStepSkeleton(extents, this.zeros, this.structure.shifts);
      proposal = {
        skeleton,
        ...tighten(new Bank(this.demands, skeleton), twoStepStart(skeleton, this.demands), [0, 1], ENOUGH),
      };
      this.tried.set(key, proposal);
      if (delayOf(extents) <= (this.demands.maxDelay ?? Infinity)) this.inTime.push(proposal);
      if (isFeasible(proposal)) this.enoughDelay = Math.min(this.enoughDelay, delayOf(extents));
      yield;
    }
    return proposal;
  }

  /** Lengthens both steps until the demands are met or stop coming nearer. Returns places in `choices`. */
  *lengthen(choices: readonly Extent[][]): Generator<void, { places: number[]; easing: number }> {
    let best = { places: [0, 0], easing: Infinity };
    for (let length = 8; ; length = Math.ceil(1.4 * length)) {
      const places = choices.map((list) =>
        Math.max(
          0,
          list.findLastIndex((extent) => extent.length <= length + Math.max(...this.zeros)),
        ),
      );
      const { easing } = yield* this.attempt([choices[0][places[0]], choices[1][places[1]]]);
      const hasStalled = easing > 0.99 * best.easing && length > 16;
      if (easing < best.easing) best = { places, easing };
      if (easing < ENOUGH || hasStalled || places.every((place, step) => place === choices[step].length - 1))
        return best;
    }
  }

  /** The least place for one step at which the demands are still met. */
  *shorten(choices: readonly Extent[][], places: readonly number[], step: number): Generator<void, number> {
    let [tooShort, enough] = [-1, places[step]];
    while (enough - tooShort > 1) {
      const middle = Math.max(Math.ceil((tooShort + enough) / 2), Math.min(enough - 1, Math.floor(0.75 * enough)));
      const [low, high] = places.with(step, middle);
      if ((yield* this.attempt([choices[0][low], choices[1][high]])).easing < ENOUGH) enough = middle;
      else tooShort = middle;
    }
    return enough;
  }

  /** A few more taps than needed leave room for cheaper ones. */
  *around({ choices, places }: Split): Generator<void, Plan> {
    const plan: Proposal[] = [];
    for (const low of choices[0].slice(places[0], places[0] + SPARE_TAPS + 1)) {
      for (const high of choices[1].slice(places[1], places[1] + SPARE_TAPS + 1))
        plan.push(yield* this.attempt([low, high]));
    }
    return plan.filter(isFeasible);
  }

  *split(choices: readonly Extent[][]): Generator<void, Split> {
    if (choices.some((list) => list.length === 0)) return { choices, places: [], merit: Infinity };
    const { places, easing } = yield* this.lengthen(choices);
    if (easing >= 1) return { choices, places: [], merit: UNMET + easing };
    const low = yield* this.shorten(choices, places, 0);
    const high = yield* this.shorten(choices, [Math.min(low + 1, places[0]), places[1]], 1);
    // A mirrored tap costs its own adder, but no new constant.
    const cost = ({ length, reach }: Extent): number => (reach === undefined ? 0.8 : 1) * length;
    return { choices, places: [low, high], merit: cost(choices[0][low]) + cost(choices[1][high]) };
  }
}

/** The shortest steps for one division of the delay; `merit` is about their adders, or above UNMET if there are none. */
interface Split {
  readonly choices: readonly Extent[][];
  readonly places: readonly number[];
  readonly merit: number;
}
const UNMET = 1e6;

/** Walks the first step's reach both ways from a guess, while the steps get no longer. */
function* splitsOf(
  sweep: Sweep,
  { maxDelay = Infinity, phase }: Demands,
  { reaches }: Structure,
): Generator<void, Split[]> {
  const at = (low: number, high: number, symmetric: readonly boolean[]): Generator<void, Split> =>
    sweep.split([sweep.lengthsFor(0, low, symmetric[0]), sweep.lengthsFor(1, high, symmetric[1])]);
  const kinds =
    phase === 'linear'
      ? [[true, true]]
      : [
          [true, true],
          [true, false],
          [false, false],
        ];
  const splits: Split[] = [];
  if (reaches) {
    for (const kind of 4 * reaches[0] + 2 * reaches[1] + 1 <= maxDelay ? kinds : [])
      splits.push(yield* at(reaches[0], reaches[1], kind));
    return splits;
  }
  const unhurried = yield* at(Infinity, Infinity, [true, true]);
  const shortest = unhurried.places.map(
    (place, step) => unhurried.choices[step][place + 2] ?? unhurried.choices[step][place],
  );
  if (unhurried.merit < UNMET && delayOf([shortest[0], shortest[1]]) <= maxDelay)
    return phase === 'linear' ? [unhurried] : [unhurried, yield* at(Infinity, Infinity, [false, false])];

  const budget = Math.min(maxDelay, 3 * LONGEST_SYMMETRIC);
  const most = Math.floor((budget - 1) / 4);
  const stride = Math.ceil(budget / 60);
  for (const kind of kinds) {
    const guess =
      kind[0] && shortest.length > 0
        ? reachOf(unhurried.choices[0][unhurried.places[0]], 0)
        : Math.round((budget - 1) / (kind[0] ? 6 : 10));
    if (guess > most && kind !== kinds.at(-1)) continue;
    let best = Infinity;
    for (const way of [1, -1]) {
      for (let low = Math.min(guess, most) - (way < 0 ? stride : 0); low >= 0 && low <= most; low += way * stride) {
        const split = yield* at(low, Math.floor((budget - 1 - 4 * low) / 2), kind);
        splits.push(split);
        if (split.merit >= best || (way > 0 && kind[0] && shortest.length > 0 && split.merit > UNMET)) break;
        best = split.merit;
      }
    }
  }
  return splits;
}

/** The high band's zeros are dyadic only if the low band's gain at DC is a power of two, which gives it a zero too. */
function zeroPlans([low, high]: readonly number[]): number[][] {
  const least = Math.max(low, Math.min(high, 1));
  return high > least
    ? [
        [least, high],
        [high, high],
      ]
    : [[least, high]];
}

export function* twoStep(demands: Demands, structure: Structure): Generator<void, Survey> {
  const ranked: { plan: Plan; merit: number }[] = [];
  const inTime: Proposal[] = [];
  let enoughDelay = Infinity;
  for (const zeros of zeroPlans(demands.zeros ?? [0, 0])) {
    const sweep = new Sweep(demands, structure, zeros);
    const splits = (yield* splitsOf(sweep, demands, structure)).filter(({ merit }) => merit < UNMET);
    const least = Math.min(...splits.map(({ merit }) => merit));
    for (const split of splits.filter(({ merit }) => merit <= WORTH_TRYING * least + 1)) {
      ranked.push({ plan: yield* sweep.around(split), merit: split.merit });
    }
    inTime.push(...sweep.inTime);
    enoughDelay = Math.min(enoughDelay, sweep.enoughDelay);
  }
  const plans = ranked.sort((a, b) => a.merit - b.merit).map(({ plan }) => plan);
  const name = (plan: Plan): string => JSON.stringify(plan.map(({ skeleton }) => skeleton));
  return {
    plans: plans
      .filter((plan, i) => plan.length > 0 && plans.findIndex((other) => name(other) === name(plan)) === i)
      .slice(0, MOST_PLANS),
    nearest: inTime.sort((a, b) => a.easing - b.easing)[0],
    enoughDelay: enoughDelay < Infinity ? enoughDelay : undefined,
  };
}
