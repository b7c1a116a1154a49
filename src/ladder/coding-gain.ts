// The coding gain of a two-channel bank iterated on its low band, for a first-order autoregressive source.
import type { Filters } from './pair.js';

export const CORRELATION = 0.95;
const CODING_LEVELS = 5;

/** From lag 0 up. */
export function autocorrelation(taps: readonly number[]): number[] {
  return taps.map((_, lag) => {
    let total = 0;
    for (let k = lag; k < taps.length; k++) total += taps[k] * taps[k - lag];
    return total;
  });
}

/** The correlation at one lag of a signal's after a filter, both given by their autocorrelations. */
function filtered(filter: readonly number[], signal: Float64Array, lag: number): number {
  let total = filter[0] * signal[lag];
  for (let m = 1; m < filter.length; m++) total += filter[m] * (signal[lag + m] + signal[Math.abs(lag - m)]);
  return total;
}

/** The sum over the bands of the rate times log10 of the variance, for a source of unit variance. */
function meanLogVariance(low: readonly number[], high: readonly number[], correlation: number): number {
  // Beyond the filter's length every level's autocorrelation decays geometrically, so that many lags say it all.
  const known = low.length + 1;
  const signal = new Float64Array(3 * Math.max(known, high.length)).fill(1, 0, 1);
  const next = new Float64Array(known);
  let total = 0;
  let decay = correlation;
  for (let level = 1; level <= CODING_LEVELS; level++, decay *= decay) {
    for (let lag = level === 1 ? 1 : known; lag < signal.length; lag++) signal[lag] = signal[lag - 1] * decay;
    total += Math.log10(filtered(high, signal, 0)) / 2 ** level;
    for (let lag = 0; lag < known; lag++) next[lag] = filtered(low, signal, 2 * lag);
    signal.set(next);
  }
  return total + Math.log10(signal[0]) / 2 ** CODING_LEVELS;
}

/** In dB, for a pair whose polyphase determinant has magnitude 1, as every ladder's has. */
export function codingGainDb(filters: Filters): number {
  const [low, high] = filters.map(({ taps }) => autocorrelation(taps));
  const mirrored = (lags: readonly number[]): number[] => lags.map((value, lag) => (lag % 2 === 0 ? value : -value));
  // Each synthesis filter is the other band's analysis filter mirrored in frequency, and its energy is what it passes
  // of white noise.
  return -10 * (meanLogVariance(low, high, CORRELATION) + meanLogVariance(mirrored(high), mirrored(low), 0));
}
