// Drops the nodes that nothing needs. Where a node only renames or delays another, its readers read that other one, so
// that they all share its registers.
import { delayed, type Edge } from '../dataflow/edge.js';
import { coneOf, mapEdges, mapOutputs, mapSum, portNodes, termsOfSum, type Dataflow } from '../dataflow/graph.js';
import { renumbered } from '../dataflow/renumber.js';

export function prune(graph: Dataflow): Dataflow {
  function direct(edge: Edge, stride: number): Edge {
    const { op, rate, isReplicated } = graph.nodes[edge.node];
    if (op.kind === 'previous') return delayed({ ...edge, node: op.from.node }, stride * op.from.delay);
    const [only, ...others] = op.kind === 'logic' && op.products.length === 1 ? op.products[0] : [];
    if (!only || others.length > 0 || only.negative) return edge;
    const source = graph.nodes[only.node];
    const isAlias = source.rate === rate && source.isReplicated === isReplicated;
    return isAlias ? direct(delayed({ ...edge, node: only.node }, only.delay), stride) : edge;
  }
  const nodes = graph.nodes.map((node) => ({ ...node, op: mapEdges(node.op, (edge) => direct(edge, 1)) }));
  const sums = graph.sums.map((sum) => mapSum(sum, (term) => direct(term, nodes[term.node].rate.stride)));
  const joined = { ...graph, ...mapOutputs(graph, (edge) => direct(edge, 1)), nodes, sums };
  // The certificate speaks of every step's sum, even of one that rounds to nothing, and of where each loop begins.
  const kept = coneOf(joined, [
    ...portNodes(joined),
    ...sums.flatMap(termsOfSum).map(({ node }) => node),
    ...[...nodes.keys()].filter((id) => ['input', 'previous'].includes(nodes[id].op.kind)),
  ]);
  return renumbered(
    joined,
    [...nodes.keys()].filter((id) => kept.has(id)),
  );
}
