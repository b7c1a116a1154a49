// The ladders worth building for a pair of filters.
import { responseError } from '../../ladder/loss.js';
import {
  alignedTo,
  centreOf,
  filterOf,
  filtersOf,
  gainOf,
  lifted,
  pairOfSteps,
  passGain,
  UNLIFTED,
  type FilterPair,
  type RealStep,
} from '../../ladder/pair.js';
import { absolute, sum } from '../../math/integers.js';
import { isNoise, over, series, times, toNumber, UNIT, wholeAt, type Precise } from '../../math/precise.js';
import { euclid, isSymmetricStep, merged, type Walk } from './euclid.js';
import { nearestPerfect } from './nearest.js';
import { unimodular } from './polyphase.js';

export interface Factorisation {
  readonly steps: readonly RealStep[];
  /** What its conditioning, word growth and misplaced bands are worth, in adders. */
  readonly penalty: number;
}

export interface FactoringOptions {
  /** The low band's gain at DC, if steps are to set it. */
  readonly lowGain?: Precise;
  /** The most bits that a tap of an exact ladder may have, in all and behind the point. */
  readonly tapBits: number;
  readonly mostSteps: number;
}

const BEAM_WIDTH = 32;
/** In adders. */
const PRICE = {
  /** A bit of the widest word. */
  growth: 2,
  /** A bit by which a step leaves its channel's energy from 1, and by which the last steps do. */
  conditioning: 0.5,
  imbalance: 2,
  /** A bit by which the low band's gain differs from 1, which settles ties, and a negative gain. */
  gain: 0.1,
  inversion: 4,
  /** A sample by which the low band lies beside its place, and by which a step's taps lie beside their target. */
  displacement: 0.3,
  drift: 0.1,
  /** A sample of delay. */
  delay: 0.3,
};
/** Multiples of a pair's uncertainty that may count as nothing in a remainder, and in the filters that result. */
const NEGLIGIBLE = [0, 1, 10, 100];
const FAITHFUL = 10;

const tapCount = (steps: readonly RealStep[]): number =>
  sum(steps.map(({ taps }) => taps.weights.filter((weight) => weight !== 0n).length));

function penaltyOf(steps: readonly RealStep[]): number {
  const bitsOf = (taps: readonly number[]): number => Math.abs(Math.log2(Math.hypot(...taps)));
  let pair = UNLIFTED;
  let growth = 0;
  let conditioning = 0;
  const ahead = [0, 0];
  for (const step of steps) {
    const newest = 2 * (step.taps.low + step.taps.weights.length - step.target) - 1;
    ahead[step.target] = Math.max(ahead[step.target], ahead[1 - step.target] + newest);
    pair = lifted(pair, step);
    const { taps } = filterOf(pair[step.target]);
    growth = Math.max(growth, Math.log2(sum(taps.map(Math.abs))));
    conditioning += bitsOf(taps);
  }
  const low = filterOf(pair[0]);
  const drift = sum(steps.map(({ target, taps }) => Math.abs(taps.low + taps.weights.length / 2 - target)));
  return (
    PRICE.growth * growth +
    PRICE.conditioning * conditioning +
    PRICE.imbalance * bitsOf(low.taps) +
    PRICE.gain * bitsOf([gainOf(low, 0)]) +
    PRICE.inversion * Number(gainOf(low, 0) < 0) +
    PRICE.displacement * Math.abs(centreOf(low)) +
    PRICE.drift * drift +
    PRICE.delay * sum(ahead)
  );
}

/** The ladder with up to four more steps, which multiply the low band and divide the high band by one number. */
function withLowGain(steps: readonly RealStep[], lowGain?: Precise): readonly RealStep[] {
  const factor = lowGain === undefined ? UNIT : over(lowGain, passGain(pairOfSteps(steps)[0], 0));
  if (isNoise(factor - UNIT)) return steps;
  // Begun on the last step's target, so that the first of them joins that step.
  const target = steps.at(-1)?.target ?? 1;
  const k = target === 1 ? factor : over(UNIT, factor);
  const scaling = [UNIT, k - UNIT, over(-UNIT, k), k - times(k, k)].map((tap, i): RealStep => ({
    target: (target + i) % 2 === 0 ? 0 : 1,
    taps: series(0, [tap]),
  }));
  return [...steps.slice(0, -1), ...merged([...steps.slice(-1), ...scaling])];
}

/** The best first, and each once. */
export function ranked(
  ladders: readonly (readonly RealStep[])[],
  { lowGain, mostSteps }: FactoringOptions,
): Factorisation[] {
  const keyOf = (steps: readonly RealStep[]): string =>
    steps.map(({ target, taps }) => [target, taps.low, ...taps.weights.map((w) => toNumber(w).toFixed(9))]).join(';');
  const distinct = new Map(ladders.map((steps) => [keyOf(steps), steps]));
  return [...distinct.values()]
    .map((steps) => withLowGain(steps, lowGain))
    .filter((steps) => steps.length <= mostSteps)
    .map((steps) => ({ steps, penalty: penaltyOf(steps) }))
    .sort((a, b) => a.penalty + tapCount(a.steps) - b.penalty - tapCount(b.steps));
}

export const isDyadic = ({ taps }: Pick<RealStep, 'taps'>, { tapBits }: FactoringOptions): boolean =>
  Array.from({ length: tapBits + 1 }, (_, shift) => shift).some((shift) =>
    taps.weights.every((weight) => absolute(wholeAt(weight, shift) ?? UNIT) >> BigInt(tapBits) === 0n),
  );

function walks(
  pair: FilterPair,
  factoringOptions: FactoringOptions,
  rules: Pick<Walk, 'admits' | 'negligible'>,
): RealStep[][] {
  const normalised = unimodular(pair, factoringOptions.lowGain ?? UNIT);
  return ([0, 1] as const).flatMap((band) => euclid(normalised, { band, width: BEAM_WIDTH, ...rules }));
}

/** Symmetric steps keep the filters symmetric whatever their taps, and at a mirrored edge too. */
function symmetricFirst(ladders: readonly RealStep[][]): readonly RealStep[][] {
  const symmetric = ladders.filter((steps) => steps.every(isSymmetricStep));
  return symmetric.length > 0 ? symmetric : ladders;
}

/** Those whose taps are all whole numbers over a power of two. */
export const exactFactorisations = (pair: FilterPair, factoringOptions: FactoringOptions): Factorisation[] =>
  ranked(
    symmetricFirst(walks(pair, factoringOptions, { admits: (taps) => isDyadic({ taps }, factoringOptions) })),
    factoringOptions,
  ).filter(({ steps }) => steps.every((step) => isDyadic(step, factoringOptions)));

/** `uncertainty` is how far the taps may be from those that were meant. */
export function realFactorisations(
  pair: FilterPair,
  factoringOptions: FactoringOptions,
  uncertainty = 0,
): Factorisation[] {
  const isFaithful = (steps: readonly RealStep[]): boolean => {
    const built = filtersOf(pairOfSteps(steps));
    const ideal = alignedTo(built, filtersOf(pair));
    return [0, 1].every((band) => responseError(built[band], ideal[band], band) < FAITHFUL * uncertainty + 1e-12);
  };
  const found = (admits?: Walk['admits']): RealStep[][] =>
    [...new Set(NEGLIGIBLE.map((multiple) => multiple * uncertainty))].flatMap((negligible) =>
      walks(pair, factoringOptions, { admits, negligible }).filter((steps) => negligible === 0 || isFaithful(steps)),
    );
  const symmetric = found((taps) => isSymmetricStep({ taps }));
  return ranked(symmetric.length > 0 ? symmetric : found(), factoringOptions);
}

/**
 * Those in which the first step's taps sum to −1 and those of every later step on the odd channel to 0. That can be
 * kept in any word length, and then no DC reaches the high band. The low band's gain is 1: it could only be another
 * power of two.
 */
export function dcBlockingFactorisations(pair: FilterPair, factoringOptions: FactoringOptions): Factorisation[] {
  const blocking = nearestPerfect(pair, true);
  const ladders = blocking && euclid(unimodular(blocking, UNIT), { band: 1, width: BEAM_WIDTH, blocksDc: true });
  return ranked(ladders ?? [], { ...factoringOptions, lowGain: undefined });
}
