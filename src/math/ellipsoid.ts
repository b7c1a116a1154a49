import { cholesky, dot, gram, solveFactored, solveLower, solveUpper, unitVector } from './dense.js';
import { valuesAt, type Discs } from './discs.js';

/** The points centre + Σ u[j] × axes[j] with |u| ≤ 1. */
export interface Ellipsoid {
  readonly centre: Float64Array;
  readonly axes: readonly Float64Array[];
}

const ROUNDS = 40;

/**
 * An ellipsoid that holds every point of the discs. For any weights that add up to 1, such a point keeps the weighted
 * sum of its squared distances, each over its radius, at or under 1; the rounds only choose weights that make it small.
 */
export function enclosingEllipsoid(discs: Discs): Ellipsoid {
  const { size, count, complexCount, radius } = discs;
  const parts = Array.from({ length: count + complexCount }, (_, row) => {
    const [disc, slopes, centres] =
      row < count ? [row, discs.slopeRe, discs.centreRe] : [row - count, discs.slopeIm, discs.centreIm];
    return {
      disc,
      slope: slopes.slice(disc * size, (disc + 1) * size).map((slope) => slope / radius[disc]),
      centre: centres[disc] / radius[disc],
    };
  });
  let weights = new Float64Array(count).fill(1 / count);
  for (let round = 1; ; round++) {
    const columns = new Float64Array(size * parts.length);
    const rightSide = new Float64Array(size);
    const normal = new Float64Array(size * size);
    parts.forEach(({ disc, slope, centre }, row) => {
      for (let k = 0; k < size; k++) {
        columns[k * parts.length + row] = Math.sqrt(weights[disc]) * slope[k];
        rightSide[k] -= weights[disc] * centre * slope[k];
      }
    });
    gram(columns, size, parts.length, normal);
    const factor = cholesky(normal, size);
    const centre = solveFactored(factor, size, rightSide);
    const { re, im } = valuesAt(discs, centre);
    const shares = re.map((value, i) => (value ** 2 + im[i] ** 2) / radius[i] ** 2);
    const room = Math.max(0, 1 - dot(weights, 0, shares, 0, count));
    if (round === ROUNDS || size === 0) {
      const axis = (j: number): Float64Array =>
        solveUpper(factor, size, unitVector(size, j)).map((value) => value * Math.sqrt(room));
      return { centre, axes: Array.from({ length: size }, (_, j) => axis(j)) };
    }
    for (const { disc, slope } of parts) {
      const whitened = solveLower(factor, size, slope.slice());
      shares[disc] += (room / size) * dot(whitened, 0, whitened, 0, size);
    }
    const total = dot(weights, 0, shares, 0, count);
    weights = weights.map((weight, i) => (weight * shares[i]) / total);
  }
}
