// The polarities in which a carry chain that only adds needs its operands.
import { readsOf, type Word, type WordId } from './netlist.js';

export interface Demand {
  readonly word: WordId;
  readonly inverted: boolean;
}

/** A subtrahend must come inverted, and an inverted sum needs the opposite of both. */
export function demandsOf({ operation, isInverted = false }: Word): Demand[] {
  if (operation.kind === 'addConstant') return [{ word: operation.from.word, inverted: false }];
  if (!('left' in operation)) return [];
  return [
    { word: operation.left.word, inverted: isInverted },
    { word: operation.right.word, inverted: isInverted !== (operation.kind === 'subtract') },
  ];
}

export const isWire = ({ operation }: Word): boolean => ['resize', 'shiftRight', 'wrap'].includes(operation.kind);

/** The word that drives a word's wires. */
export function driverOf(word: WordId, words: readonly Word[]): WordId {
  return isWire(words[word]) ? driverOf(readsOf(words[word].operation).data[0].word, words) : word;
}
