// Whether a design on a lattice of two cosets does what its spec asked.
import { modulo, span, sum } from '../../math/integers.js';
import type { Demands, Miss } from '../demands.js';
import type { Tap } from '../ladder.js';
import { orthogonalityDbOf } from '../orthogonality.js';
import { eachBand, fromDb, type Pair } from '../response.js';
import { plus } from './lattices.js';
import { firstLevelFilters, leakOf } from './moments.js';
import type { ImageDesign } from './plan.js';
import { diamondFigures } from './response.js';

const MOST_ZEROS = 8;

const alternated = (taps: readonly Tap[]): Tap[] =>
  taps.map(({ at, weight }) => ({ at, weight: sum(at) % 2 === 0 ? weight : -weight }));

/** The low band's at (π, π) and the high band's at DC, to this depth below the band's gain at the other place. */
export function latticeZeros(design: ImageDesign, depthDb: number): Pair {
  const filters = firstLevelFilters(design) ?? [];
  return eachBand((band) => {
    if (!filters[band]) return 0;
    const blocking = band === 0 ? alternated(filters[band]) : filters[band];
    const allowed = fromDb(-depthDb) * leakOf(alternated(blocking), 0);
    return span(0, MOST_ZEROS).findIndex((degree) => degree === MOST_ZEROS || leakOf(blocking, degree) > allowed);
  });
}

/** NaN if the filters cannot be found. */
export function latticeOrthogonalityDb(design: ImageDesign): number {
  const placed = firstLevelFilters(design)?.map((taps, band) =>
    taps.map(({ at, weight }) => ({
      weight,
      at: plus(
        at,
        at.map((_, axis) => Number(axis === 0)),
        band,
      ),
    })),
  );
  return placed?.length === 2 ? orthogonalityDbOf(placed, (point) => modulo(sum(point), 2)) : NaN;
}

export function latticeMisses(design: ImageDesign, demands: Demands | undefined = design.response): Miss[] {
  if (!demands) return [];
  const { zerosToleranceDb, orthogonalityDb: wanted } = demands;
  // Exact zeros are part of how the steps are made.
  const zeros = zerosToleranceDb === undefined ? undefined : latticeZeros(design, zerosToleranceDb);
  const figures = { ...diamondFigures(design, demands), zeros };
  const misses = (['stopbandDb', 'passbandRippleDb', 'zeros'] as const).flatMap((key) =>
    ([0, 1] as const).flatMap((band): Miss[] => {
      const [wanted, reached] = [demands[key]?.[band], figures[key]?.[band]];
      if (wanted === undefined || reached === undefined) return [];
      return (key === 'passbandRippleDb' ? reached <= wanted : reached >= wanted)
        ? []
        : [{ key, band, wanted, reached }];
    }),
  );
  if (wanted === undefined) return misses;
  const reached = latticeOrthogonalityDb(design);
  return reached >= wanted ? misses : [...misses, { key: 'orthogonalityDb', wanted, reached }];
}
