import { absolute } from '../math/integers.js';
import { ratio, type Laurent } from '../math/laurent.js';
import { bandFilters, type BandFilter } from './bands.js';
import { systemDelay, type Ladder } from './ladder.js';
import { bandCurve, extremesBetween } from './magnitude.js';

/** [low band, high band] */
export type Pair = readonly [number, number];

/** A two-channel ladder's figures without rounding, in dB relative to each band's own gain. */
export interface Response {
  readonly gain: Pair;
  readonly stopbandDb: Pair;
  readonly passbandRippleDb: Pair;
  readonly overshootDb: Pair;
  readonly balanceDb: number;
  readonly zeros: Pair;
  readonly delay: number;
  readonly linearPhase: boolean;
  /** Measured only where it is demanded. */
  readonly orthogonalityDb?: number;
}

/** Intervals in each of the passband, the transition and the stopband. */
const FINE_GRID = 8192;
const MAX_ZEROS = 64;

export const toDb = (magnitude: number): number => 20 * Math.log10(magnitude);
export const fromDb = (decibels: number): number => 10 ** (decibels / 20);
/** What a double can tell from nothing. */
const ROUNDING = 1e-12;
/** How far down an error is; infinitely, if it is none. */
export const depthOf = (error: number): number => (error < ROUNDING ? Infinity : -toDb(error));
export const eachBand = (value: (band: 0 | 1) => number): Pair => [value(0), value(1)];

/** The magnitude at a frequency given as a fraction of Nyquist. */
export function magnitudeOf({ numerator, denominator }: BandFilter): (frequency: number) => number {
  const unit = denominator.weights.reduce(
    (largest, weight) => (absolute(weight) > largest ? absolute(weight) : largest),
    0n,
  );
  const [above, beneath] = [numerator, denominator].map(({ weights }) => weights.map((weight) => ratio(weight, unit)));
  return (frequency) => {
    const cos = Math.cos(Math.PI * frequency);
    const sin = Math.sin(Math.PI * frequency);
    return hornerMagnitude(above, cos, sin) / hornerMagnitude(beneath, cos, sin);
  };
}

export function hornerMagnitude(weights: readonly number[], cos: number, sin: number): number {
  let re = 0;
  let im = 0;
  for (const weight of weights) {
    const turned = re * cos - im * sin + weight;
    im = re * sin + im * cos;
    re = turned;
  }
  return Math.sqrt(re * re + im * im);
}

/** How many derivatives of the response, from the 0th on, are at most `allowed` at the band's alias frequency. */
export function zerosOf({ numerator, denominator }: BandFilter, band: number, allowed = 0): number {
  const moment = ({ low, weights }: Laurent, order: number): bigint =>
    weights.reduce((total, weight, k) => {
      const power = low + k;
      return total + (band === 0 && power % 2 !== 0 ? -weight : weight) * BigInt(power) ** BigInt(order);
    }, 0n);
  const unit = moment(denominator, 0);
  const derivatives: number[] = [];
  for (let order = 0; order < MAX_ZEROS; order++) {
    if (allowed === 0 && moment(numerator, order) !== 0n) return order;
    // Leibniz's rule on numerator = response × denominator.
    let derivative = ratio(moment(numerator, order), unit);
    for (let k = 0, binomial = 1; k < order; binomial = (binomial * (order - k)) / (k + 1), k++) {
      derivative -= binomial * derivatives[k] * ratio(moment(denominator, order - k), unit);
    }
    if (Math.abs(derivative) > allowed) return order;
    derivatives.push(derivative);
  }
  return MAX_ZEROS;
}

const isMirrored = ({ weights }: Laurent): boolean =>
  [1n, -1n].some((sign) => weights.every((weight, k) => weight === sign * weights[weights.length - 1 - k]));

/** A stable denominator is symmetric only if it is constant, or runs both ways in time. */
export const isLinearPhase = ({ numerator, denominator }: BandFilter): boolean =>
  isMirrored(numerator) && isMirrored(denominator);

/** With edge e, the low band passes [0, e] and stops [1 − e, 1]; the high band does the reverse. */
export function measureResponse(
  ladder: Ladder,
  passbandEdge: Pair,
  zerosToleranceDb?: number,
  intervals = FINE_GRID,
): Response {
  const filters = bandFilters(ladder);
  const bands = passbandEdge.map((edge, band) => {
    const curve = bandCurve(ladder, band);
    const sides = [extremesBetween(curve, 0, edge, intervals), extremesBetween(curve, 1 - edge, 1, intervals)];
    const pass = sides[band];
    const stop = sides[1 - band];
    const peak = Math.max(pass.most, extremesBetween(curve, edge, 1 - edge, intervals).most);
    return { gain: Math.sqrt(pass.least * pass.most), pass: pass.most, stop: stop.most, peak, half: curve.at(0.5) };
  });
  const relative = (key: 'pass' | 'stop' | 'peak' | 'half', band: number): number =>
    toDb(bands[band][key] / bands[band].gain);
  const zeroDepth = zerosToleranceDb === undefined ? 0 : fromDb(-zerosToleranceDb);
  return {
    gain: eachBand((band) => bands[band].gain),
    stopbandDb: eachBand((band) => -relative('stop', band)),
    passbandRippleDb: eachBand((band) => relative('pass', band)),
    overshootDb: eachBand((band) => relative('peak', band)),
    balanceDb: Math.abs(relative('half', 0) - relative('half', 1)),
    zeros: eachBand((band) => zerosOf(filters[band], band, zeroDepth * bands[band].gain)),
    delay: systemDelay(ladder),
    linearPhase: filters.every(isLinearPhase),
  };
}
