// What a ladder keeps of its wavelet, and what it loses.
import { bandFilters } from '../ladder/bands.js';
import { codingGainDb } from '../ladder/coding-gain.js';
import { looksMirrored } from '../ladder/impulses.js';
import type { Ladder } from '../ladder/ladder.js';
import { exceeded, lossOf, orthogonalityError, pairOf } from '../ladder/loss.js';
import { filtersOf, gainOf, type Filters } from '../ladder/pair.js';
import { depthOf, isLinearPhase, type Pair } from '../ladder/response.js';
import type { Origin } from '../ladder/tolerance.js';
import { indented, table } from './table.js';

/** A pair given to a few digits counts as orthogonal too. */
const NEARLY = 1e-6;

const depth = (decibels: number): string => (decibels === Infinity ? 'none' : `${(-decibels).toFixed(1)} dB`);
const limit = (pair: Pair, sign = ''): string => [...new Set(pair)].map((value) => `${sign}${value}`).join(', ');

export const isOrthogonal = (filters: Filters): boolean => filters.every((one) => orthogonalityError(one) < NEARLY);

export const plainText = (text: string): string => text.replace(/\p{Cc}/gu, '?');

export function waveletSummary(ladder: Ladder, origin: Origin): string[] {
  const { ideal, tolerance, scaling } = origin;
  const loss = lossOf(ladder, origin);
  const built = filtersOf(pairOf(ladder));
  const isExact = loss.responseErrorDb.every((decibels) => decibels === Infinity);
  const gains = ['band gain', ...built.map((filter, band) => gainOf(filter, band).toFixed(6))];
  const heading = ['', 'low band', 'high band'];
  const name = plainText(origin.name);
  if (isExact) {
    const rows = [heading, gains, ['coding gain', `${loss.codingGainDb.toFixed(3)} dB`]];
    return [`Wavelet ${name}: exact, so nothing is lost`, ...indented(table(rows))];
  }
  const change = `${Math.abs(loss.codingGainLossDb).toFixed(4)} dB ${loss.codingGainLossDb > 0 ? 'lost' : 'won'}`;
  const rows = [
    [...heading, tolerance ? 'tolerance' : ''],
    [...gains, scaling === 'steps' ? `${Number(gainOf(ideal[0], 0).toFixed(6))} in the low band` : ''],
    [
      'response error',
      ...loss.responseErrorDb.map(depth),
      tolerance && `at most ${limit(tolerance.responseErrorDb, '-')} dB`,
    ],
    [
      'zeros kept',
      ...loss.zeros.map((kept, band) => `${Math.min(kept, origin.zeros[band])} of ${origin.zeros[band]}`),
      tolerance && `at least ${limit(tolerance.zeros)}, to -${tolerance.zerosToleranceDb} dB`,
    ],
    ['leak at first zero', ...loss.firstZeroDb.map(depth), tolerance?.exactDc ? 'none in the high band' : ''],
    [
      'coding gain',
      `${loss.codingGainDb.toFixed(3)} dB`,
      change,
      tolerance && `at most ${tolerance.codingGainLossDb} dB lost of ${codingGainDb(ideal).toFixed(3)}`,
    ],
    ...(isOrthogonal(ideal)
      ? [['orthogonality error', ...built.map((one) => depth(depthOf(orthogonalityError(one))))]]
      : []),
    ...(ideal.every(looksMirrored)
      ? [['symmetry', ...bandFilters(ladder).map((one) => (isLinearPhase(one) ? 'kept' : 'lost'))]]
      : []),
  ];
  const violations = tolerance
    ? exceeded(loss, tolerance).map((key) => `MISSED: tolerance.${key}`)
    : [`MISSED: the taps are not those of ${name}`];
  return [
    `Wavelet ${name}: ${origin.approximation ? 'an FIR approximation of it, quantised' : 'quantised'}`,
    ...indented([...table(rows.map((row) => row.map((cell) => cell ?? ''))), ...violations]),
  ];
}
