// Whether a design on a lattice does what its spec asked.
import { span, sum } from '../../math/integers.js';
import type { Demands, Violation } from '../demands.js';
import type { ImageDesign } from '../design.js';
import type { Tap } from '../ladder.js';
import { orthogonalityDbOf } from '../orthogonality.js';
import { eachBand, fromDb, type Pair } from '../response.js';
import { USUAL_TOLERANCE, type Tolerance } from '../tolerance.js';
import { latticeOf, plus, pointsIn, type Lattice } from './lattices.js';
import { firstLevelFilters, leakOf } from './moments.js';
import { diamondFigures } from './response.js';

const MAX_ZEROS = 8;

const latticeIn = ({ image }: ImageDesign): Lattice => latticeOf(image.lattice ?? 'square', image.dimensions);

/** The taps on two cosets, with those of `other` negated. With two cosets in all, that moves DC to (π, π). */
const difference = (taps: readonly Tap[], { cosetOf }: Lattice, other: number): Tap[] =>
  taps.map(({ at, weight }) => ({ at, weight: cosetOf(at) === 0 ? weight : cosetOf(at) === other ? -weight : 0 }));

/**
 * The low band's zeros where DC aliases, which make its moments on all cosets equal, and the fewest that any detail has
 * at DC. They count to this depth below the band's gain.
 */
export function latticeZeros(design: ImageDesign, depthDb: number): Pair {
  const [low, ...details] = firstLevelFilters(design) ?? [];
  if (!low) return [0, 0];
  const lattice = latticeIn(design);
  const zerosIn = (blocking: readonly Tap[], gain: number): number =>
    span(0, MAX_ZEROS).findIndex(
      (degree) => degree === MAX_ZEROS || leakOf(blocking, degree) > fromDb(-depthDb) * Math.abs(gain),
    );
  const detailGain = (taps: readonly Tap[]): number =>
    sum(taps.map(({ at, weight }) => (lattice.cosetOf(at) === 0 ? weight : -weight)));
  const others = span(1, lattice.cosets - 1);
  return [
    Math.min(...others.map((coset) => zerosIn(difference(low, lattice, coset), leakOf(low, 0)))),
    Math.min(...details.map((taps) => zerosIn(taps, detailGain(taps)))),
  ];
}

export const measurableMasks = (design: ImageDesign): boolean => firstLevelFilters(design) !== undefined;

/** NaN if the filters cannot be found. */
export function latticeOrthogonalityDb(design: ImageDesign): number {
  const { cosetOf, period } = latticeIn(design);
  const origins = pointsIn(period);
  const placed = firstLevelFilters(design)?.map((taps, band) => {
    const [origin] = origins.filter((point) => cosetOf(point) === band);
    return taps.map(({ at, weight }) => ({ weight, at: plus(at, origin) }));
  });
  return placed ? orthogonalityDbOf(placed, cosetOf) : NaN;
}

/** What was reached of each demand of a wavelet's tolerance that its masks miss. */
export interface ToleranceViolations {
  readonly zeros?: { readonly wanted: Pair; readonly reached: Pair };
  readonly orthogonalityDb?: number;
}

/** Only what the spec states is demanded. A depth without a count is that of the first zeros. */
export function latticeToleranceViolations(design: ImageDesign, tolerance: Partial<Tolerance>): ToleranceViolations {
  const { zerosToleranceDb, orthogonalityDb } = tolerance;
  const wanted = tolerance.zeros ?? (zerosToleranceDb === undefined ? undefined : ([1, 1] as const));
  if ((!wanted && orthogonalityDb === undefined) || !measurableMasks(design)) return {};
  const zeros = latticeZeros(design, zerosToleranceDb ?? USUAL_TOLERANCE.zerosToleranceDb);
  const reached = eachBand((band) => Math.min(zeros[band], wanted?.[band] ?? 0));
  const reachedDb = orthogonalityDb === undefined ? Infinity : latticeOrthogonalityDb(design);
  return {
    zeros: wanted?.some((count, band) => reached[band] < count) ? { wanted, reached } : undefined,
    orthogonalityDb: reachedDb < (orthogonalityDb ?? 0) ? reachedDb : undefined,
  };
}

export function latticeViolations(design: ImageDesign, demands: Demands | undefined = design.response): Violation[] {
  if (!demands) return [];
  const { zerosToleranceDb, orthogonalityDb: wanted } = demands;
  // Exact zeros are part of how the steps are made.
  const zeros = zerosToleranceDb === undefined ? undefined : latticeZeros(design, zerosToleranceDb);
  const figures = { ...diamondFigures(design, demands), zeros };
  const violations = (['stopbandDb', 'passbandRippleDb', 'zeros'] as const).flatMap((key) =>
    ([0, 1] as const).flatMap((band): Violation[] => {
      const wanted = demands[key]?.[band];
      const reached = figures[key]?.[band];
      if (wanted === undefined || reached === undefined) return [];
      return (key === 'passbandRippleDb' ? reached <= wanted : reached >= wanted)
        ? []
        : [{ key, band, wanted, reached }];
    }),
  );
  if (wanted === undefined) return violations;
  const reached = latticeOrthogonalityDb(design);
  return reached >= wanted ? violations : [...violations, { key: 'orthogonalityDb', wanted, reached }];
}
