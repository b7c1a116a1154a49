// What a step would cost on a stream, from the schedule of its graph alone.
import { GraphBuilder } from '../dataflow/builder.js';
import { EVERY_BEAT, type Edge, type NodeId } from '../dataflow/edge.js';
import { edgesOf, fullWidth, type Dataflow } from '../dataflow/graph.js';
import { outputLane } from '../dataflow/ports.js';
import { buildStep } from '../dataflow/signal/step.js';
import type { PlannedStep } from '../dataflow/steps/planned.js';
import type { Hardware } from '../ladder/hardware.js';
import { span, sum } from '../math/integers.js';
import { signedInterval } from '../math/interval.js';
import { RegisterTree } from '../passes/register-tree.js';
import { schedule } from '../passes/schedule.js';
import type { ScheduledGraph, ScheduledNode } from '../passes/scheduled.js';

/** In flip-flops. Most FPGAs have two of those to a LUT. */
const LUT = 2;
/** The flags that say that a ring has been written. */
const BITS_A_MASK = 2;

/** The step, with an input and an output for each channel that it touches. */
function stepGraph(step: PlannedStep, hardware: Hardware): Dataflow {
  const builder = new GraphBuilder();
  builder.rate = { ...EVERY_BEAT, stride: hardware.interleave ?? 1 };
  builder.section('Inputs');
  const range = signedInterval(hardware.inputWidth);
  const touched = [step.target, ...step.reads.map(({ source }) => source)];
  const channels = span(0, Math.max(...touched)).map((c) => {
    const name = `channel${c}`;
    return {
      name,
      value: touched.includes(c) ? builder.add({ kind: 'input', port: 'tdata' }, { name, range }) : undefined,
      lag: 0,
    };
  });
  const after = channels.with(step.target, buildStep({ builder, prefix: '', title: '' }, step, channels));
  const outputs = after.flatMap(({ name, value }) =>
    value ? [outputLane(builder, { name, lsb: 0, width: 0, lag: 0 }, value)] : [],
  );
  const sidebands = { inputs: [], outputs: [] };
  return builder.finish({
    name: 'step',
    role: 'analysis',
    hardware,
    inputs: [],
    outputs,
    sidebands,
    waitBeats: 0,
    frameGap: 0,
  });
}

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
    const tree = trees.get(node) ?? new RegisterTree(source, undefined);
    trees.set(node, tree);
    tree.reach(stage, delay, (_, hop) => {
      bits += fullWidth(source);
      if (hop.beats > 1) rings.add(`${hop.beats} in ${hop.stage}`);
    });
  }
  for (const { op, stage } of nodes) for (const edge of edgesOf(op)) read(stage, edge);
  return bits + BITS_A_MASK * rings.size;
}

/** The bits of its adders and registers, with those that carry the channels past it. */
export function streamCost(step: PlannedStep, hardware: Hardware): number {
  const graph = schedule(stepGraph(step, hardware));
  return sum(graph.nodes.map(adderCost)) + registerCost(graph);
}
