// Lets a channel go on from the tap of a frame's window that holds its samples, so that both share their registers.
import type { Edge, NodeId } from '../dataflow/edge.js';
import type { Dataflow, DataflowNode } from '../dataflow/graph.js';

export function windows(graph: Dataflow): Dataflow {
  // A tap has no affine form, so no later range may rely on one.
  if (graph.nodes.some(({ lifts, basis }) => lifts && basis !== 'edges')) return graph;
  const taps = new Map<NodeId, { readonly tap: NodeId; readonly delay: number }>();
  const throughTap = (edge: Edge): Edge => {
    const known = taps.get(edge.node);
    return known && edge.delay >= known.delay ? { ...edge, node: known.tap, delay: edge.delay - known.delay } : edge;
  };

  /** These read a sample only where the frame has it. */
  function rerouted(node: DataflowNode): DataflowNode {
    const { op, lifts, group, isSymbol } = node;
    if (lifts && 'left' in op) return { ...node, op: { ...op, left: throughTap(op.left) } };
    const isInWindow = group !== undefined && graph.groups[group].kind === 'multiplexers';
    const isLastUse = op.kind === 'saturate' || op.kind === 'wrap' || (op.kind === 'resize' && !isSymbol);
    return isLastUse && !isInWindow ? { ...node, op: { ...op, from: throughTap(op.from) } } : node;
  }

  const nodes = graph.nodes.map((node, tap) => {
    if (node.sameSampleAs) taps.set(node.sameSampleAs.node, { tap, delay: node.sameSampleAs.delay });
    return rerouted(node);
  });
  return { ...graph, nodes };
}
