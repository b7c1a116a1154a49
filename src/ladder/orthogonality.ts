// How far a bank is from orthogonal, on a line or on a lattice.
import { dot } from '../math/dense.js';
import { modulo, span } from '../math/integers.js';
import { determinantBits } from './composition.js';
import { analysisFilters } from './impulses.js';
import { phasesOf, type Ladder, type Point, type Tap } from './ladder.js';
import { depthOf } from './response.js';

/** What a spec's paraunitary bank is held to if it says nothing. */
export const USUAL_ORTHOGONALITY_DB = 40;

/** The power of √2 nearest to a filter's norm. An integer butterfly leaves such gains, which a quantiser absorbs. */
const nominalGain = (taps: Float64Array): number =>
  2 ** (Math.round(Math.log2(dot(taps, 0, taps, 0, taps.length))) / 2);

export interface Crosstalk {
  /** Entries for each band. */
  readonly size: number;
  /** Each band's inner products with every shift of every band, at nominal gains, less 1 for that with itself. */
  readonly write: (taps: readonly Float64Array[], out: Float64Array) => void;
}

/** For filters on these input samples. `cosetOf` is equal for two points that a shift of the bank takes to each other. */
export function crosstalkOf(supports: readonly (readonly Point[])[], cosetOf: (point: Point) => number): Crosstalk {
  const byCoset = new Map<number, { band: number; k: number; point: Point }[]>();
  supports.forEach((points, band) =>
    points.forEach((point, k) => {
      const coset = byCoset.get(cosetOf(point)) ?? [];
      byCoset.set(cosetOf(point), coset);
      coset.push({ band, k, point });
    }),
  );
  const rows = supports.map((points, band) => {
    const entries = new Map([[[band, ...points[0].map(() => 0)].join(), 0]]);
    const products = points.flatMap((point, k) =>
      (byCoset.get(cosetOf(point)) ?? []).flatMap((other) => {
        const key = [other.band, ...point.map((value, axis) => value - other.point[axis])].join();
        if (!entries.has(key)) entries.set(key, entries.size);
        return [entries.get(key) as number, k, other.band, other.k];
      }),
    );
    return { size: entries.size, products: Int32Array.from(products) };
  });
  const size = Math.max(...rows.map((row) => row.size));
  const write: Crosstalk['write'] = (taps, out) => {
    const scales = Float64Array.from(taps, (own) => 1 / nominalGain(own));
    out.fill(0);
    rows.forEach(({ products: at }, band) => {
      const own = taps[band];
      const start = band * size;
      for (let i = 0; i < at.length; i += 4)
        out[start + at[i]] += own[at[i + 1]] * taps[at[i + 2]][at[i + 3]] * scales[band] * scales[at[i + 2]];
      out[start] -= 1;
    });
  };
  return { size, write };
}

/** The depth of the root of the sum of the squares of the worst band's crosstalk. Taps lie at their input samples. */
export function orthogonalityDbOf(filters: readonly (readonly Tap[])[], cosetOf: (point: Point) => number): number {
  const { size, write } = crosstalkOf(
    filters.map((taps) => taps.map(({ at }) => at)),
    cosetOf,
  );
  const out = new Float64Array(size * filters.length);
  write(
    filters.map((taps) => Float64Array.from(taps, ({ weight }) => weight)),
    out,
  );
  const squares = span(0, filters.length - 1).map((band) => dot(out, band * size, out, band * size, size));
  return depthOf(Math.sqrt(Math.max(...squares)));
}

/** Pairs of taps to multiply, beyond which the figure would take too long and too much memory. */
const MAX_PRODUCTS = 2 ** 22;

/** NaN for filters too long to measure. */
export function orthogonalityDb(ladder: Ladder): number {
  const { channels } = ladder;
  const phases = phasesOf(ladder);
  const unit = 2 ** (determinantBits(ladder) / 2);
  const filters = analysisFilters(ladder).map(({ first, taps }, band) =>
    taps.map((tap, k) => ({ at: [phases[band] + first + k], weight: tap / unit })),
  );
  if (filters.flat().length ** 2 / channels > MAX_PRODUCTS) return NaN;
  return orthogonalityDbOf(filters, ([place]) => modulo(place, channels));
}
