// Coefficients in a Xilinx .coe file. It holds one list, so several filters stand end to end, padded to one length, and
// our own comments say which is which.
import { InputError } from '../../errors.js';
import { greatestCommonDivisor } from '../../math/integers.js';
import { asFraction, UNIT, type Precise } from '../../math/precise.js';
import { readCoe } from '../coe.js';
import { quoted } from '../text-file.js';
import { labelOf } from './labels.js';
import type { CoefficientText } from './layouts/layout.js';
import { asDecimal, coefficientOf, toDigits } from './numbers.js';
import { legendOf, type PlacedRow, type Row } from './rows.js';

interface Word {
  readonly text: string;
  readonly place: string;
}

const SET = /^\s*;\s*set\s+(\w+)\s+first=([+-]?\d{1,6})\s+taps=(\d{1,4})(?:\s+over=([1-9]\d{0,200}))?\s*$/i;

/** Two's complement, as wide as the file says or else as its longest word. */
function signedWords(words: readonly Word[], radix: number, width?: number): Precise[] {
  const longest = words.reduce((most, { text }) => Math.max(most, text.length), 0);
  const bits = width ?? longest * Math.log2(radix);
  if (bits > 128) throw new InputError(`${words[0].place}: coefficients must be 1 to 128 bits wide`);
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

export function parseCoe({ path, lines, note }: CoefficientText): PlacedRow[] {
  const { radix, bits, unused, ...coe } = readCoe(lines.join('\n'), path, 'coefficients');
  const words = coe.words.map(({ text, line }) => ({ text, place: `${path}:${line}` }));
  const taps = radix === 10 ? words.map(decimalWord) : signedWords(words, radix, bits);
  if (radix !== 10) note(`the words are in radix ${radix} and two's complement`);
  if (unused.length > 0) note(`the keywords ${unused.join(', ')} are skipped`);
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
