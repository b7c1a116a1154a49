// What several kinds of spec demand, as residuals. Their grids are coarse; a design is measured again before it counts.
import type { Responder } from '../../families/circuits/circuit.js';
import { plus } from '../../ladder/image/lattices.js';
import { monomialAt, monomialsOf } from '../../ladder/image/moments.js';
import type { Point } from '../../ladder/ladder.js';
import { crosstalkOf } from '../../ladder/orthogonality.js';
import { fromDb } from '../../ladder/response.js';
import { dot } from '../../math/dense.js';
import { modulo, span, sum } from '../../math/integers.js';
import type { Demand } from './residuals.js';

export const DENSITY = { stopband: 8, passband: 3 };
/** A figure in dB that is this far short of its demand has a residual of 2. */
const STEEPNESS_DB = 0.5;

export const dotProduct = (a: Float64Array, b: Float64Array): number => dot(a, 0, b, 0, a.length);
export const violation = (decibels: number): number => Math.max(0, 1 + decibels / STEEPNESS_DB);

/** +1 for every tap at DC; at Nyquist, or (π, π), they alternate. */
export const signsAt = (support: readonly Point[], isNyquist: boolean): Float64Array =>
  Float64Array.from(support, (at) => (isNyquist && sum(at) % 2 !== 0 ? -1 : 1));

export function orthogonality({ origins, supports }: Responder, depthDb?: number): Demand[] {
  if (depthDb === undefined) return [];
  const placed = supports.map((support, band) => support.map((at) => plus(at, origins[band])));
  const { size, write } = crosstalkOf(placed, (point) => modulo(sum(point), origins.length));
  const scale = fromDb(depthDb);
  const work = (3 * placed.flat().length ** 2) / origins.length;
  const scaledWrite: Demand['write'] = ({ analysis }, out) => {
    write(analysis, out);
    for (let k = 0; k < out.length; k++) out[k] *= scale;
  };
  return [{ groups: origins.length, size, work, write: scaledWrite }];
}

/** The first `count` moments of a band, at DC or at Nyquist, are `depthDb` below what `gainIn` gives. */
export function moments(
  support: readonly Point[],
  band: number,
  count: number,
  depthDb: number,
  gainIn: (taps: Float64Array) => number,
): Demand {
  const signs = signsAt(support, band === 0);
  const rows = span(0, count - 1)
    .flatMap((degree) => monomialsOf(degree, support[0].length))
    .map((powers) => signs.map((sign, k) => sign * monomialAt(powers, support[k]) * fromDb(depthDb)));
  const write: Demand['write'] = ({ analysis }, out) => {
    const gain = gainIn(analysis[band]);
    rows.forEach((row, i) => (out[i] = dotProduct(row, analysis[band]) / gain));
  };
  return { groups: rows.length, size: 1, work: rows.length * support.length, write };
}
