// Affine forms across the levels of a tree, where rates differ. They are kept in doubles, with a bound on their error.

/** How one noise symbol enters a signal: by `weights`, with `stride` samples of the faster of the two to one of the slower. */
export interface Share {
  readonly weights: Float64Array;
  readonly stride: number;
}

/** It covers far more operations in a row than a tree can have, each with an error of 2^−53. */
export const DOUBLES_ERROR = 2 ** -28;

/** Multiplications for one signal. Past them, as with loops that ring for long, the levels' own ranges are kept. */
export const MAX_SHARE_WORK = 1e7;

export const magnitude = (weights: Float64Array): number =>
  weights.reduce((total, weight) => total + Math.abs(weight), 0);
