// The ports of the cores and their wrappers, and how the reset is named and sensed.
import type { Hardware } from '../ladder/design.js';
import { busBits, laneBits, type Netlist } from '../netlist/netlist.js';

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

export interface Ports {
  readonly controlPorts: readonly Port[];
  readonly inputPorts: readonly Port[];
  readonly outputPorts: readonly Port[];
}

export interface Reset {
  readonly name: string;
  readonly isLow: boolean;
  readonly isAsync: boolean;
}

export const resetOf = ({ resetPolarity, asyncReset = false }: Hardware): Reset => ({
  name: resetPolarity === 'low' ? 'rst_n' : 'rst',
  isLow: resetPolarity === 'low',
  isAsync: asyncReset,
});

export function controlPorts(hardware: Hardware): Port[] {
  const { name, isLow, isAsync } = resetOf(hardware);
  const notes = {
    clk: '',
    [name]: `${isAsync ? 'asynchronous' : 'synchronous'}, active ${isLow ? 'low' : 'high'}`,
    ...(hardware.clockEnable && { ce: 'while it is low no beat moves, and only the reset acts' }),
  };
  return Object.entries(notes).map(([name, note]) => ({ name, signal: name, isInput: true, msb: 0, range: '', note }));
}

/** The side of a core that carries samples, not bands. */
export const sampleSide = (role: Netlist['role']): Side => (role === 'analysis' ? 'inputs' : 'outputs');

/** A serial stream has one lane, which always holds a sample. */
function streamPorts(netlist: Netlist, side: Side, isSerial: boolean): Port[] {
  const ports: { name: string; width: number; isFlag?: boolean }[] = [
    { name: 'tdata', width: isSerial ? laneBits(netlist[side][0]) : busBits(netlist[side]) },
    ...netlist.sidebands[side].filter(({ name }) => !isSerial || name !== 'tkeep'),
    ...['tvalid', ...(netlist.backpressure ? ['tready'] : [])].map((name) => ({ name, width: 1, isFlag: true })),
  ];
  return ports.map(({ name, width, isFlag }) => ({
    name: `${side === 'inputs' ? 's' : 'm'}_axis_${name}`,
    signal: name,
    isInput: (side === 'inputs') !== (name === 'tready'),
    msb: width - 1,
    range: isFlag ? '' : `[${width - 1}:0]`,
    note: '',
  }));
}

const portsOf = (core: Netlist, hardware: Hardware, serialSide?: Side): Ports => ({
  controlPorts: controlPorts(hardware),
  inputPorts: streamPorts(core, 'inputs', serialSide === 'inputs'),
  outputPorts: streamPorts(core, 'outputs', serialSide === 'outputs'),
});

export const corePorts = (core: Netlist, hardware: Hardware): Ports => portsOf(core, hardware);

/** Those of the module that the user instantiates: the wrapper, if there is one. */
export const topPorts = (core: Netlist, hardware: Hardware): Ports =>
  portsOf(core, hardware, hardware.samplesPerBeat === 1 ? sampleSide(core.role) : undefined);

export const allPorts = ({ controlPorts, inputPorts, outputPorts }: Ports): Port[] => [
  ...controlPorts,
  ...inputPorts,
  ...outputPorts,
];
