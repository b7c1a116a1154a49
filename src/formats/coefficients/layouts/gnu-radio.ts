// What GNU Radio's filter design tool saves: a row for each of its settings, and then `taps`, or `b` and `a`.
import { isDenominator, isNumerator } from '../labels.js';
import type { PlacedRow } from '../rows.js';
import { namedRow, coefficientAt, type LayoutReader } from './layout.js';

export const gnuRadio: LayoutReader = ({ path, lines, note }) => {
  if (!lines.some((line) => /^"?restype"?,"?[fi]ir\b/.test(line))) return undefined;
  const rows: PlacedRow[] = [];
  const settings: string[] = [];
  lines.forEach((line, i) => {
    const [name, ...values] = line
      .replace(/,+\s*$/, '')
      .split(',')
      .map((cell) => cell.replace(/^[\s"]+|[\s"]+$/g, ''));
    const place = `${path}:${i + 1}`;
    if (isNumerator(name) || isDenominator(name))
      rows.push(
        namedRow(
          name,
          place,
          values.map((value) => coefficientAt(value, place)),
        ),
      );
    else if (name !== '') settings.push(name);
  });
  note(`GNU Radio's ${settings.length} rows of settings are skipped`);
  return rows;
};
