// The RAMs that a builder asks for. Long delays go to RAM too, but the passes decide that.
import type { Interval } from '../math/interval.js';
import { asSymbol } from './arithmetic.js';
import type { GraphBuilder } from './builder.js';
import { flagNode, replicated } from './control.js';
import { ifVariable, type Edge, type Flag } from './edge.js';
import type { RamAccess } from './graph.js';

export interface RamAddresses {
  readonly depth: number;
  readonly write: readonly Edge[];
  readonly read: readonly Edge[];
  readonly addressesDiffer?: boolean;
}

/** On each beat, gives what the RAM held at `read`, and then stores the value at `write`. */
export function tableRam(builder: GraphBuilder, name: string, value: Edge, addresses: RamAddresses): Edge {
  const { depth, write, read, addressesDiffer } = addresses;
  const from =
    value.shift > 0 ? builder.beside([...write, ...read], () => asSymbol(builder, `${name}_stored`, value)) : value;
  const content = { type: builder.nodeOf(from).type, range: builder.rangeOf(from) };
  const writer = builder.add({ kind: 'ramWrite', from, address: write }, { ...content, name: `${name}_ram` });
  const reader = builder.add({ kind: 'ramRead', address: read }, { ...content, name });
  builder.rams.push({ read: reader.node, write: writer.node, depth, use: { kind: 'table', addressesDiffer } });
  return reader;
}

/** On the beats where all its flags hold, such a port is used and moves on to the next word. */
export interface SequentialPort {
  readonly when: readonly Flag[];
  readonly rewind?: Flag;
}

/** A RAM whose words are used in turn. */
export interface SequentialRam {
  readonly name: string;
  readonly range: Interval;
  readonly depth: number;
}

function accessOf(builder: GraphBuilder, name: string, { when, rewind }: SequentialPort): RamAccess {
  const enable = builder.once(['all', when], () => replicated(builder, () => flagNode(builder, name, [when])));
  return { address: [], enable, rewind: ifVariable(rewind) };
}

export function readInTurn(builder: GraphBuilder, { name, range }: SequentialRam, port: SequentialPort): Edge {
  return builder.add({ kind: 'ramRead', ...accessOf(builder, `${name}_reads`, port) }, { name, range, basis: 'edges' });
}

export function writeInTurn(builder: GraphBuilder, ram: SequentialRam, from: Edge, port: SequentialPort): Edge {
  const access = accessOf(builder, `${ram.name}_writes`, port);
  return builder.add({ kind: 'ramWrite', from, ...access }, { name: `${ram.name}_ram`, range: ram.range });
}
