import type { Frame } from '../../ladder/image/bands.js';
import { pointsIn } from '../../ladder/image/lattices.js';
import type { ImageDesign } from '../../ladder/image/plan.js';
import type { Point } from '../../ladder/ladder.js';
import { analyseImage } from '../../model/image.js';

const MOST_SIDES = [512, 512, 16];

/** The bands of the frames' middle, small enough for a page. */
export function previewOf(design: ImageDesign, frames: readonly Frame[]): Frame[] {
  const whole = frames[0].size;
  const size = whole.map((side, axis) => Math.min(side, MOST_SIDES[axis]));
  const placeOf = (point: Point): number =>
    point.reduceRight((outer, at, axis) => outer * whole[axis] + at + ((whole[axis] - size[axis]) >> 1), 0);
  const places = pointsIn(size).map(placeOf);
  return frames.map(({ samples }) =>
    analyseImage(design, { size, samples: Float64Array.from(places, (place) => samples[place]) }),
  );
}
