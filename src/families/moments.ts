// The linear equations that keep zeros exact.
import { dot, orthonormalRest, unitVector } from '../math/dense.js';
import { span, sum } from '../math/integers.js';
import { freeCount, offsetsOf, type Coefficients, type Skeleton, type StepShape } from './skeleton.js';

/** Row m weighs each free tap by its offsets to the power m. */
export const momentRows = (shape: StepShape, count = shape.moments.count): number[][] =>
  span(0, count - 1).map((order) => offsetsOf(shape).map((offsets) => sum(offsets.map((offset) => offset ** order))));

const binomial = (n: number, k: number): number => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k);

/** The moment of one order of two filters in cascade, from theirs. */
const cascaded = (a: readonly number[], b: readonly number[], order: number): number =>
  sum(span(0, order).map((k) => binomial(order, k) * (a[k] ?? 0) * b[order - k]));

/** What each of a step's moment rows must add up to, given the steps before it. */
export function momentTargets({ steps }: Skeleton, coefficients: Coefficients, index: number): number[] {
  const { target, sign, moments } = steps[index];
  const orders = span(0, moments.count - 1);
  const { gain } = moments;
  if (gain !== 'cancel') return orders.map((order) => (order === 0 ? gain : 0));

  // The low band's zeros are at Nyquist, where every tap, being an odd number of samples away, changes sign.
  const alias = target === 0 ? -1 : 1;
  const channels = [0, 1].map(() => orders.map((order) => Number(order === 0)));
  steps.slice(0, index).forEach((step, i) => {
    const own = momentRows(step, moments.count).map((row) => sum(row.map((weight, k) => weight * coefficients[i][k])));
    for (const order of orders)
      channels[step.target][order] += alias * step.sign * cascaded(own, channels[1 - step.target], order);
  });
  const wanted: number[] = [];
  for (const order of orders) {
    const missing = -alias * sign * channels[target][order] - cascaded(wanted, channels[1 - target], order);
    wanted.push(missing / channels[1 - target][0]);
  }
  return wanted;
}

/** A step's taps split into the directions that its moments fix and those that they leave free, all orthonormal. */
export class TapSpace {
  readonly free: Float64Array[] = [];
  private readonly fixed: { order: number; row: Float64Array; direction: Float64Array }[] = [];

  constructor(shape: StepShape) {
    const size = freeCount(shape);
    const taken: Float64Array[] = [];
    momentRows(shape).forEach((weights, order) => {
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

  /** The move of the taps for a move along the free directions, which starts at `at` in `along`. */
  toTaps(along: Float64Array, at: number, size: number): Float64Array {
    const move = new Float64Array(size);
    this.free.forEach((direction, j) => {
      for (let k = 0; k < size; k++) move[k] += along[at + j] * direction[k];
    });
    return move;
  }
}
