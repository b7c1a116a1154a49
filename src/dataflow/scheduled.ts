// A dataflow graph whose nodes have been given their stages.
import { graphFaults } from './check.js';
import type { Edge, NodeId } from './edge.js';
import { mapEdges, type Dataflow, type DataflowNode } from './graph.js';

export interface ScheduledNode extends DataflowNode {
  /** The clocks that a beat has spent in the core when the node has its value. */
  readonly stage: number;
  /** An adder that is to form the inverse of its value, from the inverses of its operands. */
  readonly isInverted?: boolean;
}

export interface ScheduledGraph extends Dataflow<ScheduledNode> {
  /** The output port shows a beat in the stage of this number. */
  readonly stages: number;
  /** The most adders in a row in any loop. */
  readonly loopDepth: number;
}

/** The clocks from a RAM's write to the result of the first read that may follow it. */
export const READ_AFTER_WRITE = { table: 1, queue: 2 };

/** The clocks by which an operand must be ready before the node that reads it. */
export const leadOf = ({ op, hasRegisteredFlags }: DataflowNode, isFlag: boolean): number =>
  Number(op.kind === 'ramRead' || (isFlag && hasRegisteredFlags === true));

/** The edges that a node reads, each with its lead. */
export function operandsOf(node: DataflowNode): { edge: Edge; isFlag: boolean; lead: number }[] {
  const operands: { edge: Edge; isFlag: boolean; lead: number }[] = [];
  mapEdges(node.op, (edge, isFlag) => {
    operands.push({ edge, isFlag, lead: leadOf(node, isFlag) });
    return edge;
  });
  return operands;
}

/** The node's own stage, or for a RAM's read port the one before. */
export const portStageOf = (node: ScheduledNode): number => node.stage - leadOf(node, false);

export function scheduleFaults(graph: ScheduledGraph): string[] {
  const faults = graphFaults(graph);
  if (faults.length > 0) return faults;
  const stageOf = (node: NodeId): number => graph.nodes[node].stage;
  return graph.nodes.flatMap((node) =>
    operandsOf(node)
      .filter(({ edge, lead }) => stageOf(edge.node) > node.stage - lead)
      .map(({ edge }) => `${node.name} reads ${graph.nodes[edge.node].name} before it exists`),
  );
}
