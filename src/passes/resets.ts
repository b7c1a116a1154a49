// Resets the registers that remember the past: those that their own stage reads. All others are loaded before they are read.
import { readsOf, type Netlist, type Word, type WordId } from '../netlist/netlist.js';

/** Whether the word's past must be zero after a reset. A frame reads no sample from before its start, so only its flags do. */
export const needsZeroHistory = ({ hardware }: Netlist, { type }: Word): boolean =>
  hardware.boundary === 'none' || type === 'flag';

export function resets(netlist: Netlist): Netlist {
  const { words } = netlist;
  const remembering = new Set<WordId>();
  for (const { operation, stage } of words)
    for (const word of readsOf(operation).words) if (words[word].stage === stage) remembering.add(word);
  return {
    ...netlist,
    words: words.map((word, id) => {
      const { operation } = word;
      const isReset = operation.kind === 'register' && remembering.has(id) && needsZeroHistory(netlist, word);
      return isReset ? { ...word, operation: { ...operation, reset: true } } : word;
    }),
  };
}
