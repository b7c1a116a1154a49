// What all coefficient formats come down to: labelled runs of numbers.
import { InputError } from '../../errors.js';
import type { RealStep } from '../../ladder/pair.js';
import type { GivenCoefficients } from '../../ladder/wavelet-spec.js';
import { scale } from '../../math/laurent.js';
import { series, toNumber, UNIT, type Precise } from '../../math/precise.js';
import { LIMITS } from '../sections.js';
import { isDenominator, isNumerator, isStep, type Label } from './labels.js';

export interface Row {
  readonly label?: Label;
  readonly first?: number;
  readonly taps: readonly Precise[];
}

export interface PlacedRow extends Row {
  readonly place: string;
  /** What the file calls it, label or not. */
  readonly name?: string;
}

type Note = (remark: string) => void;

/** Finding the nearest perfect pair takes time with the cube of this. */
const MAX_FILTER_TAPS = 128;

/** Left out, `first` centres the taps on the target. */
function stepOf({ label, first, taps }: Row): RealStep {
  const target = label === 'predict' ? 1 : 0;
  const weights = series(first ?? -Math.floor((taps.length - target) / 2), taps);
  return { target, taps: scale(weights, target === 1 ? -1n : 1n) };
}

function objection(row: Row, index: number, rows: readonly Row[]): string | undefined {
  const { label, first = 0, taps } = row;
  const most = isStep(label) ? LIMITS.taps : MAX_FILTER_TAPS;
  if (isStep(label) !== isStep(rows[0].label))
    return 'give filters or steps, not both; start each step with predict or update';
  if (taps.length === 0) return `${label ?? 'this filter'} has no taps`;
  if (taps.length > most) return `there are ${taps.length} taps here, and at most ${most} are allowed`;
  if (Math.abs(first) + taps.length > LIMITS.reach) return `first is ${first}; taps must lie within ±${LIMITS.reach}`;
  if (isStep(label)) return index < LIMITS.steps ? undefined : `at most ${LIMITS.steps} steps are allowed`;
  if (taps.every((tap) => tap === 0n)) return `all ${taps.length} taps of this filter are zero`;
  if (label && rows.findIndex((other) => other.label === label) < index) return `${label} is given twice; keep one`;
  const isSurplus = index >= 2 && rows.some((other) => !other.label);
  return isSurplus ? 'there are more than two filters; label the analysis filters low and high' : undefined;
}

/** A lone list that is too long for one filter can only be two end to end. */
function halved(rows: readonly PlacedRow[]): readonly PlacedRow[] {
  const { label, taps = [] } = rows.at(0) ?? {};
  const half = taps.length / 2;
  const isTwo =
    rows.length === 1 && !label && Number.isInteger(half) && taps.length > MAX_FILTER_TAPS && half <= MAX_FILTER_TAPS;
  return isTwo ? [taps.slice(0, half), taps.slice(half)].map((own) => ({ ...rows[0], taps: own })) : rows;
}

/** An FIR filter's denominator is one number. Two filters that merely go by b and a stay as they are. */
function withoutDenominators(rows: readonly PlacedRow[], note: Note): PlacedRow[] {
  return rows.filter(({ name, place, taps }, i) => {
    if (!isDenominator(name) || !rows.some((other) => isNumerator(other.name))) return true;
    if (taps[0] !== 0n && taps.slice(1).every((tap) => tap === 0n)) {
      note(`the denominator ${name} is skipped, since it is a constant`);
      return false;
    }
    if (name?.length === 1 && !(taps[0] === UNIT && isNumerator(rows[i - 1]?.name))) return true;
    throw new InputError(
      `${place}: this is the denominator of an IIR filter, and only FIR taps are read; for a recursive bank, give a response with structure.recursive: true`,
    );
  });
}

/** Whether these are low, high, low and high, as in PyWavelets' filter_bank and MATLAB's wfilters. */
export function isFilterBank(filters: readonly (readonly Precise[])[]): boolean {
  const gainAt = (taps: readonly Precise[], z: number): number =>
    Math.abs(taps.reduce((total, tap, k) => total + toNumber(tap) * z ** k, 0));
  const passes = (taps: readonly Precise[], z: number): boolean => gainAt(taps, z) > 10 * gainAt(taps, -z);
  return filters.length === 4 && filters.every((taps, i) => passes(taps, i % 2 === 0 ? 1 : -1));
}

function labelledAsBank(rows: readonly PlacedRow[], note: Note): readonly PlacedRow[] {
  if (rows.some(({ label }) => label) || !isFilterBank(rows.map(({ taps }) => taps))) return rows;
  note('the four filters are taken for dec_lo, dec_hi, rec_lo and rec_hi');
  const labels = ['low', 'high', 'synthesisLow', 'synthesisHigh'] as const;
  return rows.map((row, i) => ({ ...row, label: labels[i] }));
}

export function coefficientsOf(
  given: readonly PlacedRow[],
  place: string,
  note: Note = () => undefined,
): GivenCoefficients {
  const rows = halved(labelledAsBank(withoutDenominators(given, note), note));
  if (rows.length === 0) throw new InputError(`${place}: there are no coefficients here; give two filters, or steps`);
  rows.forEach((row, index) => {
    const reason = objection(row, index, rows);
    if (reason) throw new InputError(`${row.place}: ${reason}`);
  });
  if (isStep(rows[0].label)) return { steps: rows.map(stepOf).filter(({ taps }) => taps.weights.length > 0) };
  return { filters: rows.map(({ label, first, taps }) => ({ role: isStep(label) ? undefined : label, first, taps })) };
}

export const rowsOf = (coefficients: GivenCoefficients): Row[] =>
  'steps' in coefficients
    ? coefficients.steps.map(({ target, taps }) => ({
        label: target === 1 ? 'predict' : 'update',
        first: taps.low,
        taps: scale(taps, target === 1 ? -1n : 1n).weights,
      }))
    : coefficients.filters.map(({ role, first, taps }) => ({ label: role, first, taps }));

/** What an exported file says of itself. */
export const legendOf = (rows: readonly Row[]): string[] =>
  isStep(rows[0]?.label)
    ? [
        'predict: odd[n] -= sum of taps[k] * even[n + first + k]',
        'update: even[n] += sum of taps[k] * odd[n + first + k]',
      ]
    : ['low[n] = sum of taps[k] * x[2n - first - k]', 'high[n] = sum of taps[k] * x[2n + 1 - first - k]'];
