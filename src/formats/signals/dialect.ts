// How a table of samples is written, as its first lines show.

export interface Dialect {
  /** A space stands for any run of blanks. Undefined if there is one column. */
  readonly separator?: string;
  readonly columns: number;
  /** Lines of title and heading. */
  readonly skipped: number;
  readonly names?: readonly string[];
  /** The marks that some number shows to be decimal ones. */
  readonly decimalMarks: string;
  /** The first row has words where the later ones have numbers, so it may be a heading after all. */
  readonly startsOddly: boolean;
  readonly rows: number;
}

/** What a spreadsheet prints for a failed cell. Taken for a comment, it would swap the even and odd samples after it. */
const FAILED_CELL = /^#(N\/A|NV|[A-Z][A-Z\d/]*[!?]|#{3,}$)/;
const MISSING = /^([+-]?(nan|inf|infinity)|n\/?a|null|none|-)$/i;
/** 1.000 is one in some countries and a thousand in others. */
export const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** A sample, or a slip of the hand for one: never to be skipped as a heading. */
const isMeantAsNumber = (cell: string): boolean =>
  /^[+\-–(']?[.,]?\d\S*$/.test(cell) || MISSING.test(cell) || FAILED_CELL.test(cell);

/** A line without its comment and the separators at its end. */
export function contentOf(line: string): string {
  const comment = /(^|\s)[#%]|^\s*\/\//.exec(line);
  const isComment =
    comment &&
    !FAILED_CELL.test(
      line
        .slice(comment.index)
        .trim()
        .replace(/^#{8,}$/, '#'),
    );
  const text = isComment ? line.slice(0, comment.index) : line;
  let end = text.length;
  while (end > 0 && ' \t,;\x1a'.includes(text[end - 1])) end--;
  return text.slice(0, end);
}

const unquoted = (cell: string): string =>
  cell.length > 1 && cell[0] === '"' && cell.endsWith('"') ? cell.slice(1, -1).trim() : cell;

export function cellsOf(content: string, separator?: string): string[] {
  if (separator === undefined) return [unquoted(content.trim())];
  const text = separator === ' ' ? content.trim().replace(/\s+/g, ' ') : content;
  if (!text.includes('"')) return text.split(separator).map((cell) => cell.trim());
  const cells = [''];
  let isQuoted = false;
  for (const character of text) {
    if (character === '"') isQuoted = !isQuoted;
    if (character === separator && !isQuoted) cells.push('');
    else cells[cells.length - 1] += character;
  }
  return cells.map((cell) => unquoted(cell.trim()));
}

function commonest<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  // From the end, so that in a tie the samples outvote the heading.
  for (const item of items.toReversed()) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0];
}

const separatorOf = (content: string): string | undefined =>
  ['\t', ';', '|', ',', ' '].find((separator) => cellsOf(content.trim(), separator).length > 1);

export function dialectOf(lines: readonly string[]): Dialect {
  const contents = lines.map(contentOf);
  const holdsNumber = (content: string): boolean => cellsOf(content, separatorOf(content)).some(isMeantAsNumber);
  const separator = commonest(contents.filter(holdsNumber).map(separatorOf));
  const rows = contents.map((content) => cellsOf(content, separator));
  const patterns = rows.map((cells) => cells.map((cell) => (isMeantAsNumber(cell) ? 'n' : 'w')).join(''));
  const usual = commonest(patterns.filter((pattern) => pattern.includes('n')));
  // With no number in sight, all but one line of heading is left to be refused by its place.
  const firstUsual = usual ? patterns.indexOf(usual) : contents.findIndex((content) => content !== '') + 1;
  const isWords = (i: number): boolean => contents[i] !== '' && !patterns[i].includes('n');
  const skipped = 1 + patterns.findLastIndex((_, i) => i < firstUsual && isWords(i));
  const first = contents.findIndex((content, i) => i >= skipped && content !== '');
  const body = rows.filter((_, i) => i >= skipped && contents[i] !== '');
  const showsDecimal = (mark: string): boolean =>
    body
      .flat()
      .some((cell) => /^[+-]?\d*[.,]\d+(e[+-]?\d+)?$/i.test(cell) && cell.includes(mark) && !AMBIGUOUS.test(cell));
  const columns = usual?.length ?? 1;
  return {
    ...{ separator, columns, skipped, rows: body.length },
    names: rows.slice(0, skipped).findLast((cells, i) => contents[i] !== '' && cells.length === columns),
    decimalMarks: ['.', ','].filter(showsDecimal).join(''),
    startsOddly: usual !== undefined && patterns[first] !== usual,
  };
}
