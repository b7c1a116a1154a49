// Gives line buffers and queues their final depth, and each of their ports a counter for its address.
import { countBelow } from '../dataflow/control.js';
import { edgeFrom, EVERY_BEAT, type Edge, type NodeId } from '../dataflow/edge.js';
import type { Op, Ram } from '../dataflow/graph.js';
import { isRetimed } from '../ladder/hardware.js';
import { portStageOf, type ScheduledGraph } from '../dataflow/scheduled.js';

/** An address has at least one bit. */
const MIN_DEPTH = 2;

export function addresses(graph: ScheduledGraph): ScheduledGraph {
  const nodes = [...graph.nodes];
  // With one word more, even a full queue is never written where it is read.
  const spareWords = Number(isRetimed(graph.hardware));
  const counters = new Map<string, Edge>();

  function address(port: NodeId, name: string, modulus: number): void {
    const node = nodes[port];
    if (node.op.kind !== 'ramRead' && node.op.kind !== 'ramWrite') throw new Error(`${node.name} is no port of a RAM`);
    const op: Op = { kind: 'counter', modulus, enable: node.op.enable, clear: node.op.rewind };
    const key = JSON.stringify(op);
    const count = counters.get(key) ?? edgeFrom(nodes.length);
    if (count.node === nodes.length) {
      const stage = Math.max(...[op.enable, op.clear].map((flag) => (flag ? nodes[flag.node].stage : 0)));
      const { form, section } = node;
      const control = { rate: EVERY_BEAT, isReplicated: true, isSymbol: true };
      nodes.push({ name, op, ...countBelow(modulus), ...control, form, section, stage });
    }
    counters.set(key, count);
    nodes[port] = { ...node, op: { ...node.op, address: [count], rewind: undefined } };
  }

  const rams = graph.rams.map((ram): Ram => {
    if (ram.use.kind === 'table') return ram;
    const reader = nodes[ram.read];
    // A queue also holds what has been written while the beat that reads is still in the pipeline.
    const waiting = ram.use.kind === 'queue' ? portStageOf(reader) + spareWords : 0;
    const depth = Math.max(MIN_DEPTH, ram.depth + waiting);
    address(ram.read, `${reader.name}_read_at`, depth);
    address(ram.write, `${reader.name}_write_at`, depth);
    return { ...ram, depth };
  });
  return { ...graph, nodes, rams };
}
