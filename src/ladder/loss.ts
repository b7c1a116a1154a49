// What a ladder has lost against the wavelet that it stands for.
import { span, sum } from '../math/integers.js';
import { curveExtremes } from '../math/peaks.js';
import { precise, series, toNumber, UNIT, type Series } from '../math/precise.js';
import { bandFilters } from './bands.js';
import { autocorrelation, codingGainDb } from './coding-gain.js';
import { determinantBits } from './composition.js';
import { analysisFilters, scaledFilter } from './impulses.js';
import { isRecursive, type Ladder } from './ladder.js';
import { orthogonalityDb } from './orthogonality.js';
import {
  bothBands,
  exactZeros,
  filtersOf,
  gainOf,
  pairOfSteps,
  passGain,
  realStepsOf,
  type Filter,
  type FilterPair,
  type Filters,
} from './pair.js';
import { depthOf, eachBand, fromDb, toDb, zerosOf, type Pair } from './response.js';
import type { Origin, Tolerance } from './tolerance.js';

/** Depths are in dB below the band's gain, and infinite where nothing is lost. */
export interface Loss {
  readonly responseErrorDb: Pair;
  readonly codingGainDb: number;
  readonly codingGainLossDb: number;
  readonly firstZeroDb: Pair;
  /** To the tolerance's depth; exact ones if there is no tolerance. */
  readonly zeros: Pair;
  /** Measured only where the tolerance bounds it. */
  readonly orthogonalityDb?: number;
}

const POINTS_A_TAP = 32;

/** The zeros at the band's alias frequency that hold to this depth. */
export function zerosWithin(filter: Series, band: number, depthDb: number): number {
  const allowed = fromDb(-depthDb) * Math.abs(toNumber(passGain(filter, band)));
  return zerosOf({ numerator: filter, denominator: { low: 0, weights: [UNIT] } }, band, allowed);
}

export function peakOf(taps: readonly number[]): number {
  const points = POINTS_A_TAP * taps.length;
  const magnitudes = Float64Array.from(span(0, points), (i) => {
    const cos = Math.cos((Math.PI * i) / points);
    const sin = Math.sin((Math.PI * i) / points);
    let re = 0;
    let im = 0;
    for (const tap of taps) {
      const turned = re * cos - im * sin + tap;
      im = re * sin + im * cos;
      re = turned;
    }
    return Math.sqrt(re * re + im * im);
  });
  return curveExtremes(magnitudes).most;
}

/** The largest difference in complex response, each filter being divided by its gain; by the ideal's, if `isScaled`. */
export function responseError(built: Filter, ideal: Filter, band: number, isScaled = false): number {
  const own = gainOf(built, band);
  const wanted = gainOf(ideal, band);
  const divisor = isScaled ? Math.abs(wanted) * (band === 0 ? Math.sign(wanted) : Math.sign(own)) : own;
  const at = ({ first, taps }: Filter, place: number): number => taps[place - first] ?? 0;
  const end = Math.max(built.first + built.taps.length, ideal.first + ideal.taps.length);
  const places = span(Math.min(built.first, ideal.first), end - 1);
  return peakOf(places.map((place) => at(built, place) / divisor - at(ideal, place) / wanted));
}

/** How far the filter's power at two mirrored frequencies is from summing to a constant, as a share of it. */
export function orthogonalityError({ taps }: Filter): number {
  const lags = autocorrelation(taps).filter((_, lag) => lag % 2 === 0);
  return peakOf([...lags.slice(1).reverse(), 0, ...lags.slice(1)]) / lags[0];
}

/** A two-channel bank's analysis filters, scaled so that its determinant has magnitude 1, as a ladder's has. */
export function unitFilters(ladder: Ladder): Filters {
  const filters = analysisFilters(ladder);
  return bothBands((band) => scaledFilter(filters[band], 2 ** (-determinantBits(ladder) / 2)));
}

/** Exact for a plain FIR ladder. For any other, its responses in doubles, until they have died away. */
export function pairOf(ladder: Ladder): FilterPair {
  if (!ladder.bands && !ladder.steps.some(isRecursive)) return pairOfSteps(realStepsOf(ladder));
  const filters = unitFilters(ladder);
  return bothBands((band) => series(filters[band].first, filters[band].taps.map(precise)));
}

export function lossOf(ladder: Ladder, { ideal, scaling, tolerance }: Origin): Loss {
  const pair = pairOf(ladder);
  const built = filtersOf(pair);
  const exact = eachBand((band) => exactZeros(pair[band], band).zeros);
  const leak = (band: number): number => toNumber(passGain(pair[band], 1 - band)) / gainOf(built[band], band);
  const isZero = (band: number): boolean => zerosOf(bandFilters(ladder)[band], band) > 0;
  return {
    responseErrorDb: eachBand((band) => depthOf(responseError(built[band], ideal[band], band, scaling === 'steps'))),
    codingGainDb: codingGainDb(built),
    codingGainLossDb: codingGainDb(ideal) - codingGainDb(built),
    firstZeroDb: eachBand((band) => (ladder.composition && isZero(band) ? Infinity : -toDb(Math.abs(leak(band))))),
    zeros: tolerance ? eachBand((band) => zerosWithin(pair[band], band, tolerance.zerosToleranceDb)) : exact,
    orthogonalityDb: tolerance?.orthogonalityDb === undefined ? undefined : orthogonalityDb(ladder),
  };
}

/** The keys of the tolerance that the loss exceeds. */
export function exceeded(loss: Loss, tolerance: Tolerance): (keyof Tolerance)[] {
  const reaches = (key: 'responseErrorDb' | 'zeros'): boolean =>
    sum(eachBand((band) => Number(loss[key][band] >= tolerance[key][band]))) === 2;
  const holds = {
    responseErrorDb: reaches('responseErrorDb'),
    codingGainLossDb: loss.codingGainLossDb <= tolerance.codingGainLossDb,
    zeros: reaches('zeros'),
    exactDc: !tolerance.exactDc || loss.firstZeroDb[1] === Infinity,
    orthogonalityDb: (loss.orthogonalityDb ?? 0) >= (tolerance.orthogonalityDb ?? 0),
  };
  return (Object.keys(holds) as (keyof typeof holds)[]).filter((key) => !holds[key]);
}
