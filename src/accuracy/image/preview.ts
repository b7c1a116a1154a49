import type { ImageDesign } from '../../ladder/design.js';
import type { Frame } from '../../ladder/image/frame.js';
import { phaseOf, plus, pointsIn } from '../../ladder/image/lattices.js';
import { analyseImage } from '../../model/image/transform.js';

const MAX_SIDES = [512, 512, 16];

/** The bands of the frames' middle, small enough for a page. */
export function previewOf(design: ImageDesign, frames: readonly Frame[]): Frame[] {
  const whole = frames[0].size;
  const size = whole.map((side, axis) => Math.min(side, MAX_SIDES[axis]));
  const corner = whole.map((side, axis) => (side - size[axis]) >> 1);
  const places = pointsIn(size).map((point) => phaseOf(plus(point, corner), whole));
  return frames.map(({ samples }) =>
    analyseImage(design, { size, samples: Float64Array.from(places, (place) => samples[place]) }),
  );
}
