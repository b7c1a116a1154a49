// Lets the readers of a flag that only renames replicated control read that control, so that both share their registers.
import type { Edge } from '../dataflow/edge.js';
import { mapEdges } from '../dataflow/graph.js';
import type { ScheduledGraph } from '../dataflow/scheduled.js';

export function aliases(graph: ScheduledGraph): ScheduledGraph {
  function original(edge: Edge, isFlag: boolean): Edge {
    const { op, rate } = graph.nodes[edge.node];
    const [only, ...others] = op.kind === 'logic' && op.products.length === 1 ? op.products[0] : [];
    if (!only || others.length > 0 || graph.nodes[only.node].rate !== rate || !graph.nodes[only.node].isReplicated)
      return edge;
    // After a reset the past of a flag is false, and so that of its opposite would be true.
    if (only.negative && (edge.delay > 0 || !isFlag)) return edge;
    return original({ ...only, negative: only.negative !== edge.negative, delay: only.delay + edge.delay }, isFlag);
  }
  return { ...graph, nodes: graph.nodes.map((node) => ({ ...node, op: mapEdges(node.op, original) })) };
}
