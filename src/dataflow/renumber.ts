import { isVariable, type Edge, type NodeId, type Rate } from './edge.js';
import { mapEdges, mapGrouping, mapFlow, mapOutputs, mapSum, type Dataflow } from './graph.js';

/** The graph with only these nodes, in this order. They must include all that they read. */
export function renumbered<Graph extends Dataflow>(graph: Graph, order: readonly NodeId[]): Graph {
  const places = new Map(order.map((id, place) => [id, place]));
  const placeOf = (id: NodeId): NodeId => places.get(id) ?? -1;
  const moved = <T extends Edge>(edge: T): T => ({ ...edge, node: placeOf(edge.node) });
  // Nodes that had one rate must still have the very same.
  const rates = new Map<Rate, Rate>();
  const movedRate = (rate: Rate): Rate => {
    if (isVariable(rate.enable) && !rates.has(rate)) rates.set(rate, { ...rate, enable: moved(rate.enable) });
    return rates.get(rate) ?? rate;
  };
  return {
    ...graph,
    ...mapOutputs(graph, moved),
    nodes: order.map((id) => {
      const node = graph.nodes[id];
      const sameSampleAs = node.sameSampleAs && moved(node.sameSampleAs);
      const provedAs = node.provedAs && mapGrouping(node.provedAs, moved);
      return { ...node, op: mapEdges(node.op, moved), rate: movedRate(node.rate), sameSampleAs, provedAs };
    }),
    groups: graph.groups.map(({ kind, awaits }) => ({
      kind,
      awaits: awaits.map(moved).filter(({ node }) => node >= 0),
    })),
    rams: graph.rams
      .filter(({ read }) => places.has(read))
      .map((ram) => ({ ...ram, read: placeOf(ram.read), write: placeOf(ram.write) })),
    flow: graph.flow && mapFlow(graph.flow, moved),
    sums: graph.sums.map((sum) => mapSum(sum, moved)),
  };
}
