// Makes a balanced tree of each wide multiplexer, where a clock has to be met. Synthesis leaves a chain of cases almost as
// deep as it is long, and retiming can also put registers into a tree.
import { edgeFrom, type Edge, type NodeId } from '../dataflow/edge.js';
import { FLAG } from '../dataflow/control.js';
import type { Dataflow, DataflowNode, Op } from '../dataflow/graph.js';
import { UniqueNames } from '../dataflow/names.js';
import { renumbered } from '../dataflow/renumber.js';

type Select = Extract<Op, { kind: 'select' }>;

/** Two cases take two levels of logic in either form. */
const MIN_CASES = 3;

export function multiplexers(graph: Dataflow): Dataflow {
  if (graph.hardware.clock === undefined) return graph;
  const nodes = [...graph.nodes];
  const names = new UniqueNames(nodes.map(({ name }) => name));
  const order: NodeId[] = [];
  function add(node: DataflowNode, name: string): Edge {
    order.push(nodes.length);
    return edgeFrom(nodes.push({ ...node, name: names.take(name), sameSampleAs: undefined }) - 1);
  }

  /** `first` numbers the first of these cases among all of the node's. */
  function balanced(node: DataflowNode, { cases, otherwise }: Select, first: number): Select {
    if (cases.length < 2) return { kind: 'select', cases, otherwise };
    const half = (cases.length + 1) >> 1;
    const part = (own: Select['cases'], last: Edge | undefined, from: number): Edge | undefined => {
      if (own.length === 0) return last;
      const op = balanced(node, { kind: 'select', cases: own, otherwise: last }, from);
      return add({ ...node, op }, `${node.name}_case${from}to${from + own.length}`);
    };
    const early = cases.slice(0, half);
    const any: Op = { kind: 'logic', products: early.map(({ when }) => [when]) };
    const when =
      half > 1 ? add({ ...node, ...FLAG, op: any }, `${node.name}_is${first}to${first + half - 1}`) : early[0].when;
    const from = part(early.slice(0, -1), early[half - 1].from, first);
    return { kind: 'select', cases: [{ when, from }], otherwise: part(cases.slice(half), otherwise, first + half) };
  }

  graph.nodes.forEach((node, id) => {
    const { op, type, hasRegisteredFlags } = node;
    // Replicated flags cannot be joined by logic that is not replicated.
    if (op.kind === 'select' && op.cases.length >= MIN_CASES && type === 'signed' && !hasRegisteredFlags)
      nodes[id] = { ...node, op: balanced(node, op, 1) };
    order.push(id);
  });
  return renumbered({ ...graph, nodes }, order);
}
