// How a table of samples is laid out, as its first records show.
import { cellsOf, FAILED_CELL, isMarked, trimmedRecord, uncommented, withoutMark } from './records.js';

export interface Dialect {
  /** A space stands for any run of blanks. Undefined if there is one column. */
  readonly separator?: string;
  readonly columns: number;
  /** A heading of several columns stands over separated cells, so a comment's mark may be part of a cell. */
  readonly isHeadedCsv: boolean;
  /** The lines up to the last of title, heading and units. */
  readonly skipped: number;
  /** Those of them that are neither blank nor comments, counted from 1. */
  readonly headingLines: readonly number[];
  /** Each line of heading or units that has a cell for each column. */
  readonly headings: readonly (readonly string[])[];
  /** The first row has words where the later ones have numbers, so it may be a heading after all. */
  readonly startsOddly: boolean;
  /** The first rows of samples. */
  readonly rows: readonly (readonly string[])[];
}

type Head = readonly (string | undefined)[];

const MISSING = /^([+-]?(nan|inf|infinity)|n\/?a|null|none|-)$/i;
const SEPARATORS = ['\t', ';', '|', ',', ' '];

/**
 * n: a sample, or a slip of the hand for one, which is never skipped. h: letters that may be a hexadecimal word.
 * w: any other word. e: empty.
 */
function kindOf(cell: string): string {
  if (/^[+\-–(']?[.,]?\d\S*$/.test(cell) || MISSING.test(cell) || FAILED_CELL.test(cell)) return 'n';
  if (cell === '') return 'e';
  return /^[a-f][\da-f_]*$/i.test(cell) ? 'h' : 'w';
}

function commonest<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  // From the end, so that in a tie the samples outvote the heading.
  for (const item of items.toReversed()) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0];
}

const separatorOf = (content: string): string | undefined =>
  SEPARATORS.find((separator) => cellsOf(content.trim(), separator).length > 1);

/** `contents` has the text of each line that counts, or is empty there. */
function layoutOf(head: Head, contents: readonly string[], isHex: boolean): Dialect {
  const kindsOf = (cells: readonly string[]): string => cells.map(kindOf).join('');
  const asRead = (kinds: string): string => kinds.replaceAll('h', isHex ? 'n' : 'w');
  const holdsNumber = (content: string): boolean =>
    asRead(kindsOf(cellsOf(content, separatorOf(content)))).includes('n');
  const numeric = contents.filter(holdsNumber);
  const separator = commonest(numeric.map(separatorOf));
  const rows = contents.map((content) => cellsOf(content, separator));
  const kinds = rows.map(kindsOf);
  const patterns = kinds.map(asRead);
  const usual = commonest(patterns.filter((pattern) => pattern.includes('n')));
  // With no number in sight, all but one line of heading is left to be refused by its place.
  const firstUsual = usual ? patterns.indexOf(usual) : contents.findIndex((content) => content !== '') + 1;
  const hasWordForNumber = (i: number): boolean =>
    [...patterns[i]].some((kind, c) => kind === 'w' && usual?.[c] === 'n');
  const isWords = (i: number): boolean => {
    if (contents[i] === '') return false;
    if (!patterns[i].includes('n')) return true;
    // A dash stands for no unit, and a name may look hexadecimal.
    return hasWordForNumber(i) && rows[i].every((cell, c) => kinds[i][c] !== 'n' || cell === '-');
  };
  const above = [...contents.keys()].filter((i) => i < firstUsual && contents[i] !== '');
  const firstWords = above.findIndex((i) => isWords(i) && rows[i].length > 1 && rows[i].length >= (usual?.length ?? 0));
  // Under a heading, a row whose only words stand where words belong is one whose samples are missing.
  const isSkipped = (i: number, k: number): boolean =>
    isWords(i) && (firstWords < 0 || k <= firstWords || !usual || hasWordForNumber(i));
  const skipped = 1 + (above.findLast(isSkipped) ?? -1);
  const body = [...contents.keys()].filter((i) => i >= skipped && contents[i] !== '');
  const skippedRows = above.filter((i) => i < skipped);

  const widths = body.flatMap((i) => [rows[i].length, cellsOf(head[i] ?? '', separator).length]);
  const isHeadingWidth = (width: number): boolean => width >= (usual?.length ?? 1) && widths.includes(width);
  const columns = Math.max(usual?.length ?? 1, ...skippedRows.map((i) => rows[i].length).filter(isHeadingWidth));
  const headings = skippedRows.flatMap((i) => {
    const cells = rows[i].length === columns ? rows[i] : cellsOf(head[i] ?? '', separator);
    return cells.length === columns && (rows[i].length > 1 || columns === 1 || cells[0] === '') ? [cells] : [];
  });
  const isOdd = (i: number): boolean =>
    headings.length > 0 && columns > 1 ? hasWordForNumber(i) : patterns[i] !== usual;
  return {
    separator,
    columns,
    isHeadedCsv: headings.length > 0 && columns > 1 && separator !== ' ',
    skipped,
    headingLines: skippedRows.map((i) => i + 1),
    headings,
    startsOddly: usual !== undefined && body.length > 0 && isOdd(body[0]),
    rows: body.map((i) => rows[i]),
  };
}

/** NumPy's savetxt writes its heading as a comment. */
function commentedHeading(head: Head, { separator, columns }: Dialect): string[][] {
  const firstRow = head.findIndex((record) => record?.trim() && !isMarked(record));
  const comments = head.slice(0, firstRow).map((record) => cellsOf(withoutMark(record ?? ''), separator));
  return comments.filter(
    (cells) => columns > 1 && cells.length === columns && cells.every((cell) => kindOf(cell) !== 'n'),
  );
}

export function dialectOf(head: Head, isHex: boolean): Dialect {
  const records = head.map((record = '') => (isMarked(record) ? '' : record));
  const asCsv = layoutOf(head, records.map(trimmedRecord), isHex);
  if (asCsv.isHeadedCsv) return asCsv;
  const plain = { ...layoutOf(head, records.map(uncommented).map(trimmedRecord), isHex), isHeadedCsv: false };
  return plain.headings.length > 0 ? plain : { ...plain, headings: commentedHeading(head, plain) };
}
