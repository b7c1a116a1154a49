// What a module is made of.
import { sum } from '../math/integers.js';
import { subtracts } from './bits.js';
import { isClocked, type Module, type Operand } from './netlist.js';

type Words = Pick<Module, 'words'>;

/** Additions and subtractions of data words. Adding a constant or a single bit is not counted. */
export function countAdders({ words }: Words): number {
  return words.filter((adder) => {
    const { operation, width } = adder;
    const isWord = ({ word, shift }: Operand): boolean => Math.min(words[word].width, width - shift) > 1;
    return 'left' in operation && isWord(operation.right) && (subtracts(adder) || isWord(operation.left));
  }).length;
}

/** Counters, the handshake and the registers that read a RAM are included. */
export const registerBitsOf = ({ words }: Words): number =>
  sum(words.map(({ operation, width }) => (isClocked(operation) && operation.kind !== 'ram' ? width : 0)));

export const ramBitsOf = ({ words }: Words): number =>
  sum(words.map(({ operation, width }) => (operation.kind === 'ram' ? width * operation.depth : 0)));
