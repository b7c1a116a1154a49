// Lengthens an image core's blanking to what its pipeline needs, and builds the counter that times it.
import { countBelow } from '../dataflow/control.js';
import { edgeFrom } from '../dataflow/edge.js';
import { portStageOf, type ScheduledGraph } from '../dataflow/scheduled.js';

/** Each word of a line buffer must be written before the next line reads it, and a frame must outlast the pipeline. */
function lineBlanking({ nodes, rams, stages }: ScheduledGraph, [least, lines]: readonly number[]): number {
  const turnarounds = rams.map(({ read, write, use }) =>
    use.kind === 'line' ? use.writeLag + nodes[write].stage - portStageOf(nodes[read]) : 0,
  );
  return Math.max(least, Math.ceil(stages / lines), ...turnarounds);
}

export function blanking(graph: ScheduledGraph): ScheduledGraph {
  if (!graph.blanking) return graph;
  const beats = lineBlanking(graph, graph.blanking);
  const nodes = [...graph.nodes];
  graph.nodes.forEach((node, id) => {
    if (node.op.kind !== 'blankingEnds') return;
    // One beat of the blanking is the scan's last position, which is not counted.
    const modulus = beats - 1;
    if (modulus === 1) {
      nodes[id] = { ...node, op: { kind: 'logic', products: [[]] } };
      return;
    }
    const count = edgeFrom(nodes.length);
    nodes.push({ ...node, ...countBelow(modulus), op: { kind: 'counter', modulus, clear: node.op.clear } });
    nodes[id] = { ...node, name: `${node.name}_at${modulus - 1}`, op: { kind: 'isAt', count, value: modulus - 1 } };
  });
  return { ...graph, nodes, blanking: graph.blanking.with(0, beats) };
}
