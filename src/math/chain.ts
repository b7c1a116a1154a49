import { dot } from './dense.js';

/** A Gaussian over some unknowns: the mean, and for each unknown its share in each independent unit variable. */
export interface Cloud {
  readonly mean: readonly number[];
  readonly rows: readonly Float64Array[];
}

/** A cloud whose unknowns are decided one at a time, each decision moving and narrowing the rest. */
export interface Chain {
  readonly mean: readonly number[];
  readonly order: readonly number[];
  /** By turn and unknown: its standard deviation as that turn begins; 0 once equations or earlier turns have fixed it. */
  readonly deviations: readonly Float64Array[];
  /** By turn and unknown: how far its mean moves for each unit by which that turn's unknown lies above its own. */
  readonly pulls: readonly Float64Array[];
}

/** What is left of a row after Gram-Schmidt counts as rounding error below this share of the widest row. */
const FIXED = 1e-9;

export const pointCloud = (mean: readonly number[]): Cloud => ({ mean, rows: mean.map(() => new Float64Array(0)) });

export function chainOf({ mean, rows: given }: Cloud, order: readonly number[]): Chain {
  const rows = given.map((row) => row.slice());
  const length = (row: Float64Array): number => Math.sqrt(dot(row, 0, row, 0, row.length));
  const least = FIXED * Math.max(...rows.map(length));
  const [deviations, pulls] = [[] as Float64Array[], [] as Float64Array[]];
  for (const current of order) {
    const widths = new Float64Array(rows.map(length)).map((width) => (width > least ? width : 0));
    const [pivot, pull] = [rows[current].slice(), new Float64Array(mean.length)];
    rows.forEach((row, k) => {
      if (widths[current] === 0 || widths[k] === 0) return;
      pull[k] = dot(row, 0, pivot, 0, row.length) / widths[current] ** 2;
      for (let j = 0; j < row.length; j++) row[j] -= pull[k] * pivot[j];
    });
    deviations.push(widths);
    pulls.push(pull);
  }
  return { mean, order, deviations: [...deviations, new Float64Array(mean.length)], pulls };
}
