// Resets the registers that remember the past: those that their own stage reads. All others are loaded before they are read.
import type { Hardware } from '../ladder/hardware.js';
import { readsOf, type Netlist, type WordId, type WordType } from '../netlist/netlist.js';

/** Whether a word's past must be silence after a reset. A frame reads no sample from before its start, so only its flags do. */
export const needsZeroHistory = ({ boundary }: Hardware, type: WordType): boolean =>
  boundary === 'none' || type === 'flag';

/** The words that their own stage reads. */
export function readInOwnStage({ words }: Netlist): Set<WordId> {
  const found = new Set<WordId>();
  for (const { operation, stage } of words)
    for (const word of readsOf(operation).words) if (words[word].stage === stage) found.add(word);
  return found;
}

export function resets(netlist: Netlist): Netlist {
  const { words, hardware } = netlist;
  const remembering = readInOwnStage(netlist);
  return {
    ...netlist,
    words: words.map((word, id) => {
      const { operation } = word;
      const isReset = operation.kind === 'register' && remembering.has(id) && needsZeroHistory(hardware, word.type);
      return isReset ? { ...word, operation: { ...operation, reset: true } } : word;
    }),
  };
}
