// Builds cheap control, such as a counter, again in each stage that reads it. That takes fewer registers than to carry it.
import type { Edge, NodeId } from '../dataflow/edge.js';
import { mapEdges, type Section } from '../dataflow/graph.js';
import { renumbered } from '../dataflow/renumber.js';
import { leadOf, portStageOf, type ScheduledGraph, type ScheduledNode } from '../dataflow/scheduled.js';

class Replicator {
  readonly nodes: ScheduledNode[];
  /** For each replicated node, its copies. The first one takes its place. */
  readonly copies = new Map<NodeId, NodeId[]>();
  /** For each value, the last stage to which registers will carry it. */
  private readonly carriedTo = new Map<NodeId, number>();

  constructor(private readonly originals: readonly ScheduledNode[]) {
    this.nodes = [...originals];
    originals.forEach((node, id) => {
      if (!node.isReplicated) this.nodes[id] = this.withOwnCopies(node);
    });
  }

  private withOwnCopies(node: ScheduledNode): ScheduledNode {
    const copied = (edge: Edge, isFlag: boolean): Edge => {
      const copy = this.copyIn(node.stage - leadOf(node, isFlag), edge.node, node.section);
      this.carriedTo.set(copy, Math.max(this.lastStageOf(copy), portStageOf(node)));
      return { ...edge, node: copy };
    };
    return { ...node, op: mapEdges(node.op, copied) };
  }

  private copyIn(stage: number, id: NodeId, section: Section): NodeId {
    const original = this.originals[id];
    if (!original.isReplicated) return id;
    const known =
      original.op.kind === 'hold'
        ? this.carried(id, stage)
        : this.copiesOf(id).find((copy) => this.nodes[copy].stage === stage);
    if (known !== undefined) return known;
    const copy = this.withOwnCopies({ ...original, stage, section });
    const place = this.copiesOf(id).length === 0 ? id : this.nodes.length;
    this.nodes[place] = copy;
    this.copies.set(id, [...this.copiesOf(id), place]);
    return place;
  }

  private copiesOf(id: NodeId): NodeId[] {
    return this.copies.get(id) ?? [];
  }

  private lastStageOf(copy: NodeId): number {
    return this.carriedTo.get(copy) ?? this.nodes[copy].stage;
  }

  /** The copy that needs the fewest more registers to reach a stage, and how many those are. */
  private nearestCopy(id: NodeId, stage: number): { copy: NodeId; registers: number } | undefined {
    return (this.originals[id].isReplicated ? this.copiesOf(id) : [id])
      .filter((copy) => this.nodes[copy].stage <= stage)
      .map((copy) => ({ copy, registers: Math.max(0, stage - this.lastStageOf(copy)) }))
      .sort((a, b) => a.registers - b.registers)
      .at(0);
  }

  /**
   * In a chain of holds, one more link costs a register, and so does one more stage. This is a copy to carry to the
   * stage, unless it costs less to extend the chain there from an earlier link.
   */
  private carried(id: NodeId, stage: number): NodeId | undefined {
    const own = this.nearestCopy(id, stage);
    let link = this.originals[id];
    for (let links = 1; own && link.op.kind === 'hold' && link.isReplicated; links++) {
      const earlier = this.nearestCopy(link.op.from.node, stage);
      if (earlier && earlier.registers + links < own.registers) return undefined;
      link = this.originals[link.op.from.node];
    }
    return own?.copy;
  }
}

export function replicate(graph: ScheduledGraph): ScheduledGraph {
  const { nodes, copies } = new Replicator(graph.nodes);
  for (const several of [...copies.values()].filter(({ length }) => length > 1))
    for (const id of several) nodes[id] = { ...nodes[id], name: `${nodes[id].name}_s${nodes[id].stage}` };
  const isUnread = (id: NodeId): boolean => graph.nodes.at(id)?.isReplicated === true && !copies.has(id);
  return renumbered(
    { ...graph, nodes },
    [...nodes.keys()].filter((id) => !isUnread(id)),
  );
}
