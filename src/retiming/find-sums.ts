// Finds the trees of adders whose partial sums nothing else reads. Each may add its terms in any order.
import type { Edge, NodeId } from '../dataflow/edge.js';
import {
  edgesOf,
  readerCounts,
  termsOfSum,
  type Dataflow,
  type DataflowNode,
  type Grouping,
} from '../dataflow/graph.js';
import type { Addition } from '../dataflow/ranges/sums.js';

/** An adder of a tree. All delays are moved to the terms, and its lag takes them back. */
export interface TreeAdder {
  readonly id: NodeId;
  readonly lag: number;
  /** For each operand: its delay, and its term unless it is another adder of the tree. */
  readonly delays: readonly number[];
  readonly terms: readonly (Edge | undefined)[];
}

/** Its terms have their sign, shift and delay as seen from the root. */
export interface Sum {
  /** The root comes first. */
  readonly adders: readonly TreeAdder[];
  readonly grouping: Grouping<Edge>;
  /** The term that is a step's target, and the constant that stands in the bits below it. */
  readonly target?: Edge;
  readonly offset: bigint;
  /** The low bits of the root that nothing reads. */
  readonly unread: number;
}

export function findSums(graph: Dataflow, live: ReadonlySet<NodeId>): Sum[] {
  const { nodes } = graph;
  const readers = readerCounts(graph);
  for (const { node } of graph.sums.flatMap(termsOfSum)) readers[node]++;
  const isAdder = (id: NodeId): boolean => {
    const { op, rate } = nodes[id];
    return live.has(id) && 'left' in op && edgesOf(op).every(({ node }) => nodes[node].rate === rate);
  };
  const isWithin = (id: NodeId, reader: DataflowNode): boolean =>
    isAdder(id) && readers[id] === 1 && !nodes[id].lifts && nodes[id].section === reader.section;

  const unread = nodes.map(() => Infinity);
  for (const { op } of nodes.filter((_, id) => live.has(id)))
    for (const { node } of edgesOf(op)) unread[node] = Math.min(unread[node], op.kind === 'shiftRight' ? op.bits : 0);

  function sumAt(root: NodeId): Sum {
    const adders: TreeAdder[] = [];
    function expand({ node: id, shift, negative, delay }: Edge): Grouping<Edge> {
      const { kind, left, right } = nodes[id].op as Addition;
      const seen = [left, { ...right, negative: kind === 'subtract' }].map((edge) => ({
        node: edge.node,
        shift: edge.shift + shift,
        negative: edge.negative !== negative,
        delay: edge.delay + delay,
      }));
      const terms = seen.map((edge, i) =>
        isWithin(edge.node, nodes[id]) && !(i === 0 && nodes[id].lifts) ? undefined : edge,
      );
      adders.push({ id, lag: 0 - delay, terms, delays: terms.map((term) => term?.delay ?? 0) });
      return [...seen.flatMap((edge, i) => terms[i] ?? expand(edge)), '+'];
    }
    const grouping = expand({ node: root, shift: 0, negative: false, delay: 0 });
    const { fill = 0n } = nodes[root].op as Addition;
    const target = nodes[root].lifts ? adders[0].terms[0] : undefined;
    return { adders, grouping, target, offset: fill, unread: Number.isFinite(unread[root]) ? unread[root] : 0 };
  }

  const taken = new Set<NodeId>();
  const sums: Sum[] = [];
  // An adder comes after those of its tree that it reads.
  for (const id of [...nodes.keys()].reverse()) {
    if (!isAdder(id) || taken.has(id)) continue;
    const sum = sumAt(id);
    for (const adder of sum.adders) taken.add(adder.id);
    sums.push(sum);
  }
  return sums.reverse();
}
