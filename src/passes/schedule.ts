// Gives each node the first stage that has its operands and room for it. A stage has room for `addersPerStage` adders in a
// row, where a multiplexer, a saturation and the read of a RAM each count as one.
import type { Edge, NodeId } from '../dataflow/edge.js';
import { flowFlags, outputValues } from '../dataflow/graph.js';
import type { Dataflow, DataflowNode, Group, GroupId, Ram } from '../dataflow/graph.js';
import { operandsOf, READ_AFTER_WRITE, type ScheduledGraph } from '../dataflow/scheduled.js';

function addersIn({ op, group, hasRegisteredFlags }: DataflowNode): number {
  if (op.kind === 'select') return Number(group === undefined || hasRegisteredFlags === true);
  return Number(['add', 'subtract', 'addConstant', 'saturate'].includes(op.kind));
}

class Scheduler {
  readonly stages: number[] = [];
  /** For each node, the adders between the last register and its value. */
  readonly depths: number[] = [];
  private readonly groups = new Map<GroupId, { stage: number; depth: number }>();
  private readonly rams: ReadonlyMap<NodeId, Ram>;
  private readonly addersPerStage: number;

  constructor(private readonly graph: Dataflow) {
    const { addersPerStage = 1 } = graph.hardware;
    this.addersPerStage = addersPerStage === 'unlimited' ? Infinity : addersPerStage;
    this.rams = new Map(graph.rams.flatMap((ram) => [[ram.read, ram] as const, [ram.write, ram] as const]));
    graph.nodes.forEach((node, id) => this.place(node, id));
  }

  private depthIn(stage: number, { node, delay }: Edge): number {
    return delay === 0 && this.stages[node] === stage ? this.depths[node] : 0;
  }

  /** The first stage in which logic so many adders deep can follow the value. */
  private stageAfter({ node, delay }: Edge, adders: number): number {
    const isFull = delay === 0 && adders > 0 && this.depths[node] + adders > this.addersPerStage;
    return this.stages[node] + Number(isFull);
  }

  private placeGroup({ kind, awaits }: Group): { stage: number; depth: number } {
    const adders = { control: 0, multiplexers: 1, loop: this.addersPerStage }[kind];
    const stage = Math.max(0, ...awaits.map((edge) => this.stageAfter(edge, adders) - (edge.lead ?? 0)));
    return { stage, depth: 1 + Math.max(0, ...awaits.map((edge) => this.depthIn(stage, edge))) };
  }

  private groupOf({ group }: DataflowNode): { stage: number; depth: number } | undefined {
    if (group !== undefined && !this.groups.has(group))
      this.groups.set(group, this.placeGroup(this.graph.groups[group]));
    return group === undefined ? undefined : this.groups.get(group);
  }

  /** The earliest stage that the other port of its RAM allows a node. */
  private ramStage(id: NodeId): number {
    const ram = this.rams.get(id);
    if (!ram) return 0;
    if (ram.use.kind === 'line') return id === ram.write ? this.stages[ram.read] : 0;
    return id === ram.read ? this.stages[ram.write] + READ_AFTER_WRITE[ram.use.kind] : 0;
  }

  private place(node: DataflowNode, id: NodeId): void {
    const { op, type } = node;
    const group = this.groupOf(node);
    const adders = addersIn(node);
    // What closes a loop comes later, and is then in the same stage.
    const operands = operandsOf(node).filter(({ edge }) => edge.node < id);
    const ready = operands.map(({ edge, isFlag, lead }) => this.stageAfter(edge, isFlag || group ? 0 : adders) + lead);
    const stage = Math.max(group?.stage ?? 0, this.ramStage(id), ...ready);
    this.stages[id] = stage;

    const data = operands.filter(({ isFlag }) => !isFlag);
    const isInWindow = node.group !== undefined && this.graph.groups[node.group].kind === 'multiplexers';
    if (op.kind === 'ramRead') this.depths[id] = 1;
    else if (group && isInWindow && type === 'signed') this.depths[id] = group.depth;
    else this.depths[id] = adders + Math.max(0, ...data.map(({ edge }) => this.depthIn(stage, edge)));

    // A multiplexer with one leg is a wire, so its time is counted in the value itself.
    if (isInWindow && op.kind === 'select' && op.cases.length === 0 && op.otherwise)
      this.depths[op.otherwise.node] = this.depths[id];
    const ram = this.rams.get(id);
    if (ram?.use.kind === 'table' && id === ram.read) this.stages[ram.write] = stage - 1;
  }
}

export function schedule(graph: Dataflow): ScheduledGraph {
  const scheduler = new Scheduler(graph);
  const last = [...outputValues(graph), ...flowFlags(graph.flow)].map(({ node }) => scheduler.stages[node]);
  // Every output comes from a register.
  const stages = 1 + Math.max(...last);
  const lanes = graph.outputs.map(({ value }) => value.node);
  const nodes = graph.nodes.map((node, id) => ({ ...node, stage: lanes.includes(id) ? stages : scheduler.stages[id] }));
  const loopDepth = nodes.reduce((most, { group }, id) => {
    const isInLoop = group !== undefined && graph.groups[group].kind === 'loop';
    return isInLoop ? Math.max(most, scheduler.depths[id]) : most;
  }, 0);
  return { ...graph, nodes, stages, loopDepth };
}
