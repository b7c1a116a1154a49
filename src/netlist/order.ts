import { mapOperands, operandsOf, type Netlist } from './netlist.js';

/** Renumbers the words so that each but a register follows those that it reads. Only a loop leaves them otherwise. */
export function inOrder(netlist: Netlist): Netlist {
  const { words } = netlist;
  const places = new Map<number, number>();
  const place = (word: number): void => {
    if (places.has(word)) return;
    const { operation } = words[word];
    if (operation.kind !== 'register') for (const operand of operandsOf(operation)) place(operand.word);
    places.set(word, places.size);
  };
  words.forEach((_, word) => place(word));
  const renumbered = (word: number): number => places.get(word) ?? word;
  return {
    ...netlist,
    words: [...places.keys()].map((i) => ({ ...words[i], operation: mapOperands(words[i].operation, renumbered) })),
    outputs: netlist.outputs.map((lane) => ({ ...lane, word: renumbered(lane.word) })),
  };
}
