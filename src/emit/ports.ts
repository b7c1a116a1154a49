// The ports of a core, and how its clock, enable and reset are named and sensed.
import { busBits, sidebandsOf, type Netlist } from '../netlist/netlist.js';

export type Side = 'inputs' | 'outputs';

export interface Port {
  readonly name: string;
  /** The name without its stream's, such as tdata. */
  readonly signal: string;
  readonly isInput: boolean;
  readonly msb: number;
  /** As Verilog writes it; empty for a single wire. */
  readonly range: string;
  readonly note: string;
}

export function controlPorts(): Port[] {
  const notes = { clk: '', rst: 'synchronous, active high' };
  return Object.entries(notes).map(([name, note]) => ({ name, signal: name, isInput: true, msb: 0, range: '', note }));
}

export function streamPorts(netlist: Netlist, side: Side): Port[] {
  const ports = [
    { name: 'tdata', width: busBits(netlist[side]) },
    ...sidebandsOf(netlist, side),
    { name: 'tvalid', width: 1 },
    ...(netlist.backpressure ? [{ name: 'tready', width: 1 }] : []),
  ];
  return ports.map(({ name, width }) => ({
    name: `${side === 'inputs' ? 's' : 'm'}_axis_${name}`,
    signal: name,
    isInput: (side === 'inputs') !== (name === 'tready'),
    msb: width - 1,
    range: ['tvalid', 'tready', 'tlast'].includes(name) ? '' : `[${width - 1}:0]`,
    note: '',
  }));
}

export interface Ports {
  readonly controlPorts: readonly Port[];
  readonly inputPorts: readonly Port[];
  readonly outputPorts: readonly Port[];
}

/** Those of the module that the user instantiates. */
export const topPorts = (core: Netlist): Ports => ({
  controlPorts: controlPorts(),
  inputPorts: streamPorts(core, 'inputs'),
  outputPorts: streamPorts(core, 'outputs'),
});
