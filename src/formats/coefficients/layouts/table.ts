// Coefficients in CSV or plain text: in rows, in columns, or one a line.
import { distance } from 'fastest-levenshtein';
import { InputError } from '../../../errors.js';
import type { Precise } from '../../../math/precise.js';
import { quoted } from '../../text-file.js';
import { isDenominator, isNumerator, labelOf, labelsIn, type Label } from '../labels.js';
import { coefficientOf } from '../numbers.js';
import { isFilterBank, type PlacedRow } from '../rows.js';
import { coefficientAt, type CoefficientText } from './layout.js';

interface Line {
  readonly place: string;
  readonly number: number;
  /** The N of a label that is written low[N]. */
  readonly length?: number;
  /** Empty cells are kept, since they say which column a number is in. */
  readonly cells: readonly string[];
  readonly followsBlank: boolean;
}

/** A # starts a comment, unless it starts what a spreadsheet prints for a failed cell. */
const COMMENT = /^\s*"?(%|sep=|#(?!N\/A|[A-Z][A-Z\d/]*[!?])).*|(#(?!N\/A|[A-Z][A-Z\d/]*[!?])|\s%|\/\/).*/;
const POSITION = /^first=([+-]?\d{1,6})$/i;

const isWord = (cell: string): boolean => /^[\p{L}_]/u.test(cell) && !POSITION.test(cell) && !/^(nan|inf)/i.test(cell);
const filled = ({ cells }: Line): string[] => cells.filter((cell) => cell !== '');

/** Only where the commas cannot be separators: other separators stand beside them, or they make -0 or 05. */
export function hasDecimalCommas(lines: readonly string[]): boolean {
  const numeric = lines.filter((line) => /\d,\d/.test(line));
  const isTelling = (line: string): boolean => /\d\s*[;\s]\s*[+-]?\d|[;\t]\s*[+-]?\d+,\d|(^|\s)-0,\d|\d,0\d/.test(line);
  return numeric.some(isTelling) && !numeric.some((line) => /\d\.\d|,\d+,|,-/.test(line));
}

function linesOf({ lines: raw, path, note }: CoefficientText): Line[] {
  const bare = raw.map((line) => line.replace(COMMENT, ''));
  const decimalCommas = hasDecimalCommas(bare);
  if (decimalCommas) note('the commas are taken for decimal ones');
  const cellsOf = (line: string): string[] =>
    line
      .replace(decimalCommas ? /(\d),(\d)/g : /"\s*([+-]?\d+),(\d+(?:e[+-]?\d+)?)\s*"/gi, '$1.$2')
      .replace(/[\u2010-\u2015]/g, '-')
      // A lone number in brackets stays as it is and is refused, since some spreadsheets show a negative one so.
      .replace(/\([\d.]+\)|["'\u2018-\u201d[\](){}]/g, (mark) => (mark.length > 1 ? mark : ' '))
      .replace(/ *([/=]) */g, '$1')
      .replace(/\s\.{3}\s*$/, '')
      .replace(/\b(low|high)[ -]pass\b|\b(analysis|synthesis) (?=low|high)/gi, '$1$2')
      .replace(/(?<!first)[=:]/gi, ' ')
      .replace(/^ +| +$/g, '')
      .split(/[ \t]*[,;|][ \t]*| *\t *| +/);
  const lines = bare.map((line, i) => {
    const [declared, name = '', length] = /^\s*([A-Za-z]\w*)[[(](\d+)[\])]/.exec(line) ?? [];
    const own = { place: `${path}:${i + 1}`, number: i + 1 };
    if (!declared || !labelOf(name)) return { ...own, cells: cellsOf(line) };
    return { ...own, length: Number(length), cells: cellsOf(name + line.slice(declared.length)) };
  });
  const isEmpty = (i: number): boolean => lines[i].cells.every((cell) => cell === '');
  return lines.flatMap((line, i) => (isEmpty(i) ? [] : [{ ...line, followsBlank: i > 0 && isEmpty(i - 1) }]));
}

const numberIn = (cell: string, { place }: Line): Precise => coefficientAt(cell, place);

const namesFilter = (word?: string): boolean => isNumerator(word) || isDenominator(word);

/** The words that a line starts with, as a label if they are one, and the rest. */
function split(line: Line): { words: string[]; label?: Label; rest: string[] } {
  const cells = filled(line);
  const count = cells.concat('0').findIndex((cell) => !isWord(cell));
  const words = cells.slice(0, count);
  return { words, label: labelOf(words.join('')), rest: cells.slice(count) };
}

function refuseGaps({ cells, place }: Line): void {
  const pattern = cells.map((cell) => (cell === '' ? ' ' : 'x')).join('');
  if (/x +x/.test(pattern)) throw new InputError(`${place}: this row has a gap; write 0 for a tap that is zero`);
}

/** A label starts a row, and lines without one continue it. */
function labelledRows(lines: readonly Line[], hasPositionColumn: boolean): PlacedRow[] {
  const rows: (PlacedRow & { taps: Precise[]; length?: number })[] = [];
  for (const line of lines) {
    const { words, label, rest } = split(line);
    if (label || (words.length === 1 && namesFilter(words[0]))) {
      const position = POSITION.exec(hasPositionColumn ? `first=${rest[0]}` : (rest[0] ?? ''));
      if (hasPositionColumn && !position) throw new InputError(`${line.place}: first must be a whole number`);
      const first = position ? Number(position[1]) : undefined;
      rows.push({ place: line.place, name: words.join(''), label, first, taps: [], length: line.length });
      if (position) rest.shift();
    } else if (words.length > 0 || rows.length === 0) {
      const labels = 'low, high, synthesisLow, synthesisHigh, predict or update';
      throw new InputError(`${line.place}: ${quoted(filled(line)[0])} is not a label; start the line with ${labels}`);
    }
    refuseGaps(line);
    for (const cell of rest) rows[rows.length - 1].taps.push(numberIn(cell, line));
  }
  const misfit = rows.find(({ taps, length = taps.length }) => length !== taps.length);
  if (misfit)
    throw new InputError(
      `${misfit.place}: there are ${misfit.taps.length} taps, and ${misfit.length} are declared; mend one of them`,
    );
  return rows;
}

/** A column may be shorter than the others, but has no gap. */
function column(lines: readonly Line[], index: number, name?: string): PlacedRow {
  const isFilled = ({ cells }: Line): boolean => (cells[index] ?? '') !== '';
  const run = lines.slice(lines.findIndex(isFilled), lines.findLastIndex(isFilled) + 1);
  const gap = run.find((line) => !isFilled(line));
  if (gap) throw new InputError(`${gap.place}: column ${index + 1} has a gap here; write 0 for a tap that is zero`);
  return {
    place: lines[0].place,
    name,
    label: name ? labelOf(name) : undefined,
    taps: run.map((line) => numberIn(line.cells[index], line)),
  };
}

function runOf(lines: readonly Line[]): PlacedRow {
  lines.forEach(refuseGaps);
  return { place: lines[0].place, taps: lines.flatMap((line) => filled(line).map((cell) => numberIn(cell, line))) };
}

/** `count` is the number of filters that the file's comments name, if they name any. */
function unlabelledRows(lines: readonly Line[], note: CoefficientText['note'], count?: number): PlacedRow[] {
  const width = lines.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const used = [...Array(width).keys()].filter((index) => lines.some(({ cells }) => cells[index]));
  const counts = lines.every(({ cells }, i) => Number(cells[used[0]] || NaN) === Number(lines[0].cells[used[0]]) + i);
  const columns = counts && used.length > 1 && used.length !== count ? used.slice(1) : used;
  const inRows = (): PlacedRow[] => lines.map((line) => runOf([line]));
  const inColumns = (): PlacedRow[] => columns.map((index) => column(lines, index));
  const isBank = (rows: readonly PlacedRow[]): boolean => isFilterBank(rows.map(({ taps }) => taps));
  const isFull = lines.every((line) => filled(line).length === used.length);
  if (lines.length === 4 && used.length > 1 && isFull && isBank(inRows())) return inRows();
  const hasColumns =
    columns.length <= 2 || (isFull && (columns.length === count || (columns.length === 4 && isBank(inColumns()))));
  if (lines.length > 2 && used.length > 1 && hasColumns) {
    if (columns !== used) note('the first column is skipped, since it counts the rows');
    return inColumns();
  }
  if ((lines.length <= 2 || lines.length === count) && used.length > 1) return inRows();
  const starts = [...lines.keys()].filter((i) => i === 0 || lines[i].followsBlank);
  if (lines.length <= 2 || (starts.length !== 2 && starts.length !== count)) return [runOf(lines)];
  return starts.map((start, i) => runOf(lines.slice(start, starts[i + 1])));
}

/** NumPy's savetxt and Octave put a table's labels in a comment. Words such as "low" in a sentence are no labels. */
function withCommentedLabels(lines: readonly Line[], text: CoefficientText): PlacedRow[] {
  const comments = text.lines.flatMap((line, i) => {
    const comment = COMMENT.exec(line)?.[0] ?? '';
    const { labels, isPure } = labelsIn(comment);
    const isLabelling =
      labels.length > 0 && (isPure || /\b(dec_|rec_|Lo_?[DR]\b|Hi_?[DR]\b)|\bsynthesis\b/i.test(comment));
    return isLabelling ? [{ labels, isPure, place: `${text.path}:${i + 1}` }] : [];
  });
  const labels = comments.flatMap((comment): Label[] => comment.labels);
  const rows = unlabelledRows(lines, text.note, labels.length || undefined);
  if (labels.length === rows.length) {
    text.note(`the labels ${labels.join(', ')} are taken from the comments`);
    return rows.map((row, i) => ({ ...row, label: labels[i] }));
  }
  // Filters with no label are taken for analysis filters, so only other labels can be missed.
  const lost = comments.find((comment) => comment.labels.some((label) => label !== 'low' && label !== 'high'));
  if (!lost) return rows;
  throw new InputError(
    `${lost.place}: the comments name ${labels.join(', ')}, and there are ${rows.length} lists; start each row or column with its label`,
  );
}

/** Anything that may be a mistyped tap or step is no title, since a title is skipped. */
function isTitle(line: Line): boolean {
  const { words, label, rest } = split(line);
  const isTap = (cell: string): boolean => POSITION.test(cell) || coefficientOf(cell) !== undefined;
  const isNearStep = (word: string): boolean =>
    ['predict', 'update'].some((step) => distance(word.toLowerCase().slice(0, step.length), step) <= 2);
  const hasTaps =
    rest.length > 0 && rest.every(isTap) && (rest.length > 1 || words.some(isNearStep) || namesFilter(words[0]));
  return words.length > 0 && !label && !hasTaps && !/^(.?[\d.]+|n\/?a|null|none)$/i.test(words[0]);
}

const isHeading = (line: Line): boolean =>
  filled(line).length > 1 &&
  filled(line).every(isWord) &&
  filled(line).filter((cell) => labelOf(cell) ?? namesFilter(cell)).length > 1 &&
  !labelOf(filled(line).join(''));

export function tableLayout(text: CoefficientText): PlacedRow[] {
  const all = linesOf(text);
  // A row under a heading is never a title, whatever it starts with.
  const start = all.findIndex(
    (line, i) =>
      (i > 0 && isHeading(all[i - 1]) && !filled(line).every(isWord)) || (!isTitle(line) && !isHeading(line)),
  );
  if (start < 0) return [];
  const lines = all.slice(start);
  const above = all.slice(0, start);
  const heading = (above.findLast(isHeading) ?? above.at(-1))?.cells ?? [];
  const likeRow = above.find(
    ({ cells }) =>
      cells.length === 2 &&
      lines[0].cells.length === 2 &&
      coefficientOf(cells[1]) !== undefined &&
      /[.\-/]/.test(cells[1]),
  );
  if (likeRow) numberIn(likeRow.cells[0], likeRow);
  if (above.length > 0) {
    const which =
      above.length > 1 ? `lines ${above[0].number} to ${above.at(-1)?.number} are` : `line ${above[0].number} is`;
    text.note(`${which} taken for a title or a heading`);
  }
  const startsRow = (line: Line): boolean => split(line).label !== undefined || namesFilter(filled(line)[0]);
  if (lines.some(startsRow)) return labelledRows(lines, /^first/i.test(heading[1] ?? ''));
  const isNamed = heading.map(
    (cell) => labelOf(cell) !== undefined || (namesFilter(cell) && heading.some(isNumerator)),
  );
  const width = lines.reduce((most, line) => Math.max(most, line.cells.findLastIndex((cell) => cell !== '') + 1), 0);
  const isHeaded =
    isNamed.some(Boolean) &&
    (heading.findLastIndex((cell) => cell !== '') + 1 === width || (lines.length > 2 && heading.length >= width));
  if (!isHeaded) return withCommentedLabels(lines, text);
  const others = heading.flatMap((cell, i) => (isNamed[i] || i >= width ? [] : [cell ? quoted(cell) : `${i + 1}`]));
  if (others.length > 0)
    text.note(
      `${others.length > 1 ? 'the columns' : 'the column'} ${others.join(', ')} ${others.length > 1 ? 'are' : 'is'} skipped, for want of a label`,
    );
  return heading.flatMap((name, i) => (isNamed[i] ? [column(lines, i, name)] : []));
}
