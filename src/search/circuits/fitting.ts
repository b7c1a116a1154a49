// The real-valued design of a circuit or a recipe, and how many stages it takes.
import { setImmediate } from 'node:timers/promises';
import { descend, worstOf } from '../../math/descent.js';
import { gaussian, type Random } from '../../math/random.js';
import type { Judge } from './judge.js';

export interface Fit {
  readonly numbers: Float64Array;
  /** The largest residual: below 1 the demands are met. */
  readonly worst: number;
}

/** Quantising needs some room. */
export const ROOM = 0.985;
/** With this much room, one more stage costs more than its shorter constants save. */
const AMPLE = 0.3;
const MOST_SPARE_STAGES = 2;
/** A least-squares design that misses by more than this is not worth a minimax one. */
const PROMISING = 4;

/** Sizes without a better design after which the growth gives up. */
const PATIENCE = 4;

export const fitAt = (judge: Judge, numbers: Float64Array): Fit => ({
  numbers,
  worst: worstOf(judge, judge.at(numbers)),
});

/** The steps that a descent may take, fewer where they are dear. */
const stepsFor = (judge: Judge, { length }: Float64Array): number =>
  Math.max(4, Math.min(60, Math.round(4e8 / (judge.work * (1 + length)))));

export const leastSquares = (judge: Judge, start: Float64Array): Fit =>
  fitAt(judge, descend(judge, start, 2, stepsFor(judge, start)));

export function minimax(judge: Judge, start: Fit): Fit {
  let best = start;
  for (const power of [6, 20, 60]) {
    const next = fitAt(judge, descend(judge, best.numbers, power, stepsFor(judge, best.numbers)));
    if (next.worst < best.worst) best = next;
  }
  return best;
}

const byWorst = (a: Fit, b: Fit): number => Math.min(1e300, a.worst) - Math.min(1e300, b.worst);

export interface Growth<T extends Fit = Fit> {
  /** The fewest numbers, and the most. */
  readonly sizes: readonly [number, number];
  /** The one size that is wanted. The smaller ones still lead up to it. */
  readonly pinned?: number;
  readonly judge: (size: number) => Judge;
  /** Where to start from, given the best designs of one number fewer. */
  readonly starts: (size: number, shorter: readonly Float64Array[]) => Float64Array[];
  /** Has the last word on each design that is kept. */
  readonly polish: (size: number, fit: Fit) => T;
  /** Designs of each size that are kept. */
  readonly beam: number;
}

export interface Grown<T> {
  /** Of the first size that meets the demands, and of the next few. */
  readonly fits: readonly T[];
  /** The best of all, whether it meets them or not. */
  readonly nearest?: T;
}

export async function grow<T extends Fit>(
  { sizes, judge: judgeFor, starts, beam, pinned, polish }: Growth<T>,
  signal?: AbortSignal,
): Promise<Grown<T>> {
  const fits: T[] = [];
  let [shorter, nearest, spare, stalled]: [Fit[], T | undefined, number, number] = [[], undefined, 0, 0];
  for (let size = sizes[0]; size <= sizes[1] && spare <= MOST_SPARE_STAGES && stalled < PATIENCE; size++) {
    const [judge, tried] = [judgeFor(size), new Array<Fit>()];
    for (const start of starts(
      size,
      shorter.map(({ numbers }) => numbers),
    )) {
      tried.push(leastSquares(judge, start));
      await setImmediate();
      signal?.throwIfAborted();
    }
    shorter = tried
      .sort(byWorst)
      .filter(({ worst }, i) => i === 0 || worst > 1.001 * tried[i - 1].worst)
      .slice(0, beam);
    if (pinned !== undefined && size !== pinned) continue;
    const polished = shorter
      .map((fit) => polish(size, fit.worst < PROMISING || size === sizes[1] ? minimax(judge, fit) : fit))
      .sort(byWorst);
    stalled = nearest && !(polished[0].worst < 0.98 * nearest.worst) ? stalled + 1 : 0;
    if (!nearest || polished[0].worst < nearest.worst) nearest = polished[0];
    fits.push(
      ...polished
        .filter(({ worst }, i) => worst < ROOM && (i === 0 || worst > 1.01 * polished[i - 1].worst))
        .slice(0, 2),
    );
    if (fits.length > 0) spare += nearest.worst < AMPLE ? Infinity : 1;
  }
  return { fits, nearest };
}

export const scattered = (numbers: Float64Array, spread: number, random: Random): Float64Array =>
  numbers.map((value) => value + spread * gaussian(random));
