// What becomes of a bank's low-pass filters when the bank is iterated.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { span, sum } from '../math/integers.js';
import { alternated, isNoise, total, UNIT, withSum, type Series } from '../math/precise.js';
import { autocorrelation } from './coding-gain.js';
import { zerosWithin } from './loss.js';
import { exactZeros, filterOf, type FilterPair } from './pair.js';

/** Quantising leaves a zero inexact. One this deep serves as well over the few levels that are ever built. */
const NEAR_ZERO_DB = 40;

/** The largest eigenvalue of the transition operator, which maps autocorrelations from one level to the next. */
function transitionRadius(filter: Series): number {
  const lags = autocorrelation(filterOf(filter).taps);
  const at = (lag: number): number => lags[Math.abs(lag)] ?? 0;
  const indices = span(0, lags.length - 1);
  // Folded, since an autocorrelation is even.
  const rows = indices.map((i) => indices.map((j) => 2 * sum([...new Set([j, -j])].map((k) => at(2 * i - k)))));
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(rows));
  return Math.max(...realEigenvalues.map((re, k) => Math.hypot(re, imaginaryEigenvalues[k])));
}

/**
 * The Sobolev exponent of a low-pass filter's scaling function; above 0 the iterated filter keeps a finite energy.
 * Undefined if the filter blocks DC.
 */
export function sobolevExponent(lowpass: Series, knownZeros = 0): number | undefined {
  const nearZeros = Math.min(1, zerosWithin(lowpass, 0, NEAR_ZERO_DB));
  const { zeros, rest } = exactZeros(lowpass, 0, Math.max(knownZeros, nearZeros));
  return isNoise(total(rest.weights)) ? undefined : zeros - Math.log2(transitionRadius(withSum(rest, UNIT))) / 2;
}

/** Of analysis and of synthesis, whose low-pass filter is the high band's mirrored in frequency. */
export const smoothnessOf = ([low, high]: FilterPair, knownZeros: readonly number[] = []): (number | undefined)[] =>
  [low, alternated(high)].map((lowpass, band) => sobolevExponent(lowpass, knownZeros[band]));

/** Why the bank is unsafe to iterate, if it is. */
export function iterationWarning(pair: FilterPair): string | undefined {
  const rough = smoothnessOf(pair).flatMap((exponent, side) =>
    exponent === undefined || exponent < 1e-9 ? [['analysis', 'synthesis'][side]] : [],
  );
  if (rough.length === 0) return undefined;
  return `the bank is unsafe to iterate: in ${rough.join(' and ')}, the low-pass filter's energy grows with every level`;
}
