// Cuts each word to the low bits that reach an output. A sum that is narrower than its operands is right modulo its own
// width, so their top bits are dead. A word that nothing needs gets the width 0, and is not built.
import { flowFlags, outputValues } from '../dataflow/graph.js';
import { bitsRead } from '../netlist/bits.js';
import { readsOf, type Netlist } from '../netlist/netlist.js';

export function widths(netlist: Netlist): Netlist {
  const { words } = netlist;
  const needed = words.map(({ direction, width }) => (direction ? width : 0));
  const roots = [...outputValues(netlist), ...flowFlags(netlist.flow).map(({ word }) => word)];
  const pending = roots.map((word) => ({ word, bits: Infinity }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { operation, width: full } = words[next.word];
    const width = operation.kind === 'saturate' && next.bits > 0 ? full : Math.min(full, next.bits);
    if (width <= needed[next.word]) continue;
    needed[next.word] = width;
    const { data, counts, flags, fields } = readsOf(operation);
    for (const { word } of [...counts, ...flags, ...fields])
      if (word !== undefined) pending.push({ word, bits: Infinity });
    for (const operand of data) pending.push({ word: operand.word, bits: bitsRead(operation, width, operand) });
  }
  return {
    ...netlist,
    words: words.map((word, id) => (word.width === needed[id] ? word : { ...word, width: needed[id] })),
  };
}
