import { cholesky, solveFactored } from '../math/dense.js';
import { span, sum } from '../math/integers.js';
import { freeCount, offsetsOf, type StepShape } from './skeleton.js';

/** A first guess for a step: in least squares, an interpolator with this gain over the frequencies up to `edge`. */
export function interpolator(shape: StepShape, gain: number, edge: number): number[] {
  const [offsets, size] = [offsetsOf(shape), freeCount(shape)];
  const overlap = (distance: number): number =>
    distance === 0 ? edge : Math.sin(Math.PI * edge * distance) / (Math.PI * distance);
  const normal = new Float64Array(size * size);
  for (const i of span(0, size - 1)) {
    for (const j of span(0, i))
      normal[i * size + j] = sum(offsets[i].flatMap((a) => offsets[j].map((b) => overlap(a - b))));
    // Without a little damping a long step would swing widely between the bands.
    normal[i * size + i] += 1e-4;
  }
  const wanted = Float64Array.from(offsets, (places) => gain * sum(places.map(overlap)));
  return [...solveFactored(cholesky(normal, size), size, wanted)];
}
