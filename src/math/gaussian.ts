import { dot } from './dense.js';

/** A Gaussian over some unknowns: the mean, and for each unknown its share in each independent unit variable. */
export interface Gaussian {
  readonly mean: readonly number[];
  readonly rows: readonly Float64Array[];
}

/** A Gaussian's covariance as L D Lᵀ, for unknowns that are decided one at a time: each decision moves and narrows the rest. */
export interface CholeskyFactor {
  readonly mean: readonly number[];
  readonly order: readonly number[];
  /** By turn and unknown: its standard deviation as that turn begins; 0 once equations or earlier turns have fixed it. */
  readonly deviations: readonly Float64Array[];
  /** By turn and unknown: how far its mean moves for each unit by which that turn's unknown lies above its own. */
  readonly columns: readonly Float64Array[];
}

/** What is left of a row after Gram-Schmidt counts as rounding error below this share of the widest row. */
const FIXED = 1e-9;

export const pointGaussian = (mean: readonly number[]): Gaussian => ({
  mean,
  rows: mean.map(() => new Float64Array(0)),
});

export function choleskyFactorOf({ mean, rows: given }: Gaussian, order: readonly number[]): CholeskyFactor {
  const rows = given.map((row) => row.slice());
  const length = (row: Float64Array): number => Math.sqrt(dot(row, 0, row, 0, row.length));
  const least = FIXED * Math.max(...rows.map(length));
  const deviations: Float64Array[] = [];
  const columns: Float64Array[] = [];
  for (const current of order) {
    const widths = new Float64Array(rows.map(length)).map((width) => (width > least ? width : 0));
    const pivot = rows[current].slice();
    const column = new Float64Array(mean.length);
    rows.forEach((row, k) => {
      if (widths[current] === 0 || widths[k] === 0) return;
      column[k] = dot(row, 0, pivot, 0, row.length) / widths[current] ** 2;
      for (let j = 0; j < row.length; j++) row[j] -= column[k] * pivot[j];
    });
    deviations.push(widths);
    columns.push(column);
  }
  return { mean, order, deviations: [...deviations, new Float64Array(mean.length)], columns };
}
