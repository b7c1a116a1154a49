// The ports of the cores and their wrappers, and how the reset is named and sensed.
import type { Hardware } from '../ladder/hardware.js';
import { busBits, laneBits, sampleSide, type CoreInterface, type Side } from './core.js';

export interface Port {
  readonly name: string;
  /** The name without its stream's, such as tdata. */
  readonly signal: string;
  readonly isInput: boolean;
  readonly width: number;
  /** One wire, and no vector. */
  readonly isFlag: boolean;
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

type Streams = Pick<CoreInterface, 'role' | 'inputs' | 'outputs' | 'sidebands'>;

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
  return Object.entries(notes).map(([name, note]) => ({
    name,
    signal: name,
    isInput: true,
    width: 1,
    isFlag: true,
    note,
  }));
}

export const portName = (side: Side, signal: string): string => `${side === 'inputs' ? 's' : 'm'}_axis_${signal}`;

/** A serial stream has one lane, which always holds a sample. */
function streamPorts(core: Streams, { backpressure }: Hardware, side: Side, isSerial: boolean): Port[] {
  const ports: { name: string; width: number; isFlag?: boolean }[] = [
    { name: 'tdata', width: isSerial ? laneBits(core[side][0]) : busBits(core[side]) },
    ...core.sidebands[side].filter(({ name }) => !isSerial || name !== 'tkeep'),
    ...['tvalid', ...(backpressure ? ['tready'] : [])].map((name) => ({ name, width: 1, isFlag: true })),
  ];
  return ports.map(({ name, width, isFlag = false }) => ({
    name: portName(side, name),
    signal: name,
    isInput: (side === 'inputs') !== (name === 'tready'),
    width,
    isFlag,
    note: '',
  }));
}

const portsOf = (core: Streams, hardware: Hardware, serialSide?: Side): Ports => ({
  controlPorts: controlPorts(hardware),
  inputPorts: streamPorts(core, hardware, 'inputs', serialSide === 'inputs'),
  outputPorts: streamPorts(core, hardware, 'outputs', serialSide === 'outputs'),
});

export const corePorts = (core: Streams, hardware: Hardware): Ports => portsOf(core, hardware);

/** Those of the module that the user instantiates: the wrapper, if there is one. */
export const topPorts = (core: Streams, hardware: Hardware): Ports =>
  portsOf(core, hardware, hardware.samplesPerBeat === 1 ? sampleSide(core.role) : undefined);

export const allPorts = ({ controlPorts, inputPorts, outputPorts }: Ports): Port[] => [
  ...controlPorts,
  ...inputPorts,
  ...outputPorts,
];
