// What all coefficient formats come down to: labelled runs of numbers.
import { InputError } from '../../errors.js';
import type { RealStep } from '../../ladder/pair.js';
import type { Coefficients, Role } from '../../ladder/wavelet-spec.js';
import { scale } from '../../math/laurent.js';
import { series, type Precise } from '../../math/precise.js';
import { LIMITS } from '../sections.js';

export type Label = Role | 'predict' | 'update';

export interface Row {
  readonly label?: Label;
  readonly first?: number;
  readonly taps: readonly Precise[];
}

export type PlacedRow = Row & { readonly place: string };

/** Finding the nearest perfect pair takes time with the cube of this. */
const MOST_FILTER_TAPS = 128;

/** Ours, PyWavelets', MATLAB's and the textbooks', in lower case and without punctuation. */
const LABELS: Record<Label, RegExp> = {
  low: /^((analysis)?low(pass)?|h0|declo|lod)$/,
  high: /^((analysis)?high(pass)?|h1|dechi|hid)$/,
  synthesisLow: /^(synthesislow(pass)?|reclo|lor)$/,
  synthesisHigh: /^(synthesishigh(pass)?|rechi|hir)$/,
  predict: /^predict\d*$/,
  update: /^update\d*$/,
};

export const labelOf = (text: string): Label | undefined =>
  (Object.keys(LABELS) as Label[]).find((label) => LABELS[label].test(text.toLowerCase().replace(/[^a-z0-9]/g, '')));

const isStep = (label?: Label): label is 'predict' | 'update' => label === 'predict' || label === 'update';

/** Left out, `first` centres the taps on the target. */
function stepOf({ label, first, taps }: Row): RealStep {
  const target = label === 'predict' ? 1 : 0;
  const weights = series(first ?? -Math.floor((taps.length - target) / 2), taps);
  return { target, taps: scale(weights, target === 1 ? -1n : 1n) };
}

function objection(row: Row, index: number, rows: readonly Row[]): string | undefined {
  const { label, first = 0, taps } = row;
  const most = isStep(label) ? LIMITS.taps : MOST_FILTER_TAPS;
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
  const { label, taps } = rows[0];
  const half = taps.length / 2;
  const isTwo =
    rows.length === 1 && !label && Number.isInteger(half) && taps.length > MOST_FILTER_TAPS && half <= MOST_FILTER_TAPS;
  return isTwo ? [taps.slice(0, half), taps.slice(half)].map((own) => ({ ...rows[0], taps: own })) : rows;
}

export function coefficientsOf(given: readonly PlacedRow[], place: string): Coefficients {
  if (given.length === 0) throw new InputError(`${place}: there are no coefficients here; give two filters, or steps`);
  const rows = halved(given);
  rows.forEach((row, index) => {
    const reason = objection(row, index, rows);
    if (reason) throw new InputError(`${row.place}: ${reason}`);
  });
  if (isStep(rows[0].label)) return { steps: rows.map(stepOf).filter(({ taps }) => taps.weights.length > 0) };
  return { filters: rows.map(({ label, first, taps }) => ({ role: isStep(label) ? undefined : label, first, taps })) };
}

export const rowsOf = (coefficients: Coefficients): Row[] =>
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
