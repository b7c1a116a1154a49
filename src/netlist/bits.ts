// Which bits of its operands a word reads.
import { signedWidth } from '../math/interval.js';
import { readsOf, type BitField, type Module, type Operand, type Operation, type Word } from './netlist.js';

/** The low bits of an operand that decide `width` bits of the operation's result. */
export function bitsRead(operation: Operation, width: number, operand: Operand): number {
  if (operation.kind === 'saturate') return Infinity;
  return operation.kind === 'shiftRight' ? width + operation.bits : width - operand.shift;
}

/** The fields that lie within the low `width` bits. */
export function fieldsWithin(fields: readonly BitField[], width: number): BitField[] {
  let excess = fields.reduce((total, field) => total + field.width, 0) - width;
  return fields.flatMap((field) => {
    const cut = Math.min(excess, field.width);
    excess -= cut;
    return cut < field.width ? [{ ...field, width: field.width - cut }] : [];
  });
}

/** Whether an adder is written as a subtraction. The inverse of a + b is ~a − b, and that of a − b is ~a + b. */
export const subtracts = ({ operation, isInverted = false }: Word): boolean =>
  (operation.kind === 'subtract') !== isInverted;

/**
 * If a sum's operands have one sign: the place of the higher sign bit, and the operand that has it there. The bits below
 * are added as unsigned numbers, and their carry goes into that place; a bit above it is that operand's sign. So no carry
 * cell gets one net on both inputs, which nextpnr may fail to route.
 */
export function sharedSign(
  { operation, width }: Word,
  words: readonly Word[],
): { operand: Operand; place: number } | undefined {
  if (operation.kind !== 'add' || !operation.sameSign) return undefined;
  const operands = [operation.left, operation.right];
  if (operands.some(({ word }) => words[word].width < Math.max(3, signedWidth(words[word].range)))) return undefined;
  const places = operands.map(({ word, shift }) => words[word].width + shift - 1);
  const place = Math.max(...places);
  return width === place + 1 || width === place + 2 ? { operand: operands[places.indexOf(place)], place } : undefined;
}

export interface BitRun {
  readonly word: Word;
  readonly msb: number;
  readonly lsb: number;
}

/** Only these may leave bits unread: data, for the fractions that rounding discards, and the padded ports. */
const mayHaveSpareBits = ({ type, name, operation }: Word): boolean =>
  type === 'signed' || (operation.kind === 'external' && /_t(data|keep)$/.test(name));

/** The runs of bits that nothing reads, on purpose. */
export function unreadBits({ words, instance }: Module): BitRun[] {
  const unread = words.map((word) =>
    new Uint8Array(mayHaveSpareBits(word) && word.direction !== 'output' ? word.width : 0).fill(1),
  );
  for (const { word, isInput } of instance?.connections ?? []) if (isInput) unread[word].fill(0);
  for (const reader of words) {
    const { operation, width } = reader;
    if (width === 0) continue;
    const { data, flags, fields } = readsOf(operation);
    const giver = sharedSign(reader, words);
    for (const operand of data) {
      const givesSign = giver?.operand === operand && width > giver.place + 1;
      const reach = giver && !givesSign ? giver.place : width;
      // A shift past the top of a word still reads its sign.
      const lowest = operation.kind === 'shiftRight' ? Math.min(operation.bits, words[operand.word].width - 1) : 0;
      unread[operand.word].fill(0, lowest, Math.max(0, bitsRead(operation, reach, operand)));
    }
    for (const { word, bit = 0 } of flags) unread[word][bit] = 0;
    for (const field of fields.length > 0 ? fieldsWithin(fields, width) : [])
      if (field.word !== undefined) unread[field.word].fill(0, field.lsb, field.lsb + field.width);
  }
  return unread.flatMap((bits, word) => {
    const runs = bits.includes(1) ? [...bits.join('').matchAll(/1+/g)] : [];
    return runs.map((run) => ({ word: words[word], msb: run.index + run[0].length - 1, lsb: run.index }));
  });
}
