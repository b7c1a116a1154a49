// Makes the network of a dataflow graph, with all the constraints on its stages and lags.
import type { Combinational } from '../dataflow/combinational.js';
import { isVariable, type Edge, type NodeId, type Rate } from '../dataflow/edge.js';
import { coneOf, edgesOf, fullWidth, outputValues, portNodes, readerCounts } from '../dataflow/graph.js';
import type { Dataflow, DataflowNode, Op } from '../dataflow/graph.js';
import { leadOf, operandsOf, READ_AFTER_WRITE } from '../dataflow/scheduled.js';
import { logicOf, WIRE } from '../target/logic.js';
import { NO_SHAPE, Vertex, type Arc, type Shape } from './network.js';
import { findSums } from './find-sums.js';
import { SumTree } from './sum-tree.js';

export interface Network {
  /** One for each node, and last the output port. */
  readonly vertices: readonly Vertex[];
  readonly port: Vertex;
  readonly trees: readonly SumTree[];
}

const WIRES: readonly Op['kind'][] = ['resize', 'shiftRight', 'wrap'];
/** These give the same for any sample, so a delay can move through them. */
const TIMELESS: readonly Op['kind'][] = [...WIRES, 'add', 'subtract', 'addConstant', 'invert', 'saturate'];
const NOT_LOGIC: readonly Op['kind'][] = [
  'input',
  'join',
  'previous',
  'hold',
  'counter',
  'blankingEnds',
  'ramRead',
  'ramWrite',
];

const isLogic = (op: Op): op is Combinational<Edge, Edge> => !NOT_LOGIC.includes(op.kind);

function shapeOf(id: NodeId, nodes: readonly DataflowNode[]): Shape {
  const { op, rate } = nodes[id];
  const bits = fullWidth(nodes[id]);
  const shifts = op.kind === 'shiftRight' ? [-op.bits] : edgesOf(op).map(({ shift }) => shift);
  const around = { width: bits, unread: 0, widthOf: ({ node }: Edge): number => fullWidth(nodes[node]) };
  const isOwnRegister = ({ node, delay }: Edge): boolean => node === id && delay * rate.stride === 1;
  return {
    logic: isLogic(op) ? logicOf(op, around) : WIRE,
    loaded: isLogic(op) ? logicOf(op, { ...around, isOwnRegister }) : WIRE,
    width: bits,
    bits,
    shifts,
    left: 0,
    subtracts: op.kind === 'subtract',
    mayInvert: false,
  };
}

function arcBetween(from: Vertex, to: Vertex, { delay = Infinity, span = 0, lead = 0, isFlag = false }): Arc {
  const arc = { from, to, delay, span, lead, isFlag };
  from.outgoing.push(arc);
  return arc;
}

/** `to` lies at least `span` stages after `from`. With a `delay`, their lags are bound as by an edge. */
function order(from: Vertex, to: Vertex, span: number, delay = Infinity): Arc {
  const arc = arcBetween(from, to, { span, delay });
  to.constraints.push(arc);
  return arc;
}

function hold(from: Vertex, to: Vertex, span: number): void {
  order(from, to, span);
  order(to, from, -span);
}

function read(from: Vertex, to: Vertex, arc: Parameters<typeof arcBetween>[2]): void {
  // A steady value needs no register and no time, like one that is infinitely old.
  const isSteady = from.node?.isSteady === true;
  const operand = arcBetween(from, to, isSteady ? { ...arc, delay: Infinity } : arc);
  to.operands.push(operand);
  if (!isSteady) from.readers.push(operand);
}

class NetworkBuilder {
  readonly vertices: Vertex[];
  readonly port: Vertex;
  readonly trees: SumTree[];
  private readonly live: ReadonlySet<NodeId>;
  private readonly lanes: readonly NodeId[];

  constructor(private readonly graph: Dataflow) {
    const { nodes, flow } = graph;
    this.live = coneOf(graph, portNodes(graph));
    this.lanes = graph.outputs.map(({ value }) => value.node);
    this.vertices = nodes.map((node, id) => new Vertex(id, node, this.live.has(id) ? shapeOf(id, nodes) : NO_SHAPE));
    this.port = new Vertex(nodes.length, undefined, NO_SHAPE);

    const sums = findSums(graph, this.live);
    const adders = new Set(sums.flatMap(({ adders }) => adders.map(({ id }) => id)));
    const delays = new Map(sums.flatMap(({ adders }) => adders.map(({ id, delays }) => [id, delays] as const)));
    nodes.forEach((node, id) => this.connect(node, this.vertices[id], delays.get(id)));
    for (const { id, lag } of sums.flatMap(({ adders }) => adders))
      this.vertices[id].choice = { ...this.vertices[id].choice, lag };
    this.trees = sums.map((sum) => new SumTree(sum, this.vertices));
    this.joinWires(adders);
    this.connectEnables();
    this.connectRams();
    this.connectPort();

    const entry = [flow?.enters, flow?.accepts].filter(isVariable).map(({ node }) => node);
    const inputs = [...nodes.keys()].filter((id) => nodes[id].op.kind === 'input');
    for (const id of coneOf(graph, [...entry, ...inputs])) this.vertices[id].isFree.stage = false;
  }

  /** A node that reaches no output costs nothing and takes no time, but must still follow its operands. */
  private connect(node: DataflowNode, vertex: Vertex, delays?: readonly number[]): void {
    const { nodes } = this.graph;
    const operands = operandsOf(node);
    const isLane = this.lanes.includes(vertex.id);
    operands.forEach(({ edge, isFlag, lead }, i) => {
      const from = this.vertices[edge.node];
      const delay = delays?.[i] ?? edge.delay;
      if (this.live.has(vertex.id)) read(from, vertex, { delay, span: lead + Number(isLane), lead, isFlag });
      else order(from, vertex, lead, delay);
    });
    const hasOneRate = operands.every(({ edge }) => nodes[edge.node].rate === node.rate);
    // A new noise symbol starts an argument about ranges, which holds only for the samples that it was made for.
    vertex.isFree.lag =
      TIMELESS.includes(node.op.kind) && hasOneRate && !isLane && !(node.isSymbol && node.op.kind === 'resize');
  }

  /** A wire that alone reads an adder moves with it, so that no register holds the bits that it drops. */
  private joinWires(adders: ReadonlySet<NodeId>): void {
    const readers = readerCounts(this.graph);
    for (const vertex of this.vertices) {
      const [arc] = vertex.operands;
      if (vertex.node?.op.kind !== 'shiftRight' || !arc || !vertex.isFree.lag) continue;
      const isAlone = readers[arc.from.id] === 1 && arc.delay === 0;
      if (isAlone && (adders.has(arc.from.id) || arc.from.node?.op.kind === 'addConstant'))
        order(vertex, arc.from, 0, 0);
    }
  }

  /** A clock leaves no time to form an enable and to send it to all its registers. */
  private connectEnables(): void {
    const lead = Number(this.graph.hardware.clock !== undefined);
    const seen = new Set<Rate>();
    this.graph.nodes.forEach((node, id) => {
      const { rate } = node;
      if (!isVariable(rate.enable)) return;
      const enable = this.vertices[rate.enable.node];
      order(enable, this.vertices[id], lead + leadOf(node, false));
      // The first node of a rate stands for all that the enable is carried to.
      if (seen.has(rate) || this.vertices[id].isFree.lag) return;
      const arc = order(enable, this.vertices[id], 0, 0);
      enable.readers.push(arc);
      seen.add(rate);
    });
  }

  private connectRams(): void {
    for (const { read, write, use } of this.graph.rams) {
      const reader = this.vertices[read];
      const writer = this.vertices[write];
      if (use.kind === 'line') order(reader, writer, 0);
      else (use.kind === 'table' ? hold : order)(writer, reader, READ_AFTER_WRITE[use.kind]);
      order(writer, this.port, 1);
    }
  }

  private connectPort(): void {
    const { graph, port, vertices } = this;
    for (const { node, delay } of outputValues(graph)) {
      if (this.lanes.includes(node)) hold(vertices[node], port, 0);
      // What the port shows without a register must change as the frame's first beat gets there.
      else if (graph.nodes[node].isSteady) hold(vertices[node], port, 1);
      else read(vertices[node], port, { delay, span: 1 });
    }
    if (graph.flow) hold(vertices[graph.flow.leaves.node], port, 1);
    for (const vertex of vertices) if (!this.live.has(vertex.id)) order(vertex, port, 1);
  }
}

export function networkOf(graph: Dataflow): Network {
  const { vertices, port, trees } = new NetworkBuilder(graph);
  return { vertices: [...vertices, port], port, trees };
}
