// How much of each polynomial the first level's details let through.
import { span, sum } from '../../math/integers.js';
import { placedAnalysis } from './adjoint.js';
import { imageBands } from './bands.js';
import { footprintOf } from './extremes.js';
import { plus, pointsIn } from './lattices.js';
import type { ImageDesign } from './plan.js';
import { firstLevel } from './response.js';

/** What is left of doubles that cancel. */
const NOISE = 1e-13;

/** For each degree up to `most`, the largest detail that a monomial of that degree leaves at its own origin. */
export function momentLeaks(design: ImageDesign, most: number): number[] {
  const octave = { ...firstLevel(design), preShift: 0 };
  const room = { boundary: design.hardware.boundary, largest: octave.period.map(() => Infinity) };
  const details = imageBands([octave])
    .slice(1)
    .map(({ phases: [phase] }) => {
      const { size, centre, samples } = footprintOf(placedAnalysis([octave]), phase, room);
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
