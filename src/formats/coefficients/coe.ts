// Xilinx coefficient files, as UG896 and the FIR Compiler's guide (PG149) describe them. They hold one list, so several
// filters stand end to end, padded to one length, and our own comments say which is which.
import { InputError } from '../../errors.js';
import { greatestCommonDivisor } from '../../math/integers.js';
import { asFraction, UNIT, type Precise } from '../../math/precise.js';
import { quoted } from '../text-file.js';
import { asDecimal, coefficientOf, toDigits } from './numbers.js';
import { labelOf, legendOf, type PlacedRow, type Row } from './rows.js';

interface Word {
  readonly text: string;
  readonly place: string;
}

const DATA_KEYS = ['coefdata', 'memory_initialization_vector'];
const RADIX_KEYS = ['radix', 'memory_initialization_radix'];
const SET = /^\s*;\s*set\s+(\w+)\s+first=([+-]?\d{1,6})\s+taps=(\d{1,4})(?:\s+over=([1-9]\d{0,200}))?\s*$/i;

/** Each keyword's values. A semicolon ends them, and the rest of its line is a comment. */
function statementsOf(lines: readonly string[], path: string): Map<string, Word[]> {
  const statements = new Map<string, Word[]>();
  let open: Word[] | undefined;
  for (const [i, whole] of lines.entries()) {
    const place = `${path}:${i + 1}`;
    // Files also put two statements on one line, against the rule.
    const parts = /^\s*\w+\s*=[^;]*;\s*(coefdata|coefficient_width)\s*=/i.test(whole) ? whole.split(/(?<=;)/) : [whole];
    for (const line of parts) {
      const [code] = line.split(';');
      const [, key, values = code] = /^\s*(\w+)\s*=(.*)$/.exec(code) ?? [];
      if (key && statements.has(key.toLowerCase())) throw new InputError(`${place}: ${key} is given twice; keep one`);
      if (key) statements.set(key.toLowerCase(), (open = []));
      const words = values.split(/[\s,]+/).filter((text) => text !== '');
      if (!open && words.length > 0) {
        throw new InputError(
          `${place}: ${quoted(words[0])} follows no keyword; a semicolon ends the list or starts a comment`,
        );
      }
      for (const text of words) open?.push({ text, place });
      const isComment = /^\s*;\s*\S/.test(line);
      if (line.includes(';') && !isComment) open = undefined;
    }
  }
  const last = open?.at(-1);
  if (last)
    throw new InputError(`${last.place}: the list has no end, so the file may be cut short; end it with a semicolon`);
  return statements;
}

/** Two's complement, as wide as the file says or else as its longest word. */
function signedWords(words: readonly Word[], radix: number, width?: Word): Precise[] {
  const longest = words.reduce((most, { text }) => Math.max(most, text.length), 0);
  const bits = width ? Number(width.text) : longest * Math.log2(radix);
  if (!Number.isInteger(bits) || bits < 1 || bits > 128) {
    throw new InputError(`${(width ?? words[0]).place}: coefficients must be 1 to 128 bits wide`);
  }
  return words.map(({ text, place }) => {
    if (!(radix === 2 ? /^[01]+$/ : /^[\da-f]+$/i).test(text)) {
      throw new InputError(`${place}: ${quoted(text)} is not a number in radix ${radix}; write it in two's complement`);
    }
    const word = BigInt(`${radix === 2 ? '0b' : '0x'}${text}`);
    const value = BigInt.asIntN(bits, word);
    if (word >> BigInt(bits) === 0n || word === BigInt.asUintN(text.length * Math.log2(radix), value))
      return value * UNIT;
    throw new InputError(`${place}: ${quoted(text)} does not fit ${bits} bits; mend it or coefficient_width`);
  });
}

function decimalWord({ text, place }: Word): Precise {
  const value = /^[+-]?\d{1,200}$/.test(text) ? BigInt(text) * UNIT : coefficientOf(text);
  if (value === undefined) throw new InputError(`${place}: ${quoted(text)} is not a number; write it as 3 or 0.25`);
  return value;
}

export function parseCoe(text: string, path: string): PlacedRow[] {
  const lines = text.split('\n');
  const statements = statementsOf(lines, path);
  const valuesOf = (keys: readonly string[]): Word[] => keys.flatMap((key) => statements.get(key) ?? []);
  const [words, [radix], [width]] = [DATA_KEYS, RADIX_KEYS, ['coefficient_width']].map(valuesOf);
  if (words.length === 0) throw new InputError(`${path}: there are no coefficients here; write coefdata = 1, 2, 1;`);
  if (!['2', '10', '16'].includes(radix?.text)) {
    throw new InputError(`${radix?.place ?? path}: the radix must be 2, 10 or 16; write radix = 10; before the data`);
  }
  const taps = radix.text === '10' ? words.map(decimalWord) : signedWords(words, Number(radix.text), width);
  const sets = lines.flatMap((line, i) =>
    SET.test(line) ? [{ fields: SET.exec(line)!, place: `${path}:${i + 1}` }] : [],
  );
  if (sets.length === 0) return [{ place: words[0].place, taps }];
  const length = Math.max(...sets.map(({ fields }) => Number(fields[3])));
  return sets.map(({ fields: [, name, first, count, divisor = '1'], place }, i) => {
    const own = taps.slice(i * length, (i + 1) * length);
    const label = labelOf(name);
    if (!label || taps.length !== sets.length * length || own.slice(Number(count)).some((tap) => tap !== 0n)) {
      throw new InputError(
        `${place}: the set comments do not describe these ${taps.length} values; mend or delete them`,
      );
    }
    return {
      place,
      label,
      first: Number(first),
      taps: own.slice(0, Number(count)).map((tap) => tap / BigInt(divisor)),
    };
  });
}

/** The format has no fractions, so those that no decimal gives exactly become whole numbers over one divisor. */
function wordsOf(taps: readonly Precise[]): { words: string[]; divisor?: bigint } {
  const fractions = taps.map(asFraction);
  if (taps.every(asDecimal) || !fractions.every((fraction) => fraction !== undefined)) {
    return { words: taps.map((tap) => asDecimal(tap) ?? toDigits(tap)) };
  }
  const divisor = fractions.reduce((common, [, own]) => (common / greatestCommonDivisor(common, own)) * own, 1n);
  return { words: fractions.map(([top, bottom]) => String((top * divisor) / bottom)), divisor };
}

export function formatCoe(rows: readonly Row[], title: string): string {
  const length = Math.max(...rows.map(({ taps }) => taps.length));
  const sets = rows.map((row) => ({ ...row, ...wordsOf(row.taps) }));
  const comments = sets.map(
    ({ label, first, words, divisor }) =>
      `set ${label} first=${first} taps=${words.length}${divisor ? ` over=${divisor}` : ''}`,
  );
  const words = sets.flatMap((set) => [...set.words, ...Array<string>(length - set.words.length).fill('0')]);
  // Real numbers must each show a decimal place.
  const isReal = words.some((word) => word.includes('.'));
  const data = words.map((word) => (isReal && !word.includes('.') ? `${word}.0` : word));
  const header = [title, ...legendOf(rows), ...comments].map((line) => `; ${line}`);
  return [...header, 'radix = 10;', 'coefdata =', `${data.join(',\n')};`, ''].join('\n');
}
