// How much of each polynomial the first level's details let through.
import { span, sum } from '../../math/integers.js';
import { placedAnalysis, reachOf } from './adjoint.js';
import { imageBands } from './bands.js';
import { footprintOf } from './extremes.js';
import { plus, pointsIn, volumeOf } from './lattices.js';
import type { ImageDesign } from './plan.js';
import { firstLevel } from './response.js';

/** What is left of doubles that cancel. */
const NOISE = 1e-13;

/** Of a detail's footprint, and of the monomials. */
const MOST_POINTS = 2 ** 19;

/**
 * For each degree up to `most`, the largest detail that a monomial of that degree leaves at its own origin. Undefined if
 * a step has feedback, or they are too many to follow.
 */
export function momentLeaks(design: ImageDesign, most: number): number[] | undefined {
  const octave = { ...firstLevel(design), preShift: 0 };
  const passes = placedAnalysis([octave]);
  const sides = octave.period.map((_, axis) => Math.max(most, 2 * reachOf(passes, axis)) + 1);
  if (volumeOf(sides) > MOST_POINTS || passes.some(({ pass }) => pass.feedback?.length)) return undefined;
  const room = { boundary: design.hardware.boundary, largest: octave.period.map(() => Infinity) };
  const details = imageBands([octave])
    .slice(1)
    .map(({ phases: [phase] }) => {
      const { size, centre, samples } = footprintOf(passes, phase, room);
      return pointsIn(size).flatMap((point, i) =>
        samples[i] === 0 ? [] : [{ weight: samples[i], at: plus(point, centre, -1) }],
      );
    });
  const powers = pointsIn(octave.period.map(() => most + 1));
  return span(0, most).map((degree) => {
    const moments = details.flatMap((taps) =>
      powers
        .filter((power) => sum(power) === degree)
        .map((power) => {
          const terms = taps.map(({ weight, at }) =>
            at.reduce((term, distance, axis) => term * distance ** power[axis], weight),
          );
          return Math.abs(sum(terms)) > NOISE * sum(terms.map(Math.abs)) ? Math.abs(sum(terms)) : 0;
        }),
    );
    return Math.max(...moments);
  });
}
