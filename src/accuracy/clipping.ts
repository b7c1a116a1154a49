// What saturation takes from a filter's output when its input is uniform white noise.
import { sum } from '../math/integers.js';

/** Of a uniform variable within ±1, at x: the logarithm of its moment-generating function, and two derivatives. */
function cumulants(x: number): { value: number; slope: number; curvature: number } {
  if (x < 1e-3) return { value: x ** 2 / 6, slope: x / 3, curvature: 1 / 3 };
  const decay = Math.exp(-2 * x);
  return {
    value: x + Math.log((1 - decay) / (2 * x)),
    slope: (1 + decay) / (1 - decay) - 1 / x,
    curvature: 1 / x ** 2 - (4 * decay) / (1 - decay) ** 2,
  };
}

/**
 * The mean square of the excess over ±limit, for a sum of uniform variables within these amplitudes. It is the saddlepoint
 * approximation, which unlike a Gaussian also holds where the limit is near the largest possible sum.
 */
export function clippedPower(amplitudes: readonly number[], limit: number): number {
  if (sum(amplitudes) <= limit) return 0;
  const total = (tilt: number, part: 'value' | 'slope' | 'curvature', power: number): number =>
    sum(amplitudes.map((amplitude) => amplitude ** power * cumulants(tilt * amplitude)[part]));
  let low = 1e-3 / sum(amplitudes);
  let high = 1e15 * low;
  while (high > 1.001 * low) {
    const middle = Math.sqrt(low * high);
    if (total(middle, 'slope', 1) < limit + 3 / middle) low = middle;
    else high = middle;
  }
  const spread = Math.sqrt(2 * Math.PI * (total(low, 'curvature', 2) + 3 / low ** 2));
  return (4 * Math.exp(total(low, 'value', 0) - low * limit)) / (low ** 3 * spread);
}
