// Fits a model's figures to measurements.
import { sum } from '../../src/math/integers.js';

/** How much it counts to leave a figure's nominal value. It keeps figures that the corpus hardly shows from drifting. */
const STIFFNESS = 0.02;

const SMALLEST_STEP = 0.002;

/** `errors` gives the logarithm of each prediction over its measurement. No figure becomes negative. */
export function fitted<Key extends string>(
  nominal: Readonly<Record<Key, number>>,
  errors: (figures: Record<Key, number>) => number[],
): Record<Key, number> {
  const keys = (Object.keys(nominal) as Key[]).filter((key) => nominal[key] > 0);
  const loss = (figures: Record<Key, number>): number =>
    sum(errors(figures).map((error) => error ** 2)) +
    STIFFNESS * sum(keys.map((key) => Math.log(figures[key] / nominal[key]) ** 2));
  let best: Record<Key, number> = { ...nominal };
  let least = loss(best);
  // Coordinate descent, since a critical path is a maximum and has no gradient.
  for (let step = 0.3; step > SMALLEST_STEP;) {
    const before = least;
    for (const key of keys) {
      for (const factor of [1 + step, 1 / (1 + step)]) {
        const tried = { ...best, [key]: best[key] * factor };
        const own = loss(tried);
        if (own >= least) continue;
        best = tried;
        least = own;
      }
    }
    if (least > 0.999 * before) step /= 2;
  }
  for (const key of keys) best[key] = Number(best[key].toPrecision(3));
  return best;
}
