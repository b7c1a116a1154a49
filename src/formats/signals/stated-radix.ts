// The ways in which a file says how its words are written.
import { InputError } from '../../errors.js';
import { quoted } from '../text-file.js';
import type { Notation } from './words.js';

const RADIX_NAMES: Record<string, Notation['radix']> = { hex: 16, binary: 2, octal: 8, signed: 10, unsigned: 10 };
const RADIX_LETTERS: Record<string, Notation['radix']> = { h: 16, b: 2, o: 8, d: 10, u: 10 };

export const isRadixRow = (cells: readonly string[]): boolean => /^radix\s*-/i.test(cells[0]);

/** Vivado's logic analyser gives each column's radix in a row under the heading, and its bits in its name. */
export function columnNotation(path: string, headings: readonly (readonly string[])[], column: number): Notation {
  const [, msb, lsb] = /\[(\d{1,3}):(\d{1,3})\]$/.exec(headings.at(0)?.[column] ?? '') ?? [];
  const bits = msb ? Math.abs(Number(msb) - Number(lsb)) + 1 : undefined;
  const name = headings.find(isRadixRow)?.[column].replace(/^radix\s*-\s*/i, '');
  if (name === undefined) return { bits };
  if (Object.hasOwn(RADIX_NAMES, name.toLowerCase())) return { radix: RADIX_NAMES[name.toLowerCase()], bits };
  throw new InputError(`${path}: column ${column + 1} has the radix ${quoted(name)}; export it as HEX or SIGNED`);
}

/** What liftgen says in the first line of a memory file. */
export const notationComment = ({ radix, bits, isUnsigned }: Notation): string =>
  `radix ${radix}, ${bits} bits, ${isUnsigned ? 'unsigned' : "two's complement"}`;

/** From that comment, or from the one that ModelSim's `mem save` writes. */
export function commentNotation(comments: readonly string[]): Notation {
  for (const comment of comments) {
    const [, radix, bits, sign] = /\bradix (2|10|16), (\d{1,4}) bits, (unsigned|two)/.exec(comment) ?? [];
    if (radix)
      return {
        radix: Number(radix) as Notation['radix'],
        bits: Number(bits) || undefined,
        isUnsigned: sign === 'unsigned',
      };
    const letter = /\bdataradix=([hbodu])\b/.exec(comment)?.[1];
    if (letter) return { radix: RADIX_LETTERS[letter] };
  }
  return {};
}
