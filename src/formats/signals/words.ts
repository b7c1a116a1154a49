// A word of text as a sample: in decimal, or as the bits of a word in another radix.
import { EXACT } from '../../ladder/samples.js';
import { quoted } from '../text-file.js';

export const RADICES = [2, 10, 16] as const;
export type Radix = (typeof RADICES)[number];

/** How the words of a file or a column are written. Only a file can state radix 8. */
export interface Notation {
  readonly radix?: Radix | 8;
  readonly bits?: number;
  readonly isUnsigned?: boolean;
}

export interface WordSetting extends Notation {
  /** What the design takes, unless the samples are scaled first. */
  readonly inputWidth?: number;
  /** With --scale, 1.650 has decimals. */
  readonly isScaled: boolean;
}

/** A sample, or why the word is none. */
export type WordReader = (word: string) => number | bigint | string;

export const SHORT_WHOLE = /^-?\d{1,15}$/;
const DECIMAL = /^[+-]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:e[+-]?\d+)?$/i;
/** 1.000 is one in some countries and a thousand in others. */
export const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** 0x1f as in C, and 8'h1f or 'sb101 as in Verilog. */
const PREFIXED = /^(?:0([xb])|(\d{1,3})?'s?([hbo]))([\da-fxz_]{1,1000})$/i;
const PREFIX_RADICES: Record<string, 2 | 8 | 16> = { x: 16, h: 16, b: 2, o: 8 };
const BIGINT_PREFIXES = { 2: '0b', 8: '0o', 16: '0x' };
const DIGITS = { 2: /^[01]+$/, 8: /^[0-7]+$/, 16: /^[\da-f]+$/i };

export const hasHexLetters = (word: string): boolean => DIGITS[16].test(word) && /[a-f]/i.test(word);

/** The length that all the words have, if they have one. */
const commonLength = (words: readonly string[]): number | undefined =>
  words.length > 0 && words.every(({ length }) => length === words[0].length) ? words[0].length : undefined;

/**
 * Words in two's complement are as wide as the file says, or else as the design's input where their digits allow that.
 * `firstWords` show how many digits they have.
 */
function bitsReader(radix: 2 | 8 | 16, setting: WordSetting, firstWords: readonly string[]): WordReader {
  const { inputWidth, isUnsigned } = setting;
  const digitBits = Math.log2(radix);
  const bare = firstWords.map((word) => word.replaceAll('_', ''));
  const written = digitBits * bare.reduce((most, { length }) => Math.max(most, length), 1);
  const isNarrow = inputWidth !== undefined && written < inputWidth;
  const isDoubtful = setting.bits === undefined && isNarrow && commonLength(bare) !== undefined;
  const bits = setting.bits ?? (inputWidth !== undefined && written - digitBits < inputWidth ? inputWidth : written);
  return (word) => {
    const digits = word.replaceAll('_', '');
    if (!DIGITS[radix].test(digits) || digits.length > 1000) {
      const cause = /^[\da-f]*[xz][\da-fxz]*$/i.test(digits)
        ? 'has undefined bits'
        : `is not a number in radix ${radix}`;
      return `${quoted(word)} ${cause}; mend it`;
    }
    const pattern = BigInt(BIGINT_PREFIXES[radix] + digits);
    if (isUnsigned) return pattern;
    if (isDoubtful && pattern >> BigInt(written - 1) === 1n) {
      const readings = `${BigInt.asIntN(written, pattern)} in ${written} bits and ${pattern} in ${inputWidth}`;
      return `${quoted(word)} is ${readings}; give --word-bits ${written} or --word-bits ${inputWidth}`;
    }
    const value = BigInt.asIntN(bits, pattern);
    const isExtended = pattern === BigInt.asUintN(digitBits * digits.length, value);
    if (pattern >> BigInt(bits) === 0n || isExtended) return value;
    return `${quoted(word)} does not fit ${bits} bits; mend it, or give --word-bits`;
  };
}

function prefixedReader(
  setting: WordSetting,
  firstWords: readonly string[],
): (word: string) => ReturnType<WordReader> | undefined {
  const firstDigits = firstWords.flatMap((word) => PREFIXED.exec(word)?.[4] ?? []);
  const readers = new Map<string, WordReader>();
  return (word) => {
    const [, cMark, size, verilogMark, digits] = PREFIXED.exec(word) ?? [];
    if (!digits) return undefined;
    const radix = PREFIX_RADICES[(cMark ?? verilogMark).toLowerCase()];
    const key = `${radix} ${size}`;
    const bits = Number(size) || setting.bits;
    const reader =
      readers.get(key) ?? bitsReader(radix, { ...setting, bits }, firstDigits.length > 0 ? firstDigits : [digits]);
    readers.set(key, reader);
    return reader(digits);
  };
}

/** The marks that some word shows to be decimal ones. */
export const decimalMarksIn = (words: readonly string[]): string =>
  ['.', ',']
    .filter((mark) =>
      words.some((word) => /^[+-]?\d*[.,]\d+(e[+-]?\d+)?$/i.test(word) && word.includes(mark) && !AMBIGUOUS.test(word)),
    )
    .join('');

function decimalReader(
  { radix, isScaled }: WordSetting,
  firstWords: readonly string[],
  decimalMarks: string,
): WordReader {
  const isSurelyDecimal = radix === 10 || firstWords.some((word) => /[-+.,]/.test(word) && DECIMAL.test(word));
  return (word) => {
    if (SHORT_WHOLE.test(word)) return Number(word);
    if (/^[+-]?\d{1,4000}$/.test(word)) return BigInt(word);
    const match = DECIMAL.exec(word);
    if (!isSurelyDecimal && hasHexLetters(word))
      return match
        ? `${quoted(word)} may be hexadecimal or have an exponent; give --radix 16 or --radix 10`
        : `${quoted(word)} is not a number in decimal; if the file is hexadecimal, give --radix 16`;
    if (word.startsWith('@')) return `${quoted(word)} is an address in a memory file; give --radix 16 or --radix 2`;
    if (!match)
      return `${quoted(word)} is not a number; mend it${word.startsWith('#') ? '' : ', or start the line with #'}`;
    if (AMBIGUOUS.test(word) && decimalMarks !== match[1] && !(isScaled && decimalMarks === ''))
      return `${quoted(word)} may have decimals or thousands; give --scale for decimals, or write thousands with no mark`;
    const value = Number(word.replace(',', '.'));
    return Math.abs(value) < EXACT
      ? value
      : `${quoted(word)} is too long to be exact in this form; write it in plain digits`;
  };
}

/** For one column, of which `firstWords` are the first. A word with a prefix states its own radix. */
export function wordReader(setting: WordSetting, firstWords: readonly string[], decimalMarks = ''): WordReader {
  const { radix = 10 } = setting;
  const prefixed = prefixedReader(setting, firstWords);
  const plain =
    radix === 10 ? decimalReader(setting, firstWords, decimalMarks) : bitsReader(radix, setting, firstWords);
  // 0b11 is a hexadecimal word too, and is no prefix where others of its length are.
  const mayBeHex = radix === 16 || !firstWords.every((word) => /^0b/i.test(word));
  return (word) => {
    if (word === '') return 'a sample is missing here; fill it in';
    return (mayBeHex && DIGITS[16].test(word) ? undefined : prefixed(word)) ?? plain(word);
  };
}

/** Words that all have one length, with zeros to fill it, are how simulators write memories. */
export function paddingCheck(firstWords: readonly string[]): ((word: string) => string | undefined) | undefined {
  const length = commonLength(firstWords) ?? 0;
  if (length < 2 || !firstWords.every((word) => DIGITS[16].test(word))) return undefined;
  const likely =
    firstWords.every((word) => DIGITS[2].test(word)) && length > 4 ? '--radix 2, --radix 16' : '--radix 16';
  let isUniform = true;
  let isPadded = firstWords.some((word) => word.startsWith('0'));
  let hasTwoDigits = false;
  return (word) => {
    isUniform &&= word.length === length && !word.startsWith('-');
    isPadded ||= word.startsWith('0');
    hasTwoDigits ||= !/^0*\d$/.test(word);
    if (!isUniform || !isPadded || !hasTwoDigits) return undefined;
    return `the words are padded with zeros to ${length} digits, so they may not be decimal; give ${likely} or --radix 10`;
  };
}
