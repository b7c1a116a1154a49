// Signals as text: a sample a line, or a table with a channel in each column.
import { InputError } from '../../errors.js';
import { quoted } from '../text-file.js';
import type { Dialect } from './dialect.js';
import { gathered, type Recording, type Rows } from './recording.js';
import { cellsOf, isMarked, recordsOf, trimmedRecord, uncommented } from './records.js';
import { columnNotation, isRadixRow } from './stated-radix.js';
import { decimalMarksIn, hasHexLetters, paddingCheck, SHORT_WHOLE, wordReader } from './words.js';
import type { Notation, WordReader, WordSetting } from './words.js';

export interface TextSetting {
  /** A table of one row is a signal laid on its side, as MATLAB writes a row vector. */
  readonly mayBeOneRow: boolean;
  /** The flags, overruled by what the file states. It says so in `notes`. */
  readonly settingFor: (stated: Notation, notes: string[]) => WordSetting;
  /** Each message is said once. */
  readonly warn: (message: string) => void;
}

function headingNotes({ headingLines, headings }: Dialect): string[] {
  if (headingLines.length === 0) return [];
  const [first] = headingLines;
  const lines = headingLines.length === 1 ? `line ${first} is` : `lines ${first} to ${headingLines.at(-1)} are`;
  const kinds = [
    ...(headingLines.length > headings.length ? ['a title'] : []),
    ...(headings.length > 0 ? ['a heading'] : []),
    ...(headings.slice(1).some((cells) => !isRadixRow(cells))
      ? [headings[0].length > 1 ? 'units' : 'a title or units']
      : []),
    ...(headings.some(isRadixRow) ? ['radices'] : []),
  ];
  return [`${lines} taken for ${kinds.join(' and ')}`];
}

class TableReader {
  private readonly readers: readonly WordReader[];
  private readonly checkPadding?: (word: string) => string | undefined;
  /** Every line that is a whole number is that sample. */
  private readonly isPlain: boolean;
  private rows = 0;
  private firstBlank = 0;
  private hasNotedMark = false;

  constructor(
    private readonly path: string,
    private readonly dialect: Dialect,
    private readonly chosen: readonly number[],
    private readonly setting: TextSetting,
  ) {
    const { columns, headings, rows, headingLines } = dialect;
    const notes = headingNotes(dialect);
    const decimalMarks = decimalMarksIn(rows.flat());
    const isOnItsSide = rows.length === 1 && chosen.length === columns;
    const wordsIn = (column: number): string[] =>
      isOnItsSide ? [...rows[0]] : rows.flatMap((cells) => cells[column] || []);
    const settingOf = (column: number): WordSetting =>
      setting.settingFor(columnNotation(path, headings, column), notes);
    const shared =
      isOnItsSide && headings.length === 0 ? wordReader(settingOf(0), wordsIn(0), decimalMarks) : undefined;
    this.readers = chosen.map((column) => shared ?? wordReader(settingOf(column), wordsIn(column), decimalMarks));
    const { radix } = settingOf(chosen[0]);
    this.checkPadding = columns === 1 && radix === undefined ? paddingCheck(wordsIn(0)) : undefined;
    this.isPlain = columns === 1 && (radix ?? 10) === 10 && !this.checkPadding;
    const name = headings.at(-1)?.[0] ?? '';
    if (
      columns === 1 &&
      radix === undefined &&
      hasHexLetters(name) &&
      wordsIn(0).every((word) => word.length === name.length && /^\w+$/.test(word))
    )
      throw new InputError(
        `${path}:${headingLines.at(-1)}: ${quoted(name)} may be a heading or a hexadecimal word; give --radix 10 or --radix 16`,
      );
    if (notes.length > 0 && rows.length > 0) setting.warn(`${path}: note: ${[...new Set(notes)].join('; ')}`);
  }

  *read(): Generator<Rows> {
    const { chosen, isPlain } = this;
    const { skipped } = this.dialect;
    let line = 0;
    for (const records of recordsOf(this.path)) {
      const values: (number | bigint)[] = [];
      const lineNumbers: number[] = [];
      for (const record of records) {
        if (++line <= skipped || record === undefined) continue;
        if (isPlain && this.firstBlank === 0 && this.rows > 0 && SHORT_WHOLE.test(record)) values.push(Number(record));
        else if (!this.readRecord(record, line, values)) continue;
        lineNumbers.push(line);
      }
      const place = (i: number): string =>
        this.placeOf(lineNumbers[Math.floor(i / chosen.length)], chosen[i % chosen.length]);
      yield { values: gathered(values, place), place };
    }
  }

  private placeOf(line: number, column: number): string {
    return `${this.path}:${line}${this.dialect.columns > 1 ? `, column ${column + 1}` : ''}`;
  }

  /** Whether the record is a row of samples. */
  private readRecord(record: string, line: number, values: (number | bigint)[]): boolean {
    const { path, dialect, setting } = this;
    const { separator, columns, isHeadedCsv } = dialect;
    const isMarkedRow = isMarked(record);
    if (isMarkedRow && !this.isRow(record, line)) return false;
    const content = trimmedRecord(isHeadedCsv ? record : uncommented(record));
    if (content.trim() === '') {
      if (this.rows > 0) this.firstBlank ||= line;
      return false;
    }
    if (this.firstBlank > 0)
      setting.warn(
        `${path}:${this.firstBlank}: warning: blank lines are skipped; if a sample is missing here, fill it in`,
      );
    const cells = cellsOf(content, separator);
    this.chosen.forEach((column, i) => {
      const word = isHeadedCsv ? uncommented(cells[column] ?? '').trim() : (cells[column] ?? '');
      const value = this.readers[i](word);
      const fault = typeof value === 'string' ? value : this.checkPadding?.(word);
      if (fault && isMarkedRow)
        throw new InputError(
          `${path}:${line}: this line has the heading's ${columns} cells, so it is a row, and no comment; mend or delete it`,
        );
      if (fault) throw new InputError(`${this.placeOf(line, column)}: ${fault}`);
      values.push(value as number | bigint);
    });
    if (cells.length > columns && cellsOf(trimmedRecord(uncommented(content)), separator).length > columns)
      throw new InputError(`${path}:${line}: this row has ${cells.length} columns, and the others ${columns}; mend it`);
    if (this.rows++ === 0 && dialect.startsOddly)
      throw new InputError(`${path}:${line}: this row is unlike those below it; if it is a heading, start it with #`);
    return true;
  }

  /** Whether a line that starts as a comment is a row all the same. The first that could be either is noted. */
  private isRow(record: string, line: number): boolean {
    const { separator, columns, isHeadedCsv } = this.dialect;
    if (columns === 1 || separator === ' ') return false;
    const cells = cellsOf(record, separator);
    if (cells.length < columns || cellsOf(trimmedRecord(record), separator).length > columns) return false;
    const hasSample = this.chosen.some((column, i) => typeof this.readers[i](cells[column]) !== 'string');
    // Above the first row, words can only be more of the heading.
    if (!hasSample && (!isHeadedCsv || this.rows === 0)) return false;
    const verdict = isHeadedCsv
      ? "but has the heading's number of cells, so it and its like are read as rows"
      : 'and is skipped with its like; under a heading they would be rows';
    if (!this.hasNotedMark) this.setting.warn(`${this.path}:${line}: note: this line starts as a comment, ${verdict}`);
    this.hasNotedMark = true;
    return isHeadedCsv;
  }
}

export function openTable(path: string, dialect: Dialect, setting: TextSetting): Recording {
  const { columns, headings, separator, rows } = dialect;
  const read = (chosen: readonly number[]): Iterable<Rows> => new TableReader(path, dialect, chosen, setting).read();
  if (setting.mayBeOneRow && rows.length === 1 && columns > 2 && dialect.headingLines.length * headings.length === 0)
    return { channels: 1, channelWord: 'column', rows: () => read(Array.from({ length: columns }, (_, c) => c)) };
  const advice =
    rows.flat().some(hasHexLetters) && headings.length === 0
      ? 'if its words are hexadecimal, give --radix 16'
      : separator === ',' && columns === 2 && headings.length === 0
        ? 'if the comma is a decimal one, write a point'
        : undefined;
  return { channels: columns, channelWord: 'column', headings, advice, rows: read };
}
