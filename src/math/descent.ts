// Damped Newton steps on a sum of powers of residual norms. With a high power that is a minimax design.
import { cholesky, dot, gram, solveFactored } from './dense.js';

/** A run of residuals whose Euclidean norm is to be at most 1. */
export interface ResidualGroup {
  readonly start: number;
  readonly size: number;
  /** Its share of a sum of squares in which every kind of demand counts alike. */
  readonly share: number;
}

export interface Residuals {
  readonly groups: readonly ResidualGroup[];
  readonly at: (point: Float64Array) => Float64Array;
}

/** The sum over the groups, with s the square of the norm over `unit`, of s^(power/2) + floor * share * s. */
export interface Norm {
  readonly power: number;
  readonly unit: number;
  readonly floor: number;
}

/** The sum changes by about 2 gradient·δ + δ·hessian·δ. The hessian is a lower triangle. */
export interface QuadraticModel {
  readonly hessian: Float64Array;
  readonly gradient: Float64Array;
}

const NUDGE = 1e-7;
const NEGLIGIBLE = 1e-9;

/** Infinite if a residual is no number. */
export function worstOf({ groups }: Residuals, values: Float64Array): number {
  let most = 0;
  for (const { start, size } of groups) most = Math.max(most, dot(values, start, values, start, size));
  return Number.isNaN(most) ? Infinity : Math.sqrt(most);
}

function totalOf({ groups }: Residuals, values: Float64Array, { power, unit, floor }: Norm): number {
  let total = 0;
  for (const { start, size, share } of groups) {
    const square = dot(values, start, values, start, size) / unit ** 2;
    total += square ** (power / 2) + floor * share * square;
  }
  return total;
}

/** In the coordinates `free`, in that order. It costs one evaluation for each, and one more. */
export function modelAt(
  residuals: Residuals,
  point: Float64Array,
  free: readonly number[],
  norm: Norm,
): QuadraticModel {
  const values = residuals.at(point);
  const { power, unit, floor } = norm;
  const weighted = residuals.groups.flatMap(({ start, size, share }) => {
    const square = dot(values, start, values, start, size);
    const steep = (power / 2) * (square / unit ** 2) ** (power / 2 - 1);
    const weight = steep + floor * share;
    const radial = Math.sqrt(1 + ((power - 2) * steep) / weight);
    return weight > NEGLIGIBLE ? [{ start, size, square, scale: Math.sqrt(weight) / unit, radial }] : [];
  });
  const length = weighted.reduce((total, { size }) => total + size, 0);
  const slopes = new Float64Array(free.length * length);
  const gradient = new Float64Array(free.length);
  free.forEach((coordinate, j) => {
    const moved = residuals.at(point.with(coordinate, point[coordinate] + NUDGE));
    let at = j * length;
    for (const { start, size, square, scale, radial } of weighted) {
      for (let k = start; k < start + size; k++) moved[k] = (moved[k] - values[k]) / NUDGE;
      const along = dot(moved, start, values, start, size);
      const stretch = square > 0 ? ((radial - 1) * along) / square : 0;
      for (let k = start; k < start + size; k++) slopes[at++] = scale * (moved[k] + stretch * values[k]);
      gradient[j] += scale * scale * along;
    }
  });
  const hessian = new Float64Array(free.length ** 2);
  gram(slopes, free.length, length, hessian);
  return { hessian, gradient };
}

/** The Cholesky factor of the hessian, with this much added to its diagonal. */
export function dampedFactor({ hessian, gradient: { length } }: QuadraticModel, damping: number): Float64Array {
  const damped = hessian.slice();
  for (let j = 0; j < length; j++) damped[j * length + j] += damping;
  return cholesky(damped, length);
}

/** Levenberg and Marquardt's method. It ends early once a step gains less than a part in ten thousand. */
export function descend(residuals: Residuals, start: Float64Array, power: number, steps: number): Float64Array {
  const free = [...start.keys()];
  let point = start;
  let damping = 1e-2;
  for (let step = 0; step < steps && free.length > 0; step++) {
    const values = residuals.at(point);
    const norm = { power, unit: worstOf(residuals, values), floor: 0 };
    if (!(norm.unit > 0 && norm.unit < Infinity)) break;
    const before = totalOf(residuals, values, norm);
    const model = modelAt(residuals, point, free, norm);
    let after = Infinity;
    for (; !(after < before) && damping < 1e12; damping *= 5) {
      const change = solveFactored(dampedFactor(model, damping * before), free.length, model.gradient.slice());
      const next = point.map((value, j) => value - change[j]);
      after = totalOf(residuals, residuals.at(next), norm);
      if (after < before) point = next;
    }
    damping = Math.max(1e-9, damping / 25);
    if (!(after < before * (1 - 1e-4))) break;
  }
  return point;
}
