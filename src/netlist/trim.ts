import { operandsOf, type Netlist, type Operand, type Word } from './netlist.js';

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
  const pending = netlist.outputs.map(({ word }) => ({ word, bits: Infinity }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const word = words[next.word];
    const width = word.operation.kind === 'saturate' && next.bits > 0 ? word.width : Math.min(word.width, next.bits);
    if (width <= widths[next.word]) continue;
    widths[next.word] = width;
    for (const operand of operandsOf(word.operation)) {
      pending.push({ word: operand.word, bits: bitsRead(word, width, operand) });
    }
  }
  return { ...netlist, words: words.map((word, i) => ({ ...word, width: widths[i] })) };
}

/** For each word, how many of its low bits nothing reads: the fractions that rounding discards. */
export function discardedBits({ words, outputs }: Netlist): number[] {
  const lowestRead = words.map((word) => word.width);
  for (const { word } of outputs) lowestRead[word] = 0;
  for (const { operation, width } of words) {
    for (const { word, shift } of operandsOf(operation)) {
      if (width <= shift) continue;
      const lowest = operation.kind === 'shiftRight' ? Math.min(operation.bits, words[word].width - 1) : 0;
      lowestRead[word] = Math.min(lowestRead[word], lowest);
    }
  }
  return lowestRead;
}
