// What a step would cost on a stream without a target, from the schedule of its graph alone.
import type { Edge, NodeId } from '../dataflow/edge.js';
import { edgesOf, fullWidth } from '../dataflow/graph.js';
import type { ScheduledGraph, ScheduledNode } from '../dataflow/scheduled.js';
import type { PlannedStep } from '../dataflow/steps/planned.js';
import type { Hardware } from '../ladder/hardware.js';
import { sum } from '../math/integers.js';
import { schedule } from '../passes/schedule.js';
import { RegisterTree, ringsOfFormat1 } from '../retiming/register-tree.js';
import { graphOfSteps } from './step-graph.js';

/** In flip-flops. Most FPGAs have two of those to a LUT. */
const LUT = 2;
/** The flags that say that a ring has been written. */
const BITS_A_MASK = 2;

function adderCost(node: ScheduledNode): number {
  const { op } = node;
  if (op.kind !== 'add' && op.kind !== 'subtract') return 0;
  const wired = Math.max(op.right.shift, op.kind === 'add' ? op.left.shift : 0);
  return LUT * Math.max(0, fullWidth(node) - wired);
}

function registerCost({ nodes }: ScheduledGraph): number {
  const trees = new Map<NodeId, RegisterTree<undefined>>();
  const rings = new Set<string>();
  let bits = 0;
  function read(stage: number, { node, delay }: Edge): void {
    const source = nodes[node];
    if (source.op.kind === 'previous') return read(stage, { ...source.op.from, delay: source.op.from.delay + delay });
    const tree = trees.get(node) ?? new RegisterTree(undefined, ringsOfFormat1(fullWidth(source)));
    trees.set(node, tree);
    tree.reach({ stages: stage - source.stage, age: delay * source.rate.stride }, (_, hop) => {
      bits += fullWidth(source);
      if (hop.beats > 1) rings.add(`${hop.beats} in ${source.stage + hop.stage}`);
    });
  }
  for (const { op, stage } of nodes) for (const edge of edgesOf(op)) read(stage, edge);
  return bits + BITS_A_MASK * rings.size;
}

/** The bits of its adders and registers, with those that carry the channels past it. */
export function streamCost(step: PlannedStep, hardware: Hardware): number {
  const graph = schedule(graphOfSteps([step], hardware));
  return sum(graph.nodes.map(adderCost)) + registerCost(graph);
}
