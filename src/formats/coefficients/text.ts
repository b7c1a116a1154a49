// Coefficients in plain text: read in whichever layout they have, and written as labelled rows.
import { arrays } from './layouts/arrays.js';
import { fcf } from './layouts/fcf.js';
import { gnuRadio } from './layouts/gnu-radio.js';
import type { CoefficientText, LayoutReader } from './layouts/layout.js';
import { liftingScheme } from './layouts/lifting-scheme.js';
import { tableLayout } from './layouts/table.js';
import { variables } from './layouts/variables.js';
import { toText } from './numbers.js';
import { legendOf, type PlacedRow, type Row } from './rows.js';

/** Each is known by a mark of its own. Text that has none is a table. */
const LAYOUTS: readonly LayoutReader[] = [gnuRadio, liftingScheme, fcf, variables, arrays];

export function parseText(text: CoefficientText): PlacedRow[] {
  for (const layout of LAYOUTS) {
    const rows = layout(text);
    if (rows) return rows;
  }
  return tableLayout(text);
}

export function formatText(rows: readonly Row[], title: string, separator: string): string {
  const lines = rows.map(({ label, first, taps }) => [label, `first=${first}`, ...taps.map(toText)].join(separator));
  return [...[title, ...legendOf(rows)].map((line) => `# ${line}`), ...lines, ''].join('\n');
}
