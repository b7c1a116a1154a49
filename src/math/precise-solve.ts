// Linear and non-linear equations in precise numbers.
import { absolute } from './integers.js';
import { inner, over, times, toNumber, UNIT, type Precise } from './precise.js';

type Vector = readonly Precise[];

/** Gaussian elimination. Rows beyond the unknowns' count must follow from the others. Undefined if it is singular. */
export function solveLinear(matrix: readonly Vector[], right: Vector): Precise[] | undefined {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  const size = matrix[0].length;
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < rows.length; i++) if (absolute(rows[i][k]) > absolute(rows[best][k])) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    if (rows[k][k] === 0n) return undefined;
    for (const row of rows.slice(k + 1)) {
      const factor = over(row[k], rows[k][k]);
      if (factor !== 0n) for (let j = k; j <= size; j++) row[j] -= times(factor, rows[k][j]);
    }
  }
  const solution = Array<Precise>(size).fill(0n);
  for (let k = size - 1; k >= 0; k--) solution[k] = over(rows[k][size] - inner(solution, rows[k]), rows[k][k]);
  return solution;
}

/** The vectors' products with each other. */
export function gramOf(vectors: readonly Vector[]): Precise[][] {
  const lower = vectors.map((a, i) => vectors.slice(0, i + 1).map((b) => inner(a, b)));
  return lower.map((row, i) => vectors.map((_, j) => (j <= i ? row[j] : lower[j][i])));
}

export const largest = (values: Vector): number => Math.max(0, ...values.map((value) => Math.abs(toNumber(value))));

/** What is left of an equation that counts as solved. */
const SOLVED = 2 ** -360;
const DIFFERENCE_BITS = 200n;
const MAX_ITERATIONS = 60;
/** Iterations in a row that may fail to halve the least residual so far. */
const PATIENCE = 8;
const DIVERGED = 1e12;

/** Gauss–Newton on consistent equations, at least as many as the unknowns. Undefined if it does not converge. */
export function solveSystem(residualsAt: (x: Vector) => Vector, start: Vector, enough = SOLVED): Vector | undefined {
  let x = start;
  let least = Infinity;
  let stalled = 0;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const residuals = residualsAt(x);
    const size = largest(residuals);
    if (size < enough) return x;
    [least, stalled] = size < least / 2 ? [size, 0] : [least, stalled + 1];
    if (size > DIVERGED || stalled > PATIENCE) return undefined;
    const slopes = x.map((value, k, all) =>
      residualsAt(all.with(k, value + (UNIT >> DIFFERENCE_BITS))).map((r, i) => (r - residuals[i]) << DIFFERENCE_BITS),
    );
    const step = solveLinear(
      gramOf(slopes),
      slopes.map((slope) => inner(slope, residuals)),
    );
    if (!step) return undefined;
    x = x.map((value, k) => value - step[k]);
  }
  return undefined;
}

/** The weights on these nodes that interpolate every polynomial of lower degree at `point`. */
export const lagrangeWeights = (nodes: readonly number[], point: Precise): Precise[] =>
  nodes.map((node) => {
    const others = nodes.filter((other) => other !== node);
    const above = others.reduce((soFar, other) => times(soFar, point - BigInt(other) * UNIT), UNIT);
    return above / others.reduce((soFar, other) => soFar * BigInt(node - other), 1n);
  });
