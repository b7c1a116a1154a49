// Coefficients in CSV or plain text: in rows, in columns, or one a line.
import { distance } from 'fastest-levenshtein';
import { InputError } from '../../errors.js';
import type { Precise } from '../../math/precise.js';
import { quoted } from '../text-file.js';
import { coefficientOf, toText } from './numbers.js';
import { labelOf, legendOf, type Label, type PlacedRow, type Row } from './rows.js';

interface Line {
  readonly place: string;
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
function hasDecimalCommas(lines: readonly string[]): boolean {
  const numeric = lines.filter((line) => /\d,\d/.test(line));
  const isTelling = (line: string): boolean => /\d\s*[;\s]\s*[+-]?\d|[;\t]\s*[+-]?\d+,\d|(^|\s)-0,\d|\d,0\d/.test(line);
  return numeric.some(isTelling) && !numeric.some((line) => /\d\.\d|,\d+,|,-/.test(line));
}

function linesOf(text: string, path: string): Line[] {
  const raw = text.split('\n');
  const bare = raw.map((line) => line.replace(COMMENT, ''));
  const decimalCommas = hasDecimalCommas(bare);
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
  const lines = bare.map((line, i) => ({ place: `${path}:${i + 1}`, cells: cellsOf(line) }));
  const isEmpty = (i: number): boolean => lines[i].cells.every((cell) => cell === '');
  return lines.flatMap((line, i) => (isEmpty(i) ? [] : [{ ...line, followsBlank: i > 0 && isEmpty(i - 1) }]));
}

function numberIn(cell: string, { place }: Line): Precise {
  const value = coefficientOf(cell);
  if (value !== undefined) return value;
  throw new InputError(`${place}: ${quoted(cell)} is not a number; write it as 0.25 or 1/4, or start a comment with #`);
}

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
  const rows: (PlacedRow & { taps: Precise[] })[] = [];
  for (const line of lines) {
    const { words, label, rest } = split(line);
    if (label) {
      const position = POSITION.exec(hasPositionColumn ? `first=${rest[0]}` : (rest[0] ?? ''));
      if (hasPositionColumn && !position) throw new InputError(`${line.place}: first must be a whole number`);
      rows.push({ place: line.place, label, first: position ? Number(position[1]) : undefined, taps: [] });
      if (position) rest.shift();
    } else if (words.length > 0 || rows.length === 0) {
      const labels = 'low, high, synthesisLow, synthesisHigh, predict or update';
      throw new InputError(`${line.place}: ${quoted(filled(line)[0])} is not a label; start the line with ${labels}`);
    }
    refuseGaps(line);
    for (const cell of rest) rows[rows.length - 1].taps.push(numberIn(cell, line));
  }
  return rows;
}

/** A column may be shorter than the others, but has no gap. */
function column(lines: readonly Line[], index: number, label?: Label): PlacedRow {
  const isFilled = ({ cells }: Line): boolean => (cells[index] ?? '') !== '';
  const run = lines.slice(lines.findIndex(isFilled), lines.findLastIndex(isFilled) + 1);
  const gap = run.find((line) => !isFilled(line));
  if (gap) throw new InputError(`${gap.place}: column ${index + 1} has a gap here; write 0 for a tap that is zero`);
  return { place: lines[0].place, label, taps: run.map((line) => numberIn(line.cells[index], line)) };
}

function runOf(lines: readonly Line[]): PlacedRow {
  lines.forEach(refuseGaps);
  return { place: lines[0].place, taps: lines.flatMap((line) => filled(line).map((cell) => numberIn(cell, line))) };
}

function unlabelledRows(lines: readonly Line[]): PlacedRow[] {
  const width = lines.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const used = [...Array(width).keys()].filter((index) => lines.some(({ cells }) => cells[index]));
  const counts = lines.every(({ cells }, i) => Number(cells[used[0]] || NaN) === Number(lines[0].cells[used[0]]) + i);
  const columns = counts && used.length > 1 ? used.slice(1) : used;
  if (lines.length > 2 && columns.length <= 2 && used.length > 1) return columns.map((index) => column(lines, index));
  if (lines.length <= 2 && used.length > 1) return lines.map((line) => runOf([line]));
  const breaks = [...lines.keys()].filter((i) => i > 0 && lines[i].followsBlank);
  if (breaks.length === 1 && lines.length > 2) return [runOf(lines.slice(0, breaks[0])), runOf(lines.slice(breaks[0]))];
  return [runOf(lines)];
}

/** Anything that may be a mistyped tap or step is no title, since a title is skipped. */
function isTitle(line: Line): boolean {
  const { words, label, rest } = split(line);
  const isTap = (cell: string): boolean => POSITION.test(cell) || coefficientOf(cell) !== undefined;
  const isNearStep = (word: string): boolean =>
    ['predict', 'update'].some((step) => distance(word.toLowerCase().slice(0, step.length), step) <= 2);
  const hasTaps = rest.length > 0 && rest.every(isTap) && (rest.length > 1 || words.some(isNearStep));
  return words.length > 0 && !label && !hasTaps && !/^.?[\d.]+$/.test(words[0]);
}

export function parseTable(text: string, path: string): PlacedRow[] {
  const all = linesOf(text, path);
  const start = all.findIndex((line) => !isTitle(line) && !(filled(line).length > 1 && filled(line).every(labelOf)));
  if (start < 0) return [];
  const [lines, heading] = [all.slice(start), start > 0 ? all[start - 1].cells : []];
  if (lines.some((line) => split(line).label)) return labelledRows(lines, /^first/i.test(heading[1] ?? ''));
  const labels = heading.map(labelOf);
  const width = lines.reduce((most, line) => Math.max(most, line.cells.findLastIndex((cell) => cell !== '') + 1), 0);
  const isHeaded =
    labels.some(Boolean) &&
    (heading.findLastIndex((cell) => cell !== '') + 1 === width || (lines.length > 2 && heading.length >= width));
  return isHeaded ? labels.flatMap((label, i) => (label ? [column(lines, i, label)] : [])) : unlabelledRows(lines);
}

export function formatTable(rows: readonly Row[], title: string, separator: string): string {
  const lines = rows.map(({ label, first, taps }) => [label, `first=${first}`, ...taps.map(toText)].join(separator));
  return [...[title, ...legendOf(rows)].map((line) => `# ${line}`), ...lines, ''].join('\n');
}
