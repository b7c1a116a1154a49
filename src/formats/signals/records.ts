// The records of a table and their cells, as RFC 4180 has them: a quoted cell may hold separators, quotes and line breaks.
import { InputError } from '../../errors.js';
import { linesOf } from './lines.js';

/** What a spreadsheet prints for a failed cell. Taken for a comment, it would swap the even and odd samples after it. */
export const FAILED_CELL = /^#(N\/A|NV|[A-Z][A-Z\d/]*[!?]|#{3,7}$)/;
const LEADING_MARK = /^\s*(#|%|\/\/)/;
const MAX_CELL_LINES = 1000;

/** Whether it starts as a comment does. */
export const isMarked = (record: string): boolean => LEADING_MARK.test(record) && !FAILED_CELL.test(record.trim());

export const withoutMark = (record: string): string => record.replace(/^\s*(#+|%+|\/\/)/, '');

/** Text without a comment at its end, which a blank and then #, % or // start. */
export function uncommented(text: string): string {
  const comment = /\s(#|%|\/\/)/.exec(text);
  return comment && !FAILED_CELL.test(text.slice(comment.index).trim()) ? text.slice(0, comment.index) : text;
}

/** A quote opens a cell only at its start, so that 5" is plain text. */
function endsInsideQuotes(record: string): boolean {
  const quotedCells = isMarked(record) ? /[,;]"(?:[^"]|"")*("?)/g : /(?:^|[,;\t|]) *"(?:[^"]|"")*("?)/g;
  return [...record.matchAll(quotedCells)].at(-1)?.[1] === '';
}

/** A file's records, some at a time. One of several lines is followed by `undefined`, so that each entry counts a line. */
export function* recordsOf(path: string): Generator<(string | undefined)[]> {
  let open: string[] = [];
  let done = 0;
  for (const lines of linesOf(path)) {
    const records: (string | undefined)[] = [];
    for (const line of lines) {
      if (open.length === 0 && !line.includes('"')) {
        records.push(line);
        continue;
      }
      const record = [...open, line].join('\n');
      if (endsInsideQuotes(record)) {
        open.push(line);
        if (open.length > MAX_CELL_LINES) break;
      } else {
        records.push(record, ...open.map(() => undefined));
        open = [];
      }
    }
    done += records.length;
    if (open.length > MAX_CELL_LINES) break;
    yield records;
  }
  if (open.length > 0)
    throw new InputError(`${path}:${done + 1}: a quote opens a cell here and never closes it; mend it`);
}

function unquoted(cell: string): string {
  const isQuoted = cell.length > 1 && `"'`.includes(cell[0]) && cell.endsWith(cell[0]);
  return isQuoted ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
}

/** A space stands for any run of blanks, and without a separator there is one cell. */
export function cellsOf(record: string, separator?: string): string[] {
  if (separator === undefined) return [unquoted(record.trim())];
  const text = separator === ' ' ? record.trim().replace(/\s+/g, ' ') : record;
  if (!/["']/.test(text)) return text.split(separator).map((cell) => cell.trim());
  const cells: string[] = [];
  const gap = separator === ' ' ? '' : ' *';
  const pattern = new RegExp(`${gap}(?:"(?:[^"]|"")*"|'[^']*')${gap}(?=[${separator}]|$)|[^${separator}]*`, 'y');
  for (let at = 0; at <= text.length; at = pattern.lastIndex + 1) {
    pattern.lastIndex = at;
    cells.push(unquoted(pattern.exec(text)?.[0].trim() ?? ''));
  }
  return cells;
}

/** Without the blanks and separators at its end, and the mark with which DOS ends a file. */
export function trimmedRecord(record: string): string {
  let end = record.length;
  while (end > 0 && ' \t,;\x1a'.includes(record[end - 1])) end--;
  return record.slice(0, end);
}
