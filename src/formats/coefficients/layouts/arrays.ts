// Lists in brackets, as C, Python, NumPy and MATLAB write and print them. A list may run over any number of lines.
import { InputError } from '../../../errors.js';
import { over, UNIT, type Precise } from '../../../math/precise.js';
import { quoted } from '../../text-file.js';
import { isStep, labelInName, labelOf, labelsIn } from '../labels.js';
import { coefficientOf } from '../numbers.js';
import type { PlacedRow } from '../rows.js';
import { filtersOfMatrix, namedRow, coefficientAt, type CoefficientText, type LayoutReader } from './layout.js';
import { hasDecimalCommas } from './table.js';

/** An innermost list, and all the text between it and the one before. */
interface List {
  readonly before: string;
  readonly beforeLine: number;
  readonly body: string;
  readonly line: number;
}

const COMMENT = /\/\*[^]*?\*\/|(\/\/|#|%|^\s*(>>>?|In \[\d+\]:)\s).*/gm;
const NUMBER = String.raw`[+-]?(?:0x[\da-f]+|\d+\.?\d*(?:e[+-]?\d+)?|\.\d+(?:e[+-]?\d+)?)`;
/** A bracket straight after a name or another bracket's length holds a length or an index. */
const LIST = /(?<![\w\]])\[([^[\](){}]*)\]|\{([^[\](){}]*)\}|(?<!\w)\(([^[\](){}]*,[^[\](){}]*)\)/g;
const LENGTH = /(\w)((?:\[\s*\w*\s*\])+)/g;
const FACTOR = new RegExp(String.raw`^\)?'?\s*\.?([*/])\s*(${NUMBER}(?:\s*(?:\^|\*\*)\s*\d+)?|[\w.]+\([^)]*\))`, 'i');

const blank = (text: string): string => text.replace(/[^\n]/g, '');
const lineCount = (text: string): number => text.split('\n').length - 1;

/** Without what only dresses a number or a list: NumPy's types, C's casts and MATLAB's dots. A comment's labels stay. */
function undressed(lines: readonly string[]): string {
  return lines
    .join('\n')
    .replace(/[\u2010-\u2015]/g, '-')
    .replace(COMMENT, (comment) => {
      const { labels, isPure } = labelsIn(comment);
      return blank(comment) + (isPure && labels.length === 1 ? ` \uE000${labels[0]} ` : '');
    })
    .replace(/\b(?:np|numpy)\.(?:float|int)\d+\(([^()]*)\)/g, '$1')
    .replace(
      /,\s*dtype=[\w.'"]+|\((?:const )?(?:u?int\d+_t|q\d+_t|float|double|short|int|long)\)|\.{3}(?=\s*$)|Out\[\d+\]:/gm,
      blank,
    )
    .replace(/\b(?:(?:np|numpy)\.)?(?:as)?array\(/g, '(')
    .replace(/(\w) +(?=\[\s*\w*\s*\]\s*=)/g, '$1');
}

function listsIn(code: string): { lists: List[]; tail: string } {
  const lists: List[] = [];
  let done = 0;
  let line = 1;
  for (const match of code.matchAll(LIST)) {
    const body = match[1] ?? match[2] ?? match[3];
    if (!/\d/.test(body) || (match[3] !== undefined && /[a-df-z]{3}/i.test(body))) continue;
    const before = code.slice(done, match.index);
    lists.push({ before, beforeLine: line, body: body.replace(/\uE000\w+/g, ''), line: line + lineCount(before) });
    line += lineCount(before + body);
    done = match.index + match[0].length;
  }
  return { lists, tail: code.slice(done) };
}

/** A hexadecimal word is in two's complement at the width of its C type. */
function tapOf(word: string, place: string, bits?: number): Precise {
  const bare = word.replace(/^["']|["']$/g, '');
  const [, sign, hex] = /^([+-]?)(0x[\da-f]{1,32})[ul]*$/i.exec(bare) ?? [];
  if (!hex) return coefficientAt(bare.replace(/(?<=[\d.])(f|[ul]+)$/i, ''), place);
  if (bits === undefined)
    throw new InputError(
      `${place}: the sign of ${quoted(word)} depends on its width; declare the array as int16_t or the like`,
    );
  return UNIT * BigInt.asIntN(bits, sign === '-' ? -BigInt(hex) : BigInt(hex));
}

function rowsOf({ body, line }: List, path: string, bits?: number): Precise[][] {
  if (/,\s*,|^\s*,/.test(body))
    throw new InputError(`${path}:${line}: this list has a gap; write 0 for a tap that is zero`);
  const rows: Precise[][] = [[]];
  body.split('\n').forEach((text, i) => {
    for (const word of text.replace(/\s*(\/|\^|\*\*)\s*/g, '$1').match(/;|[^\s,;]+/g) ?? []) {
      if (word === ';') rows.push([]);
      else rows[rows.length - 1].push(tapOf(word, `${path}:${line + i}`, bits));
    }
  });
  return rows.filter((row) => row.length > 0);
}

/** The name that the text before a list gives it: the last one that is assigned to, or else the last label. */
function nameIn(before: string): string | undefined {
  const code = before.replace(LENGTH, '$1');
  const commented = /\uE000(\w+)[^\n]*\n[^\n]*$|\uE000(\w+)[^\n]*$/.exec(code)?.slice(1).find(Boolean);
  const plain = code.replace(/\uE000\w+/g, '');
  const statement = plain
    .slice(Math.max(plain.lastIndexOf(';'), plain.lastIndexOf(',')) + 1)
    .replace(/[\s[({=:]*$/, '');
  const words = statement
    .slice(statement.lastIndexOf('\n') + 1)
    .replace(/["']/g, '')
    .trim();
  const isAssigned = /[=:][\s[({]*$/.test(plain);
  const name =
    labelOf(words) || (isAssigned && labelInName(words) && !/\bconst\b/.test(words))
      ? words
      : isAssigned
        ? /[\w.]+$/.exec(words)?.[0]
        : undefined;
  return name !== undefined && labelInName(name) ? name : (commented ?? name);
}

/** Outside the lists there may be names and settings, but no number that belongs to none. */
function checkBetween(between: string, line: number, { path, note }: CoefficientText): PlacedRow[] {
  const denominators: PlacedRow[] = [];
  between.split('\n').forEach((text, i) => {
    const place = `${path}:${line + i}`;
    const rest = text
      .replace(LENGTH, '$1')
      .replace(
        new RegExp(String.raw`(\w+)\s*=\s*(${NUMBER})[ful]*\s*(?=[;,]|$)`, 'gi'),
        (_, name: string, value: string) => {
          if (labelInName(name) || /^(a|den)$/i.test(name))
            denominators.push(namedRow(name, place, [coefficientAt(value, place)]));
          else note(`${name} = ${value} in line ${line + i} is skipped`);
          return '';
        },
      );
    if (!/(?<![\w.])\.?\d/.test(rest)) return;
    if (/^\s*[A-Za-z][^=]*$/.test(rest) && !labelsIn(rest).labels.length) note(`line ${line + i} is taken for a title`);
    else
      throw new InputError(
        `${place}: ${quoted(text.trim())} has a number outside the lists; move it into one, or delete it`,
      );
  });
  return denominators;
}

function scaledBy(
  rows: readonly PlacedRow[],
  factor: RegExpExecArray | null,
  note: CoefficientText['note'],
): PlacedRow[] {
  if (!factor) return [...rows];
  const value = coefficientOf(`1/${factor[2].replace(/\s/g, '')}`);
  if (value)
    return rows.map((row) => ({
      ...row,
      taps: row.taps.map((tap) => (factor[1] === '/' ? (tap * value) / UNIT : over(tap, value))),
    }));
  if (rows.some(({ label }) => isStep(label)))
    throw new InputError(`${rows[0].place}: ${quoted(factor[2])} is not a number; work it out`);
  note(`the factor ${quoted(factor[2])} is skipped, since filters may have any scale`);
  return [...rows];
}

export const arrays: LayoutReader = (text) => {
  const { path, note } = text;
  const code = undressed(text.lines);
  const { lists, tail } = listsIn(code);
  const holdsTaps = ({ body }: List): boolean => /[\d.][a-z]*["']?[\s,;]+["']?[-+.\d]/i.test(body);
  const isColumn = lists.length > 2 && /^\s*(\w+\s*=\s*)?\(?\[\s*\[/.test(code);
  if (/first\s*=/i.test(code) || hasDecimalCommas(code.split('\n')) || !(lists.some(holdsTaps) || isColumn))
    return undefined;

  const afters = [...lists.slice(1).map(({ before }) => before), tail];
  const factors = afters.map((after) => FACTOR.exec(after));
  const betweens = [lists[0].before, ...afters.map((after, i) => after.slice(factors[i]?.[0].length ?? 0))];
  const scalarsBefore = (i: number): PlacedRow[] =>
    checkBetween(betweens[i], lists.at(i)?.beforeLine ?? 1 + lineCount(code) - lineCount(tail), text);
  const rows: PlacedRow[] = [];
  for (let first = 0, end = 1; first < lists.length; first = end++) {
    // Lists with nothing but punctuation between them are the rows of one variable.
    while (end < lists.length && /^[\s,;()[\]{}]*$/.test(betweens[end]) && !factors[end - 1]) end++;
    const { before, line } = lists[first];
    const place = `${path}:${line}`;
    const name = nameIn(betweens[first]);
    const bits =
      Number(/\bint(\d+)_t\b/.exec(before)?.[1] ?? (/\b(short|q15_t)\b/.test(before) ? 16 : NaN)) || undefined;
    const matrix = lists.slice(first, end).flatMap((list) => rowsOf(list, path, bits));
    if (matrix.length === 0) throw new InputError(`${place}: this list is empty; fill it, or delete it`);
    const length = Number(/\[\s*(\d+)\s*\]\s*=[\s{]*$/.exec(before)?.[1] ?? NaN);
    if (length && matrix.length === 1 && matrix[0].length !== length)
      throw new InputError(
        `${place}: this list has ${matrix[0].length} numbers, and is declared with ${length}; mend one of them`,
      );
    const isRepeated =
      end - first > 1 && matrix.some((row) => row.length > 1) && name !== undefined && !/[[({]\s*$/.test(before);
    const own = isRepeated
      ? matrix.map((taps, i) => namedRow(i === 0 ? name : undefined, place, taps))
      : filtersOfMatrix(name, place, matrix, note);
    rows.push(...scalarsBefore(first), ...scaledBy(own, factors[end - 1], note));
  }
  return [...rows, ...scalarsBefore(lists.length)];
};
