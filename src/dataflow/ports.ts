// The nodes that stand at a core's ports.
import type { Lane, Sideband } from '../interface/core.js';
import { signedInterval } from '../math/interval.js';
import type { GraphBuilder } from './builder.js';
import { FLAG } from './control.js';
import type { Edge } from './edge.js';
import { fullWidth } from './graph.js';

export const inputLanes = (builder: GraphBuilder, lanes: readonly Lane[]): Edge[] =>
  lanes.map(({ name, width, lsb }, lane) =>
    builder.add({ kind: 'input', port: 'tdata', lsb }, { name, range: signedInterval(width), lane }),
  );

export const inputFlag = (builder: GraphBuilder, name: string, port: 'tvalid' | Sideband['name'], lsb?: number): Edge =>
  builder.add({ kind: 'input', port, lsb }, { ...FLAG, name });

/** The sideband that carries this value. */
export function sidebandOf(builder: GraphBuilder, name: Sideband['name'], value: Edge): Sideband & { value: Edge } {
  const node = builder.nodeOf(value);
  return { name, value, width: fullWidth(node), isFlag: node.type === 'flag' || undefined };
}

/** The lane, with the node that shows the value on it. The value must fit, and not be negative. */
export function outputLane<T extends Lane>(builder: GraphBuilder, lane: T, value: Edge): T & { value: Edge } {
  const draft = { name: `${lane.name}_out`, form: builder.formOf(value), range: builder.rangeOf(value) };
  return { ...lane, value: builder.add({ kind: 'resize', from: value }, draft) };
}
