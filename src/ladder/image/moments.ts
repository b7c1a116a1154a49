// How much of each polynomial the first level's details let through.
import { span, sum } from '../../math/integers.js';
import type { ImageDesign } from '../design.js';
import type { Point, Tap } from '../ladder.js';
import { placedAnalysis, reachOf } from './adjoint.js';
import { imageBands } from './bands.js';
import { footprintOf } from './extremes.js';
import { plus, pointsIn, volumeOf } from './lattices.js';
import { firstLevel } from './response.js';

/** What is left of doubles that cancel. */
const NOISE = 1e-13;

/** Of a detail's footprint, and of the monomials. */
const MAX_POINTS = 2 ** 19;

/** Each band's weights on the pixels around its own. Undefined if a step has feedback, or they are too many to follow. */
export function firstLevelFilters(design: ImageDesign): Tap[][] | undefined {
  const octave = { ...firstLevel(design), preShift: 0 };
  const passes = placedAnalysis([octave]);
  const sides = octave.period.map((_, axis) => 2 * reachOf(passes, axis) + 1);
  if (volumeOf(sides) > MAX_POINTS || passes.some(({ pass }) => pass.feedback?.length)) return undefined;
  const room = { boundary: design.hardware.boundary, largest: octave.period.map(() => Infinity) };
  return imageBands([octave]).map(({ phases: [phase] }) => {
    const { size, centre, samples } = footprintOf(passes, phase, room);
    return pointsIn(size).flatMap((point, i) =>
      samples[i] === 0 ? [] : [{ weight: samples[i], at: plus(point, centre, -1) }],
    );
  });
}

/** The exponents of each monomial of this degree. */
export const monomialsOf = (degree: number, dimensions: number): Point[] =>
  dimensions === 1
    ? [[degree]]
    : span(0, degree).flatMap((own) => monomialsOf(degree - own, dimensions - 1).map((rest) => [own, ...rest]));

export const monomialAt = (powers: Point, at: Point): number =>
  at.reduce((term, distance, axis) => term * distance ** powers[axis], 1);

/** The largest output that a monomial of this degree leaves at its own origin. */
export function leakOf(taps: readonly Tap[], degree: number): number {
  const moments = monomialsOf(degree, taps[0].at.length).map((powers) => {
    const terms = taps.map(({ weight, at }) => weight * monomialAt(powers, at));
    return Math.abs(sum(terms)) > NOISE * sum(terms.map(Math.abs)) ? Math.abs(sum(terms)) : 0;
  });
  return Math.max(...moments);
}

/** For each degree up to `most`, the largest leak of any detail; undefined where `firstLevelFilters` is. */
export function momentLeaks(design: ImageDesign, most: number): number[] | undefined {
  const details = (most + 1) ** design.image.dimensions > MAX_POINTS ? undefined : firstLevelFilters(design)?.slice(1);
  return details && span(0, most).map((degree) => Math.max(...details.map((taps) => leakOf(taps, degree))));
}
