// The logic that synthesis will make of each word of a module.
import { isClocked, readsOf, type Module, type Operand, type Word, type WordId } from '../netlist/netlist.js';
import { logicOf, WIRE, wiredBits, type Logic } from '../target/logic.js';

export interface BuiltWord {
  readonly logic: Logic;
  /** Its bits without the low ones that reach no output. */
  readonly bits: number;
  readonly readers: readonly WordId[];
}

/** The low bits of an operand that matter nothing, if so many of the result do not. */
function unreadOf({ operation }: Word, operand: Operand, unread: number): number {
  if (operation.kind === 'shiftRight') return unread + operation.bits;
  if ('left' in operation) {
    const { kind, left, right, fill = 0n } = operation;
    const wired = wiredBits({ subtracts: kind === 'subtract', left: left.shift, right: right.shift, fill });
    return Math.max(0, Math.min(unread, wired) - operand.shift);
  }
  const isBitwise = ['register', 'resize', 'select', 'ram', 'ramRead'].includes(operation.kind);
  return isBitwise ? Math.max(0, unread - operand.shift) : 0;
}

function unreadLowBits({ words }: Module): number[] {
  const unread = words.map(({ type, width }) => (type === 'signed' ? Math.max(0, width - 1) : 0));
  const pending = [...words.keys()].filter((id) => words[id].width > 0);
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    const { data, fields } = readsOf(words[id].operation);
    for (const { word, bits } of [
      ...data.map((operand) => ({ word: operand.word, bits: unreadOf(words[id], operand, unread[id]) })),
      ...fields.map(({ word }) => ({ word, bits: 0 })),
    ]) {
      if (word === undefined || bits >= unread[word]) continue;
      unread[word] = bits;
      pending.push(word);
    }
  }
  return unread;
}

export function builtWords(module: Module): BuiltWord[] {
  const { words } = module;
  const unread = unreadLowBits(module);
  const readers = words.map((): WordId[] => []);
  words.forEach(({ operation, width }, id) => {
    if (width > 0) for (const word of readsOf(operation).words) readers[word].push(id);
  });
  return words.map(({ operation, width, type }, id) => {
    const own = { bits: width - unread[id], readers: readers[id] };
    if (width === 0 || isClocked(operation) || operation.kind === 'external' || operation.kind === 'concat')
      return { ...own, logic: WIRE };
    const [reader] = readers[id];
    const isLoaded = type !== 'bits' && readers[id].length === 1 && words[reader].operation.kind === 'register';
    const logic = logicOf(operation, {
      width,
      unread: unread[id],
      widthOf: ({ word }) => words[word].width,
      isOwnRegister: isLoaded ? ({ word }): boolean => word === reader : undefined,
    });
    return { ...own, logic };
  });
}
