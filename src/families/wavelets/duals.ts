// Symmetric wavelets whose synthesis filter has a formula, and whose analysis filter is solved for: the half-point
// coiflets (Wei, 1998) and the near-coiflets (Hatano).
import { span } from '../../math/integers.js';
import { add } from '../../math/laurent.js';
import { lagrangeWeights, solveLinear } from '../../math/precise-solve.js';
import {
  inner,
  over,
  seriesProduct,
  scaledSeries,
  series,
  toNumber,
  UNIT,
  weightAt,
  type Precise,
  type Series,
} from '../../math/precise.js';
import { binomialFilter, halfBandWeights, inY } from './daubechies.js';
import { fromLowpasses, type Wavelet } from './wavelet.js';

/** The bank whose analysis filter lies on `from` to `to`, is symmetric, and has so many zeros at Nyquist. */
function withDual(synthesis: Series, from: number, to: number, zeros: number): Wavelet {
  const places = span(from, to);
  const reach = Math.floor((to - synthesis.low) / 2);
  const equations: [weight: (place: number) => Precise, value: Precise][] = [];
  for (const m of span(0, reach)) equations.push([(n) => weightAt(synthesis, n - 2 * m), m === 0 ? UNIT / 2n : 0n]);
  for (const degree of span(0, zeros - 1)) {
    equations.push([(n) => BigInt(n) ** BigInt(degree) * (n % 2 === 0 ? UNIT : -UNIT), 0n]);
  }
  for (const k of places) equations.push([(n) => BigInt(Number(n === k) - Number(n === from + to - k)) * UNIT, 0n]);
  const dual = solveLinear(
    equations.map(([weight]) => places.map(weight)),
    equations.map(([, value]) => value),
  );
  if (!dual) throw new Error('the equations of a dual filter are singular');
  return fromLowpasses(series(from, dual), synthesis);
}

export function halfPointCoiflet(order: number, dualOrder: number): Wavelet {
  const places = span(1 - order, order);
  const phases = [0, 1].map((phase) =>
    lagrangeWeights(
      places.filter((_, k) => k % 2 === phase),
      UNIT / 2n,
    ),
  );
  const synthesis = series(
    1 - order,
    places.map((_, k) => phases[k % 2][k >> 1]),
  );
  return withDual(scaledSeries(synthesis, UNIT / 2n), 2 - order - dualOrder, order + dualOrder - 1, dualOrder);
}

/** Hatano's choices for the orders 1 and 2, where the nearest whole number is too coarse. The first is Burt's filter. */
const SHORT_WEIGHTS = [over(4n, 5n), over(16n, 5n)];

export function nearCoiflet(order: number): Wavelet {
  const flat = binomialFilter(2 * order);
  const base = seriesProduct(flat, inY(halfBandWeights(order)));
  const free = seriesProduct(flat, inY([...Array<Precise>(order).fill(0n), UNIT]));
  const dot = (a: Series, b: Series): number =>
    toNumber(
      inner(
        a.weights,
        a.weights.map((_, k) => weightAt(b, a.low + k)),
      ),
    );
  // The smaller weight at which the taps' energy is 1/2, as an orthogonal filter's is.
  const a = dot(free, free);
  const b = dot(free, base);
  const c = dot(base, base) - 0.5;
  const root = -c / (b + Math.sign(b) * Math.sqrt(b * b - a * c));
  const weight = SHORT_WEIGHTS[order - 1] ?? BigInt(Math.round(root)) * UNIT;
  return withDual(add(base, scaledSeries(free, weight)), 1 - 4 * order, 4 * order - 1, 2 * order);
}
