// What every layout of coefficients in text shares.
import { InputError } from '../../../errors.js';
import type { Precise } from '../../../math/precise.js';
import { quoted } from '../../text-file.js';
import { labelInName } from '../labels.js';
import { coefficientOf } from '../numbers.js';
import { isFilterBank, type PlacedRow } from '../rows.js';

export interface CoefficientText {
  readonly path: string;
  readonly lines: readonly string[];
  /** Takes each thing that the reader skipped or assumed. */
  readonly note: (remark: string) => void;
}

/** Undefined if the text is not in this layout. Once it is known to be, a fault is an error. */
export type LayoutReader = (text: CoefficientText) => PlacedRow[] | undefined;

export function coefficientAt(word: string, place: string): Precise {
  const value = coefficientOf(word);
  if (value !== undefined) return value;
  throw new InputError(`${place}: ${quoted(word)} is not a number; write it as 0.25 or 1/4, or start a comment with #`);
}

export const namedRow = (name: string | undefined, place: string, taps: readonly Precise[]): PlacedRow => ({
  place,
  name,
  label: name === undefined ? undefined : labelInName(name),
  taps,
});

type Matrix = readonly (readonly Precise[])[];

/** The filters in a variable: its rows, or its columns if it is taller than any bank. */
export function filtersOfMatrix(
  name: string | undefined,
  place: string,
  matrix: Matrix,
  note: CoefficientText['note'],
): PlacedRow[] {
  const isSingle = matrix.length === 1 || matrix.every((row) => row.length === 1);
  if (isSingle || (name !== undefined && labelInName(name))) return [namedRow(name, place, matrix.flat())];
  const isRectangle = matrix.every((row) => row.length === matrix[0].length);
  const columns = matrix[0].map((_, c) => matrix.map((row) => row[c]));
  const inColumns =
    isRectangle && matrix.length > 2 && !isFilterBank(matrix) && (columns.length === 2 || isFilterBank(columns));
  if (inColumns) note('each column is taken for a filter');
  return (inColumns ? columns : matrix).map((taps) => ({ place, taps }));
}
