// Signals as text: a sample a line, or a table with a channel in each column.
import { InputError } from '../../errors.js';
import { EXACT, type Samples } from '../../ladder/samples.js';
import { quoted } from '../text-file.js';
import { AMBIGUOUS, cellsOf, contentOf, dialectOf, type Dialect } from './dialect.js';
import { linesOf } from './lines.js';
import type { Recording, Rows } from './recording.js';

/** The lines from which the dialect is told. */
const HEAD_LINES = 200;
const SHORT_WHOLE = /^-?\d{1,15}$/;
const DECIMAL = /^[+-]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:e[+-]?\d+)?$/i;

/** A cell's number, or why it is none. */
function numberIn(cell: string, { decimalMarks }: Dialect): number | bigint | string {
  if (SHORT_WHOLE.test(cell)) return Number(cell);
  if (/^[+-]?\d{1,4000}$/.test(cell)) return BigInt(cell);
  const match = DECIMAL.exec(cell);
  if (cell === '') return 'a sample is missing here; fill it in';
  if (!match)
    return `${quoted(cell)} is not a number; mend it${cell.startsWith('#') ? '' : ', or start the line with #'}`;
  if (AMBIGUOUS.test(cell) && decimalMarks !== match[1])
    return `${quoted(cell)} may have decimals or thousands; write whole numbers with no point or comma`;
  const value = Number(cell.replace(',', '.'));
  return Math.abs(value) < EXACT
    ? value
    : `${quoted(cell)} is too long to be exact in this form; write it in plain digits`;
}

function gathered(values: readonly (number | bigint)[], place: Rows['place']): Samples {
  if (values.every((value) => value < EXACT && value > -EXACT)) return new Float64Array(values.map(Number));
  const fraction = values.findIndex((value) => typeof value === 'number' && !Number.isInteger(value));
  if (fraction >= 0) throw new InputError(`${place(fraction)}: ${values[fraction]} is not a whole number; mend it`);
  return values.map((value) => BigInt(value));
}

function* rowsOf(
  path: string,
  dialect: Dialect,
  chosen: readonly number[],
  warn: (message: string) => void,
): Generator<Rows> {
  const { separator, columns, skipped, startsOddly } = dialect;
  const placeOf = (line: number, column: number): string =>
    `${path}:${line}${columns > 1 ? `, column ${column + 1}` : ''}`;
  let [line, rows, firstBlank, hasWarned] = [0, 0, 0, false];
  for (const lines of linesOf(path)) {
    const [values, lineNumbers] = [new Array<number | bigint>(), new Array<number>()];
    for (const text of lines) {
      if (++line <= skipped) continue;
      const cells = columns === 1 && SHORT_WHOLE.test(text) ? [text] : cellsOf(contentOf(text), separator);
      if (cells.length === 1 && cells[0] === '' && contentOf(text) === '') {
        if (rows > 0 && !/[#%/]/.test(text)) firstBlank ||= line;
        continue;
      }
      if (firstBlank > 0 && !hasWarned) {
        warn(`${path}:${firstBlank}: warning: blank lines are skipped; if a sample is missing here, fill it in`);
        hasWarned = true;
      }
      for (const column of chosen) {
        const value = numberIn(cells[column] ?? '', dialect);
        if (typeof value === 'string') throw new InputError(`${placeOf(line, column)}: ${value}`);
        values.push(value);
      }
      if (cells.length > columns)
        throw new InputError(
          `${path}:${line}: this row has ${cells.length} columns, and the others ${columns}; mend it`,
        );
      if (rows++ === 0 && startsOddly)
        throw new InputError(`${path}:${line}: this row is unlike those below it; if it is a heading, start it with #`);
      lineNumbers.push(line);
    }
    const place = (i: number): string => placeOf(lineNumbers[Math.floor(i / chosen.length)], chosen[i % chosen.length]);
    yield { values: gathered(values, place), place };
  }
}

/** Up to the given number of lines with content, however long the comments before them. */
function headOf(path: string): string[] {
  const head: string[] = [];
  let filled = 0;
  for (const lines of linesOf(path)) {
    for (const line of lines) {
      head.push(line);
      if (contentOf(line) !== '' && ++filled === HEAD_LINES) return head;
    }
  }
  return head;
}

/** A table of one row is a signal laid on its side, as MATLAB writes a row vector, if `mayBeOneRow`. */
export function openTable(path: string, mayBeOneRow: boolean, warn: (message: string) => void): Recording {
  const dialect = dialectOf(headOf(path));
  const { columns, names, separator, skipped, rows } = dialect;
  if (skipped > 1 && rows > 0) warn(`${path}: note: the first ${skipped} lines are taken for a title and a heading`);
  const read = (chosen: readonly number[]): Iterable<Rows> => rowsOf(path, dialect, chosen, warn);
  if (mayBeOneRow && rows === 1 && columns > 2 && !names)
    return { channels: 1, channelWord: 'column', rows: () => read(Array.from({ length: columns }, (_, c) => c)) };
  const advice =
    separator === ',' && columns === 2 && !names ? 'if the comma is a decimal one, write a point' : undefined;
  return { channels: columns, channelWord: 'column', names, advice, rows: read };
}
