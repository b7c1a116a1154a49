import { operandsOf, rootsOf, sharedSign, steeringOf, type Netlist, type Operand, type Word } from './netlist.js';

/** The low bits of an operand that decide `width` bits of the word that reads it. */
function bitsRead({ operation }: Word, width: number, operand: Operand): number {
  if (operation.kind === 'saturate') return Infinity;
  return operation.kind === 'shiftRight' ? width + operation.bits : width - operand.shift;
}

/**
 * Cuts each word to the low bits that reach an output. A sum that is narrower than its operands is right modulo its own
 * width, so their top bits are dead. A word that nothing needs gets width 0, and is not printed.
 */
export function trimWidths(netlist: Netlist): Netlist {
  const { words } = netlist;
  const widths = words.map(() => 0);
  const pending = rootsOf(netlist).map((word) => ({ word, bits: Infinity }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const word = words[next.word];
    const width = word.operation.kind === 'saturate' && next.bits > 0 ? word.width : Math.min(word.width, next.bits);
    if (width <= widths[next.word]) continue;
    widths[next.word] = width;
    for (const steering of steeringOf(word.operation)) pending.push({ word: steering, bits: Infinity });
    for (const operand of operandsOf(word.operation)) {
      pending.push({ word: operand.word, bits: bitsRead(word, width, operand) });
    }
  }
  return { ...netlist, words: words.map((word, i) => ({ ...word, width: widths[i] })) };
}

/** For each word, the runs of bits that nothing reads: the fractions that rounding discards. */
export function discardedBits(netlist: Netlist): { msb: number; lsb: number }[][] {
  const { words } = netlist;
  const unread = words.map(({ width, type }) => Array<string>(width).fill(type === 'signed' ? 'u' : '.'));
  for (const word of rootsOf(netlist)) unread[word].fill('.');
  for (const reader of words.filter(({ width }) => width > 0)) {
    const { operation, width } = reader;
    const giver = sharedSign(reader, words);
    for (const operand of operandsOf(operation)) {
      const reach = giver && giver.operand !== operand ? giver.place : width;
      // A shift past the top of a word still reads its sign.
      const lowest = operation.kind === 'shiftRight' ? Math.min(operation.bits, words[operand.word].width - 1) : 0;
      unread[operand.word].fill('.', lowest, Math.max(0, bitsRead(reader, reach, operand)));
    }
  }
  return unread.map((bits) =>
    [...bits.join('').matchAll(/u+/g)].map((run) => ({ msb: run.index + run[0].length - 1, lsb: run.index })),
  );
}
