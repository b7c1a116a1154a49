import { interpret as play } from '../../src/netlist/interpret.js';
import { inOrder, isClocked } from '../../src/netlist/netlist.js';

/** The output beats, and the least and greatest value of each word. */
export function interpret(core, beats, pauses = []) {
  const wires = inOrder(core).filter((i) => !isClocked(core.words[i].operation));
  const reached = core.words.map(() => ({ min: 0n, max: 0n }));
  const watch = (values, inStage) => {
    for (const i of wires) {
      if (inStage[core.words[i].stage] < 0) continue;
      if (values[i] < reached[i].min) reached[i].min = values[i];
      if (values[i] > reached[i].max) reached[i].max = values[i];
    }
  };
  return { results: play(core, beats, { pauses, watch }), reached };
}
