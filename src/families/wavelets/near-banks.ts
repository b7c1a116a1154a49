// Filters that are often brought for a wavelet's and are none. Each is named, with a spec that asks for its response.
import { magnitudeAt } from '../../ladder/channels.js';
import type { Filter } from '../../ladder/pair.js';
import { toDb } from '../../ladder/response.js';
import { span, sum } from '../../math/integers.js';

const GRID = 2000;
/** A filter with no side lobe has its stopband where it has fallen by this much. */
const USUAL_STOPBAND_DB = 40;
const MAX_STOPBAND_DB = 120;
/** How far the powers of a QMF's two bands may be from adding up to one. */
const MAX_QMF_RIPPLE_DB = 1;

/** For each point of the grid from DC to Nyquist, relative to DC. */
const magnitudesOf = (filter: Filter): number[] =>
  span(0, GRID).map((i) => magnitudeAt(filter, i / GRID) / Math.abs(sum(filter.taps)));

/** The stopband starts where the response first falls to the height of its highest side lobe. */
function specFor(magnitudes: readonly number[]): string {
  const notch = magnitudes.findIndex((value, i) => i > GRID / 2 && value < (magnitudes[i + 1] ?? Infinity));
  const lobe = Math.max(...magnitudes.slice(notch));
  const stopbandDb = -toDb(lobe) > MAX_STOPBAND_DB ? USUAL_STOPBAND_DB : Math.max(1, Math.floor(-toDb(lobe)));
  const edge = magnitudes.findIndex((value, i) => i > GRID / 2 && -toDb(value) >= stopbandDb) / GRID;
  const passbandEdge = Math.max(0.01, Math.floor(100 * (1 - edge)) / 100);
  return `  response: { passbandEdge: ${passbandEdge}, stopbandDb: ${stopbandDb} }`;
}

/** Undefined if the low-pass filter is neither kind. `high` is the other filter, if one was given. */
export function describeNearBank(low: Filter, high?: Filter): string | undefined {
  const { taps } = low;
  const largest = Math.max(...taps.map(Math.abs));
  const isSmall = (value: number): boolean => Math.abs(value) < 2e-3 * largest;
  if (taps.length < 3 || !taps.every((tap, k) => isSmall(tap - taps[taps.length - 1 - k]))) return undefined;
  const magnitudes = magnitudesOf(low);
  const isMirror = (other: Filter): boolean => {
    const gain = magnitudeAt(other, 1);
    return magnitudes.every((value, i) => Math.abs(magnitudeAt(other, 1 - i / GRID) / gain - value) < 0.01);
  };
  if (high && !isMirror(high)) return undefined;
  const offer = `For a bank with this response that does reconstruct, give this spec:\n${specFor(magnitudes)}`;

  const centre = (taps.length - 1) / 2;
  if (Number.isInteger(centre)) {
    const isHalfBand = taps.every((tap, k) => k === centre || (k - centre) % 2 !== 0 || isSmall(tap));
    if (!isHalfBand || Math.abs(magnitudes[GRID / 2] - 0.5) > 0.05) return undefined;
    return `this is a half-band filter, which with its mirror image does not reconstruct. ${offer}`;
  }
  const powers = magnitudes.map((value, i) => value ** 2 + magnitudes[GRID - i] ** 2);
  const rippleDb = toDb(Math.max(...powers) / Math.min(...powers)) / 2;
  if (rippleDb > MAX_QMF_RIPPLE_DB) return undefined;
  const ripple = `with ${Number(rippleDb.toPrecision(2))} dB of ripple`;
  return `this is a QMF, as G.722's and Johnston's are, which only nearly reconstructs, ${ripple}. ${offer}`;
}
