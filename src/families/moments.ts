// The linear equations that keep zeros exact.
import { dot, orthonormalRest, unitVector } from '../math/dense.js';
import { span, sum } from '../math/integers.js';
import {
  freeCount,
  coefficientPlaces,
  type Coefficients,
  type Places,
  type LadderShape,
  type StepShape,
} from './ladder-shape.js';

const powerSum = (places: readonly number[], order: number): number => sum(places.map((place) => place ** order));

/** An equation for each order: that moment of the numerator is the gain times that of the denominator. */
export function momentEquations(shape: StepShape): { row: number[]; value: number }[] {
  const { free, fixed } = coefficientPlaces(shape);
  const { count, gain } = shape.moments;
  const excess = ({ above, below }: Places, order: number): number =>
    powerSum(above, order) - (gain === 'cancel' ? 0 : gain) * powerSum(below, order);
  return span(0, count - 1).map((order) => ({
    row: free.map((places) => excess(places, order)),
    value: -excess(fixed, order),
  }));
}

const binomial = (n: number, k: number): number => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k);

/** The moment of one order of two filters in cascade, from theirs. */
const cascaded = (a: readonly number[], b: readonly number[], order: number): number =>
  sum(span(0, order).map((k) => binomial(order, k) * (a[k] ?? 0) * b[order - k]));

/** The moments of the filter that, in cascade with `divisor`, has these. */
function divided(moments: readonly number[], divisor: readonly number[]): number[] {
  const quotient: number[] = [];
  moments.forEach((moment, order) => quotient.push((moment - cascaded(quotient, divisor, order)) / divisor[0]));
  return quotient;
}

function momentsOf(shape: StepShape, coefficients: readonly number[], side: keyof Places, count: number): number[] {
  const { free, fixed } = coefficientPlaces(shape);
  return span(0, count - 1).map(
    (order) =>
      powerSum(fixed[side], order) + sum(free.map((places, k) => coefficients[k] * powerSum(places[side], order))),
  );
}

/** What each of a step's moment rows must add up to, given the steps before it. */
export function momentTargets({ steps }: LadderShape, coefficients: Coefficients, index: number): number[] {
  const { target, sign, moments } = steps[index];
  if (moments.gain !== 'cancel') return momentEquations(steps[index]).map(({ value }) => value);

  // The low band's zeros are at Nyquist, where every tap, being an odd number of samples away, changes sign.
  const alias = target === 0 ? -1 : 1;
  const orders = span(0, moments.count - 1);
  const channels = [0, 1].map(() => orders.map((order) => Number(order === 0)));
  steps.slice(0, index).forEach((step, i) => {
    const side = (key: keyof Places): number[] => momentsOf(step, coefficients[i], key, moments.count);
    const own = divided(side('above'), side('below'));
    for (const order of orders)
      channels[step.target][order] += alias * step.sign * step.factor * cascaded(own, channels[1 - step.target], order);
  });
  return divided(
    channels[target].map((moment) => -alias * sign * moment),
    channels[1 - target],
  );
}

/** A step's taps split into the directions that its moments fix and those that they leave free, all orthonormal. */
export class TapSpace {
  readonly free: Float64Array[] = [];
  private readonly fixed: { order: number; row: Float64Array; direction: Float64Array }[] = [];

  constructor(private readonly shape: StepShape) {
    const size = freeCount(shape);
    const taken: Float64Array[] = [];
    momentEquations(shape).forEach(({ row: weights }, order) => {
      const row = Float64Array.from(weights);
      const direction = orthonormalRest(row, taken);
      if (!direction) return;
      taken.push(direction);
      this.fixed.push({ order, row, direction });
    });
    for (let axis = 0; taken.length < size && axis < size; axis++) {
      const direction = orthonormalRest(unitVector(size, axis), taken);
      if (direction) this.free.push(taken[taken.push(direction) - 1]);
    }
  }

  /** The nearest taps that have these moments. */
  project(taps: readonly number[], targets: readonly number[]): number[] {
    const moved = Float64Array.from(taps);
    for (const { order, row, direction } of [...this.fixed, ...this.fixed]) {
      const distance = (targets[order] - dot(row, 0, moved, 0, moved.length)) / dot(row, 0, direction, 0, moved.length);
      direction.forEach((weight, k) => (moved[k] += distance * weight));
    }
    return [...moved];
  }

  /** For each fixed moment that has slack, the move that spends it. */
  slackMoves(coefficients: readonly number[]): Float64Array[] {
    const { count, slack } = this.shape.moments;
    if (!slack) return [];
    const orders = span(0, count - 1);
    const below = momentsOf(this.shape, coefficients, 'below', count);
    return this.fixed.map((spent) => {
      const deviation = orders.map((order) => (order === spent.order ? slack : 0));
      const targets = orders.map((order) => cascaded(deviation, below, order));
      return Float64Array.from(this.project(Array<number>(coefficients.length).fill(0), targets));
    });
  }

  /** The move of the taps for a move along the free directions, which starts at `at` in `along`. */
  toTaps(along: Float64Array, at: number, size: number): Float64Array {
    const move = new Float64Array(size);
    this.free.forEach((direction, j) => {
      for (let k = 0; k < size; k++) move[k] += along[at + j] * direction[k];
    });
    return move;
  }
}
