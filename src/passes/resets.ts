// Resets the registers that remember the past: those that their own stage reads. All others are loaded before they are read.
import { flowFlags } from '../dataflow/graph.js';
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

/** On frames the port shows no beat from before the reset, so the registers that only lead there may hold anything. */
function onlyShown(netlist: Netlist): Set<WordId> {
  const { words, flow } = netlist;
  const steering = new Set(flowFlags(flow).map(({ word }) => word));
  for (const { operation, carries } of words)
    for (const word of carries ? readsOf(operation).flags.map((flag) => flag.word) : readsOf(operation).words)
      steering.add(word);
  for (const word of steering) for (const source of readsOf(words[word].operation).words) steering.add(source);
  return new Set(flow ? [...words.keys()].filter((word) => !steering.has(word)) : []);
}

export function resets(netlist: Netlist): Netlist {
  const { words, hardware } = netlist;
  const remembering = readInOwnStage(netlist);
  const shown = onlyShown(netlist);
  return {
    ...netlist,
    words: words.map((word, id) => {
      const { operation } = word;
      const isReset =
        operation.kind === 'register' && remembering.has(id) && !shown.has(id) && needsZeroHistory(hardware, word.type);
      return isReset ? { ...word, operation: { ...operation, reset: true } } : word;
    }),
  };
}
