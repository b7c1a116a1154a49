// One band's demands as convex constraints on a linear model of its response.
import type { Demands } from '../ladder/demands.js';
import { fromDb } from '../ladder/response.js';
import type { Disc } from '../math/discs.js';
import { span } from '../math/integers.js';
import type { BandGrid, Stretch } from './band-grid.js';

/** A band's limits as ratios to its gain. */
export interface Limits {
  readonly stop: number;
  readonly ripple: number;
  readonly overshoot: number;
}

export function limitsOf(demands: Demands, band: 0 | 1): Limits {
  const overshoot = fromDb(demands.overshootDb?.[band] ?? Infinity);
  const ripple = Math.min(overshoot, fromDb(demands.passbandRippleDb?.[band] ?? Infinity));
  return { stop: fromDb(-demands.stopbandDb[band]), ripple, overshoot };
}

/** A band's demands near one set of coefficients, as discs in the moves of some steps. */
export interface BandDiscs {
  readonly stop: Disc[];
  /** The width of spectrum that each stopband point stands for. */
  readonly stopWidths: number[];
  readonly ripple: Disc[];
  readonly overshoot: Disc[];
}

/** A band's response at one frequency, over its gain, as a function of the unknowns. */
export type Affine = Pick<Disc, 're' | 'im'>;

/** The last unknowns are the bands' passband levels, around which they ripple. */
export const LEVELS = 2;
/** A demand of exactly 0 dB still needs a disc with an inside. */
export const MIN_RADIUS = 1e-9;

export const pointsOf = ({ from, to }: Stretch): number[] => span(from, to - 1);

/** Its slope is written into `slope`. */
function logMagnitude({ re, im }: Affine, slope: Float64Array): Disc['re'] {
  const power = Math.max(1e-12, re.centre ** 2 + (im?.centre ?? 0) ** 2);
  for (let k = 0; k < slope.length; k++)
    slope[k] = (re.centre * re.slope[k] + (im ? im.centre * im.slope[k] : 0)) / power;
  return { centre: Math.log(power) / 2, slope };
}

/** `half` is the logarithm of the band's magnitude at half Nyquist, over its gain. */
export function bandDiscs(
  grid: BandGrid,
  response: readonly Affine[],
  limits: Limits,
): { discs: BandDiscs; half: Disc['re'] } {
  const size = response[0].re.slope.length;
  const store = new Float64Array((grid.pass.to + 2 * (grid.transition.to - grid.transition.from) + 1) * size);
  let used = 0;
  const newSlope = (): Float64Array => store.subarray(used, (used += size));
  const levels = pointsOf(grid.pass).map((point) => logMagnitude(response[point], newSlope()));

  // Every limit moves with the gain, which matters where it is a small fraction of a dB above it.
  const gainSlope = new Float64Array(size);
  for (const { slope } of levels) {
    for (let k = 0; k < size; k++) gainSlope[k] += slope[k] / levels.length;
    slope[size - LEVELS + grid.band] = -1;
  }
  const overGain = ({ centre, slope: own }: Disc['re']): Disc['re'] => {
    const slope = newSlope();
    for (let k = 0; k < size; k++) slope[k] = own[k] - centre * gainSlope[k];
    return { centre, slope };
  };
  const half = logMagnitude(response[grid.half], newSlope());
  for (let k = 0; k < size; k++) half.slope[k] -= gainSlope[k];

  const ripple = Math.max(MIN_RADIUS, Math.log(limits.ripple));
  const peakDisc = ({ re, im }: Affine): Disc => ({
    re: overGain(re),
    im: im && overGain(im),
    radius: limits.overshoot,
    give: Math.max(MIN_RADIUS, limits.overshoot - 1),
  });
  const stops = pointsOf(grid.stop);
  const frequency = (point: number): number =>
    grid.frequencies[Math.min(grid.stop.to - 1, Math.max(grid.stop.from, point))];
  const discs = {
    stop: stops.map((point) => ({
      re: response[point].re,
      im: response[point].im,
      radius: limits.stop,
      give: limits.stop,
    })),
    stopWidths: stops.map((point) => Math.abs(frequency(point + 1) - frequency(point - 1)) / 2),
    ripple: ripple < Infinity ? levels.map((re) => ({ re, im: undefined, radius: ripple, give: ripple })) : [],
    overshoot: limits.overshoot < Infinity ? pointsOf(grid.transition).map((point) => peakDisc(response[point])) : [],
  };
  return { discs, half };
}
