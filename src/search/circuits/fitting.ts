// The real-valued design of a circuit or a recipe, and how many stages it takes.
import { setImmediate } from 'node:timers/promises';
import { descend, worstOf } from '../../math/descent.js';
import { gaussian, type Random } from '../../math/random.js';
import type { CircuitResiduals } from './residuals.js';

export interface CircuitFit {
  readonly numbers: Float64Array;
  /** The largest residual: below 1 the demands are met. */
  readonly worst: number;
}

/** Quantising needs some room. */
export const ROOM = 0.985;
/** With this much room, one more stage costs more than its shorter constants save. */
const AMPLE = 0.3;
const MAX_SPARE_STAGES = 2;
/** A least-squares design that misses by more than this is not worth a minimax one. */
const PROMISING = 4;

/** Sizes without a better design after which the growth gives up. */
const PATIENCE = 4;

export const fitAt = (residualModel: CircuitResiduals, numbers: Float64Array): CircuitFit => ({
  numbers,
  worst: worstOf(residualModel, residualModel.at(numbers)),
});

/** The steps that a descent may take, fewer where they are costly. */
const stepsFor = (residualModel: CircuitResiduals, { length }: Float64Array): number =>
  Math.max(4, Math.min(60, Math.round(4e8 / (residualModel.work * (1 + length)))));

export const leastSquares = (residualModel: CircuitResiduals, start: Float64Array): CircuitFit =>
  fitAt(residualModel, descend(residualModel, start, 2, stepsFor(residualModel, start)));

export function minimax(residualModel: CircuitResiduals, start: CircuitFit): CircuitFit {
  let best = start;
  for (const power of [6, 20, 60]) {
    const next = fitAt(
      residualModel,
      descend(residualModel, best.numbers, power, stepsFor(residualModel, best.numbers)),
    );
    if (next.worst < best.worst) best = next;
  }
  return best;
}

const byWorst = (a: CircuitFit, b: CircuitFit): number => Math.min(1e300, a.worst) - Math.min(1e300, b.worst);

export interface CircuitGrowth<T extends CircuitFit = CircuitFit> {
  /** The fewest numbers, and the most. */
  readonly sizes: readonly [number, number];
  /** The one size that is wanted. The smaller ones still lead up to it. */
  readonly pinned?: number;
  readonly residualModel: (size: number) => CircuitResiduals;
  /** Where to start from, given the best designs of one number fewer. */
  readonly starts: (size: number, shorter: readonly Float64Array[]) => Float64Array[];
  /** Refines each design that is kept. */
  readonly polish: (size: number, fit: CircuitFit) => T;
  /** Designs of each size that are kept. */
  readonly beam: number;
}

export interface GrownCircuits<T> {
  /** Of the first size that meets the demands, and of the next few. */
  readonly fits: readonly T[];
  /** The best of all, whether it meets them or not. */
  readonly nearest?: T;
}

export async function growCircuit<T extends CircuitFit>(
  { sizes, residualModel: residualModelFor, starts, beam, pinned, polish }: CircuitGrowth<T>,
  signal?: AbortSignal,
): Promise<GrownCircuits<T>> {
  const fits: T[] = [];
  let shorter: CircuitFit[] = [];
  let nearest: T | undefined = undefined;
  let spare: number = 0;
  let stalled: number = 0;
  for (let size = sizes[0]; size <= sizes[1] && spare <= MAX_SPARE_STAGES && stalled < PATIENCE; size++) {
    const residualModel = residualModelFor(size);
    const tried = new Array<CircuitFit>();
    for (const start of starts(
      size,
      shorter.map(({ numbers }) => numbers),
    )) {
      tried.push(leastSquares(residualModel, start));
      await setImmediate();
      signal?.throwIfAborted();
    }
    shorter = tried
      .sort(byWorst)
      .filter(({ worst }, i) => i === 0 || worst > 1.001 * tried[i - 1].worst)
      .slice(0, beam);
    if (pinned !== undefined && size !== pinned) continue;
    const polished = shorter
      .map((fit) => polish(size, fit.worst < PROMISING || size === sizes[1] ? minimax(residualModel, fit) : fit))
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
