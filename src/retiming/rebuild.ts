// The scheduled graph that a placement stands for.
import { delayed, type Edge, type NodeId } from '../dataflow/edge.js';
import {
  mapEdges,
  mapGrouping,
  type Grouping,
  mapSum,
  termsOfSum,
  type Dataflow,
  type DataflowNode,
  type Section,
} from '../dataflow/graph.js';
import { UniqueNames } from '../dataflow/names.js';
import { boundOfSum, type Addition } from '../dataflow/ranges/sums.js';
import { type ScheduledGraph, type ScheduledNode } from '../dataflow/scheduled.js';
import { isChain } from '../target/logic.js';
import type { Network } from './build.js';
import { isDirect, type Vertex } from './network.js';
import { SumNamer } from './sum-names.js';
import type { PlannedAdder, SumTree } from './sum-tree.js';

const JOINS = 'the target joins the sum here';

class Rebuilder {
  /** As they are while all lags are 0. */
  readonly nodes: DataflowNode[];
  private readonly namers = new Map<Section, SumNamer>();
  private readonly names: UniqueNames;
  private readonly firstLoop: number;

  constructor(
    private readonly graph: Dataflow,
    private readonly network: Network,
  ) {
    this.nodes = [...graph.nodes];
    this.firstLoop = graph.nodes.findIndex(({ basis }) => basis === 'loop');
    const inner = new Set(network.trees.flatMap(({ adders }) => adders.slice(1).map(({ id }) => id)));
    this.names = new UniqueNames(graph.nodes.flatMap(({ name }, id) => (inner.has(id) ? [] : name)));
    const inLoop = ({ group }: DataflowNode): boolean => group !== undefined && graph.groups[group].kind === 'loop';
    for (const step of graph.sums) {
      const { section } = graph.nodes[step.sum.node];
      if (!this.namers.has(section)) this.namers.set(section, new SumNamer(graph.nodes, step, this.names, inLoop));
    }
    for (const tree of network.trees) this.rebuildTree(tree);
  }

  private rebuildTree(tree: SumTree): void {
    const { nodes } = this;
    const planned = tree.plan();
    const originals = tree.adders.map(({ id }) => this.graph.nodes[id]);
    const terms = new Map<Vertex, Edge[]>();
    for (const adder of planned.toReversed()) {
      const { vertex } = adder;
      const own = vertex.operands.flatMap((arc) => tree.termOn(arc) ?? terms.get(arc.from) ?? []);
      terms.set(vertex, own);
      const op = additionOf(adder);
      const { sameSign, ...bound } = boundOfSum(op, nodes);
      const joins = planned.length > 1 && vertex.operands.some((arc) => tree.termOn(arc) === (tree.sum.target ?? null));
      const common = { op: { ...op, sameSign }, lifts: undefined };
      const [root] = originals;
      if (vertex !== tree.root)
        nodes[vertex.id] = { ...root, ...common, ...bound, ...this.partial(tree, adder, own, joins) };
      else if (planned.length === 1) nodes[vertex.id] = { ...root, ...common };
      else {
        const basis = originals.find((node) => node.basis)?.basis;
        const note = root.lifts ? `the whole sum with the target${joins ? ', which joins it here' : ''}` : root.note;
        nodes[vertex.id] = { ...root, ...common, basis, note, provedAs: this.provedAs(tree) };
      }
    }
  }

  private partial(
    tree: SumTree,
    { negative, unit }: PlannedAdder,
    terms: readonly Edge[],
    joins: boolean,
  ): Partial<DataflowNode> {
    const root = this.graph.nodes[tree.root.id];
    const samples = terms
      .filter((term) => term !== tree.sum.target)
      .map((term) => ({ ...term, shift: term.shift - unit, negative: term.negative !== negative }));
    const holdsTarget = samples.length < terms.length;
    const { name, note } = this.namers.get(root.section)?.describe(samples, holdsTarget) ?? {
      name: this.names.take(`${root.name}_part`),
    };
    const targetNote = joins ? JOINS : 'with the target';
    // These ranges rest on affine forms that pass through a loop, or through a sample that a window's tap now gives.
    const followsLoop = this.firstLoop >= 0 && tree.root.id > this.firstLoop;
    const basis = followsLoop ? 'loop' : holdsTarget && root.basis === 'edges' ? 'edges' : undefined;
    return { name, basis, note: holdsTarget ? [note, targetNote].filter(Boolean).join('; ') : note };
  }

  private provedAs({ root, sum }: SumTree): Grouping<Edge> {
    const { stride } = this.graph.nodes[root.id].rate;
    return mapGrouping(sum.grouping, (term) => ({
      ...term,
      delay: stride * (term.delay + root.choice.lag - this.network.vertices[term.node].choice.lag),
    }));
  }
}

function additionOf({ vertex, layout, left }: PlannedAdder): Addition {
  const edgeOf = (side: number, shift: number): Edge => {
    const { from, delay } = vertex.operands[side];
    return { node: from.id, shift, negative: false, delay };
  };
  return {
    kind: layout.subtracts ? 'subtract' : 'add',
    left: edgeOf(left, layout.left),
    right: edgeOf(1 - left, layout.right),
    fill: layout.fill || undefined,
  };
}

/** The most adders in a row in the stage of any loop. */
function loopDepthOf({ groups }: Dataflow, { vertices }: Network): number {
  const depths = new Map<Vertex, number>();
  const depthOf = (vertex: Vertex): number => {
    const own = Number(isChain(vertex.choice.shape.logic));
    const before = (): number[] => vertex.operands.filter(isDirect).map(({ from }) => depthOf(from));
    const depth = depths.get(vertex) ?? own + Math.max(0, ...before());
    depths.set(vertex, depth);
    return depth;
  };
  const loops = vertices.filter(({ node }) => node?.op.kind === 'resize' && groups[node.group ?? -1]?.kind === 'loop');
  const members = vertices.filter(({ node, stage }) =>
    loops.some((loop) => loop.node?.section === node?.section && loop.stage === stage),
  );
  return members.reduce((most, vertex) => Math.max(most, 1, depthOf(vertex)), 0);
}

export function scheduledGraphOf(graph: Dataflow, network: Network): ScheduledGraph {
  const { vertices, port } = network;
  const lagOf = (id: NodeId): number => vertices[id].choice.lag;
  const nodes = new Rebuilder(graph, network).nodes.map((node, id): ScheduledNode => {
    const { stage, choice } = vertices[id];
    const op = mapEdges(node.op, (edge) => delayed(edge, choice.lag - lagOf(edge.node)));
    return { ...node, op, stage, isInverted: (choice.isInverted && choice.shape.mayInvert) || undefined };
  });
  const sums = graph.sums.map((claim) => {
    const moved = mapSum(claim, (term) => delayed(term, -lagOf(term.node) * nodes[term.node].rate.stride));
    const newest = Math.min(...termsOfSum(moved).map(({ delay }) => delay));
    return mapSum(moved, (term) => delayed(term, -newest));
  });
  return { ...graph, nodes, sums, stages: port.stage, loopDepth: loopDepthOf(graph, network) };
}
