// Turns a scheduled graph into a netlist. Each node becomes the word of the same number, and each edge that crosses
// stages or has a delay gets registers, which all readers of a value share.
import { delayed, isVariable, type Edge, type NodeId } from '../dataflow/edge.js';
import {
  edgesOf,
  fullWidth,
  mapFlow,
  mapGrouping,
  mapOutputs,
  mapSum,
  outputValues,
  type Section,
} from '../dataflow/graph.js';
import { portStageOf, type ScheduledGraph, type ScheduledNode } from '../dataflow/scheduled.js';
import { silentValues } from '../dataflow/silence.js';
import { allPorts, corePorts } from '../interface/ports.js';
import { isRetimed } from '../ladder/hardware.js';
import { ModuleEditor } from '../netlist/editor.js';
import { whole } from '../netlist/netlist.js';
import type { Literal, Netlist, Operation, RingPort, Word, WordId, WordTerm } from '../netlist/netlist.js';
import { RegisterTree, ringsOfFormat1, ringsWhereCheaper, type Hop } from '../retiming/register-tree.js';
import { targetOf } from '../target/targets.js';
import { operationOf } from './operations.js';
import { needsZeroHistory } from './resets.js';

const termOf = ({ node, ...term }: Edge): WordTerm => ({ word: node, ...term });

function wordFor(node: ScheduledNode, silent: bigint): Word {
  const { name, type, range, basis, isSymbol, isSteady, isInverted, provedAs, rate, section, note } = node;
  return {
    name,
    type,
    operation: { kind: 'external' },
    range,
    width: fullWidth(node),
    stage: portStageOf(node),
    rounds: rate.rounds,
    basis,
    isSymbol,
    isSteady,
    isInverted,
    silent: silent || undefined,
    provedAs: provedAs && mapGrouping(provedAs, termOf),
    section,
    note,
  };
}

class RegisterAllocator {
  readonly editor: ModuleEditor;
  private readonly trees = new Map<NodeId, RegisterTree<WordId>>();

  constructor(private readonly graph: ScheduledGraph) {
    const silent = silentValues(graph);
    this.editor = new ModuleEditor({ ...graph, words: graph.nodes.map((node, id) => wordFor(node, silent[id])) });
  }

  /** New registers go into the section of their first reader. */
  wordIn(stage: number, edge: Edge, section: Section, isPort = false): WordId {
    const source = this.graph.nodes[edge.node];
    if (source.isSteady) return edge.node;
    if (source.op.kind === 'previous') return this.wordIn(stage, delayed(source.op.from, edge.delay), section, isPort);
    const reading = { stages: stage - source.stage, age: edge.delay * source.rate.stride };
    return this.treeOf(edge.node)[isPort ? 'reachPort' : 'reach'](reading, (from, hop) =>
      this.register(edge.node, from, hop, section),
    );
  }

  literalIn(stage: number, flag: Edge, section: Section): Literal {
    return { word: this.wordIn(stage, flag, section), inverted: flag.negative };
  }

  /** Grows every tree in the order that retiming has priced, and not in that of the readers. */
  growInOrder(): void {
    const { nodes, stages, outputs } = this.graph;
    const { section } = nodes[outputs[0].value.node];
    const readings = [
      ...nodes.flatMap((node) =>
        edgesOf(node.op).map((edge) => ({ edge, stage: portStageOf(node), section: node.section })),
      ),
      ...outputValues(this.graph).map((edge) => ({ edge, stage: stages, section })),
    ];
    readings.sort((a, b) => a.stage - b.stage || a.edge.delay - b.edge.delay);
    for (const { edge, stage, section } of readings)
      this.wordIn(stage, edge, section, stage === stages && nodes[edge.node].stage < stages);
  }

  private treeOf(id: NodeId): RegisterTree<WordId> {
    const { hardware, nodes } = this.graph;
    const width = fullWidth(nodes[id]);
    const tree =
      this.trees.get(id) ??
      new RegisterTree(
        id,
        isRetimed(hardware)
          ? ringsWhereCheaper(targetOf(hardware), width, needsZeroHistory(hardware, nodes[id].type))
          : ringsOfFormat1(width),
      );
    this.trees.set(id, tree);
    return tree;
  }

  private register(id: NodeId, previous: WordId, hop: Hop, section: Section): WordId {
    const source = this.graph.nodes[id];
    const { type, range, rounds, silent } = this.editor.words[id];
    const width = fullWidth(source);
    const portIn = (later: number): RingPort => {
      const stage = source.stage + later;
      const { enable } = source.rate;
      return { stage, enable: isVariable(enable) ? [this.literalIn(stage, enable, section)] : [] };
    };
    const { beats, count } = hop;
    const from = whole(previous);
    const { stage, enable } = portIn(hop.stage);
    const operation: Operation =
      beats > 1
        ? {
            kind: 'delay',
            from,
            beats,
            enable,
            write: portIn(hop.start),
            read: portIn(Math.max(hop.start, hop.stage - 1)),
          }
        : { kind: 'register', from, enable, reset: false };
    const numbered = `${source.name}_r${count}`;
    // Where a tree forks, the second branch is told apart by the stage in which it loads.
    const name = this.editor.names.has(numbered) ? `${numbered}_s${stage}` : numbered;
    const carries = { name: source.name, count };
    return this.editor.add(operation, { name, type, range, width, stage, rounds, silent, carries, section });
  }
}

export function registers(graph: ScheduledGraph): Netlist {
  const { name, role, hardware, inputs, frameGap, blanking, nodes, stages, loopDepth, flow } = graph;
  const allocator = new RegisterAllocator(graph);
  const { editor } = allocator;
  const ports = corePorts(graph, hardware);
  for (const port of allPorts(ports)) if (port.isInput) editor.port(port);
  const rams = new Map(graph.rams.flatMap((ram) => [[ram.read, ram] as const, [ram.write, ram] as const]));
  const lanes = graph.outputs.map(({ value }) => value.node);
  const port = (name: string): WordId => editor.named(name);
  const widthOf = ({ node }: Edge): number => fullWidth(nodes[node]);
  const marksRams = isRetimed(hardware);

  if (isRetimed(hardware)) allocator.growInOrder();
  nodes.forEach((node, id) => {
    const wordOf = (edge: Edge): WordId => allocator.wordIn(portStageOf(node), edge, node.section, lanes.includes(id));
    editor.amend(id, {
      operation: operationOf(node, { wordOf, widthOf, port, lanes: inputs, ram: rams.get(id), marksRams }),
    });
  });
  for (const { value, width } of graph.outputs) editor.amend(value.node, { width });

  const { section } = nodes[graph.outputs[0].value.node];
  const stageOfFlag = (flag: Edge): number => (flag === flow?.leaves ? stages - 1 : 0);
  return {
    name,
    role,
    hardware,
    ports,
    inputs,
    ...mapOutputs(graph, (edge) => allocator.wordIn(stages, edge, section, nodes[edge.node].stage < stages)),
    flow: flow && mapFlow(flow, (flag) => allocator.literalIn(stageOfFlag(flag), flag, nodes[flag.node].section)),
    stages,
    latency: stages + graph.waitBeats,
    frameGap,
    blanking,
    loopDepth,
    sums: graph.sums.map((sum) => mapSum(sum, termOf)),
    ...editor.parts,
  };
}
