// Lets the registers that only pass a beat on load whenever the pipeline moves. They then all have one enable, or none,
// and a run of them can become a shift register.
import type { Netlist } from '../netlist/netlist.js';
import { readInOwnStage } from './resets.js';

export function enables(netlist: Netlist): Netlist {
  const remembering = readInOwnStage(netlist);
  const words = netlist.words.map((word, id) => {
    const { operation, carries } = word;
    const passesOn = operation.kind === 'register' && carries !== undefined && !remembering.has(id);
    return passesOn ? { ...word, operation: { ...operation, enable: [], isFreeRunning: true } } : word;
  });
  return { ...netlist, words };
}
