// Bits of words and flags, as the templates print them. All bit arithmetic is done here, so that they only loop and choose.
import type { BitField, Literal, Word, WordType } from '../../netlist/netlist.js';

/** Bits msb down to lsb of a word, with `extend` copies of the top one above them and `pad` zeros below. */
export interface BitsView {
  readonly name: string;
  readonly type: WordType;
  readonly width: number;
  /** All of the word's bits are shifted out. */
  readonly gone: boolean;
  readonly whole: boolean;
  readonly msb: number;
  readonly lsb: number;
  readonly extend: number;
  readonly pad: number;
  readonly resized: boolean;
  /** All that, with each bit inverted. */
  readonly inverted: boolean;
  /** In binary, what stands below instead of zeros, and the bits above that. */
  readonly fill: { readonly binary: string; readonly above: number } | false;
}

export const binary = (value: bigint | number, width: number): string =>
  BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, '0');

export interface Placing {
  readonly pad?: number;
  /** Low bits of the word that are left out. */
  readonly drop?: number;
  readonly fill?: bigint;
  /** The inverse of the value is wanted. */
  readonly inverse?: boolean;
}

export function bitsView(word: Word, width: number, placing: Placing = {}): BitsView {
  const { pad = 0, drop = 0, fill = 0n, inverse = false } = placing;
  const dropped = Math.min(drop, word.width - 1);
  const taken = Math.min(word.width - dropped, width - pad);
  const lsb = dropped + (word.lsb ?? 0);
  const filled = Math.min(pad, width);
  const gone = width <= pad;
  const isInverted = gone ? inverse : (word.isInverted ?? false);
  const below = BigInt.asUintN(filled, isInverted ? ~fill : fill);
  return {
    name: word.name,
    type: word.type,
    width,
    gone,
    whole: taken === word.width,
    msb: lsb + taken - 1,
    lsb,
    extend: width - pad - taken,
    pad,
    resized: taken < width,
    inverted: isInverted !== inverse,
    fill: below !== 0n && { binary: binary(below, filled), above: width - filled },
  };
}

export interface LiteralView {
  readonly name: string;
  /** The bit as text, so that bit 0 is not false; or the index of a loop and its offset. */
  readonly bit: string | false;
  readonly inverted: boolean;
}

export const literalView = ({ word, bit, inverted = false }: Literal, words: readonly Word[]): LiteralView => ({
  name: words[word].name,
  bit: bit !== undefined && String(bit),
  inverted,
});

export type FieldView =
  | { readonly form: 'constant'; readonly width: number; readonly binary: string }
  | { readonly form: 'bit'; readonly bit: LiteralView }
  | { readonly form: 'repeated'; readonly bit: LiteralView; readonly width: number; readonly msb: number }
  /** `cast` is the type that VHDL must convert them to. */
  | { readonly form: 'bits'; readonly bits: BitsView; readonly inverted: boolean; readonly cast: WordType | false };

/** A field of the word `own`. */
export function fieldView(
  { word, lsb, width, inverted = false }: BitField,
  own: Word,
  words: readonly Word[],
): FieldView {
  if (word === undefined) return { form: 'constant', width, binary: binary(-Number(inverted), width) };
  const source = words[word];
  if (source.type !== 'flag' && width > 1) {
    const bits = bitsView(source, width, { drop: lsb - (source.lsb ?? 0) });
    return { form: 'bits', bits, inverted, cast: source.type !== own.type && own.type };
  }
  const bit = literalView({ word, bit: source.type === 'flag' ? undefined : lsb, inverted }, words);
  // In VHDL a single bit is no vector.
  return width === 1 && own.width > 1 ? { form: 'bit', bit } : { form: 'repeated', bit, width, msb: width - 1 };
}
