// Turns a scheduled graph into a netlist. Each node becomes the word of the same number, and each edge that crosses
// stages or has a delay gets registers, which all readers of a value share.
import { delayed, isVariable, type Edge, type NodeId } from '../dataflow/edge.js';
import { fullWidth, mapFlow, mapOutputs, mapSum, type Section } from '../dataflow/graph.js';
import { allPorts, corePorts } from '../interface/ports.js';
import { ModuleEditor } from '../netlist/editor.js';
import { whole, type Literal, type Netlist, type Operation, type Word, type WordId } from '../netlist/netlist.js';
import { operationOf } from './operations.js';
import { RegisterTree, type Hop } from './register-tree.js';
import { portStageOf, type ScheduledGraph, type ScheduledNode } from './scheduled.js';

function wordFor(node: ScheduledNode): Word {
  const { name, type, range, basis, isSymbol, isSteady, rate, section, note } = node;
  const operation: Operation = { kind: 'external' };
  const stage = portStageOf(node);
  return {
    name,
    type,
    operation,
    range,
    width: fullWidth(node),
    stage,
    rounds: rate.rounds,
    basis,
    isSymbol,
    isSteady,
    section,
    note,
  };
}

class RegisterAllocator {
  readonly editor: ModuleEditor;
  private readonly trees = new Map<NodeId, RegisterTree<WordId>>();

  constructor(private readonly graph: ScheduledGraph) {
    this.editor = new ModuleEditor({ ...graph, words: graph.nodes.map(wordFor) });
  }

  /** New registers go into the section of their first reader. */
  wordIn(stage: number, edge: Edge, section: Section, isPort = false): WordId {
    const source = this.graph.nodes[edge.node];
    if (source.isSteady) return edge.node;
    if (source.op.kind === 'previous') return this.wordIn(stage, delayed(source.op.from, edge.delay), section, isPort);
    const tree = this.trees.get(edge.node) ?? new RegisterTree(source, edge.node);
    this.trees.set(edge.node, tree);
    return tree[isPort ? 'reachPort' : 'reach'](stage, edge.delay, (from, hop) =>
      this.register(source, from, hop, section),
    );
  }

  literalIn(stage: number, flag: Edge, section: Section): Literal {
    return { word: this.wordIn(stage, flag, section), inverted: flag.negative };
  }

  private register(source: ScheduledNode, previous: WordId, { stage, beats, count }: Hop, section: Section): WordId {
    const { type, range, rate } = source;
    const from = whole(previous);
    const enable = isVariable(rate.enable) ? [this.literalIn(stage, rate.enable, section)] : [];
    const operation: Operation =
      beats > 1 ? { kind: 'delay', from, beats, enable } : { kind: 'register', from, enable, reset: false };
    const numbered = `${source.name}_r${count}`;
    // Where a tree forks, the second branch is told apart by the stage in which it loads.
    const name = this.editor.names.has(numbered) ? `${numbered}_s${stage}` : numbered;
    const carries = { name: source.name, count };
    return this.editor.add(operation, {
      name,
      type,
      range,
      width: fullWidth(source),
      stage,
      rounds: rate.rounds,
      carries,
      section,
    });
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

  nodes.forEach((node, id) => {
    const wordOf = (edge: Edge): WordId => allocator.wordIn(portStageOf(node), edge, node.section, lanes.includes(id));
    editor.amend(id, { operation: operationOf(node, { wordOf, widthOf, port, lanes: inputs, ram: rams.get(id) }) });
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
    sums: graph.sums.map((sum) => mapSum(sum, ({ node, ...term }) => ({ word: node, ...term }))),
    ...editor.parts,
  };
}
