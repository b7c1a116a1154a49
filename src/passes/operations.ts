// A node's operation as a word's.
import { mapCombinational } from '../dataflow/combinational.js';
import { isVariable, type Edge, type Flag } from '../dataflow/edge.js';
import { fullWidth, type Op, type Ram } from '../dataflow/graph.js';
import type { Lane } from '../interface/core.js';
import { portName } from '../interface/ports.js';
import type { BitField, Literal, Operand, Operation, WordId } from '../netlist/netlist.js';
import type { ScheduledNode } from '../dataflow/scheduled.js';

/** What the node's stage can read. */
export interface Surroundings {
  readonly wordOf: (edge: Edge) => WordId;
  readonly widthOf: (edge: Edge) => number;
  readonly port: (name: string) => WordId;
  readonly lanes: readonly Lane[];
  /** The RAM of which the node is a port. */
  readonly ram?: Ram;
  /** Whether a RAM may be marked as one whose ports never collide. */
  readonly marksRams: boolean;
}

function inputOperation(
  node: ScheduledNode,
  { port, lsb }: Extract<Op, { kind: 'input' }>,
  around: Surroundings,
): Operation {
  const word = around.port(portName('inputs', port));
  if (node.type === 'flag') return { kind: 'logic', products: [[{ word, bit: lsb }]] };
  const all: BitField = { word, lsb: lsb ?? 0, width: fullWidth(node) };
  if (port !== 'tdata' || !around.lanes.find((lane) => lane.lsb === lsb)?.unsigned)
    return { kind: 'concat', fields: [all] };
  // To take half its range from a sample inverts its top bit.
  const below = { ...all, width: all.width - 1 };
  return { kind: 'concat', fields: [{ word, lsb: all.lsb + below.width, width: 1, inverted: true }, below] };
}

export function operationOf(node: ScheduledNode, around: Surroundings): Operation {
  const { op, rate } = node;
  const { wordOf, ram } = around;
  const operand = (edge: Edge): Operand => ({ word: wordOf(edge), shift: edge.shift });
  const literal = (edge: Edge): Literal => ({ word: wordOf(edge), inverted: edge.negative });
  const when = (flag?: Flag): Literal[] => (isVariable(flag) ? [literal(flag)] : []);
  switch (op.kind) {
    case 'input':
      return inputOperation(node, op, around);
    case 'join':
      return {
        kind: 'concat',
        fields: op.counts.map((count) => ({ word: wordOf(count), lsb: 0, width: around.widthOf(count) })),
      };
    case 'previous':
      return { kind: 'resize', from: operand(op.from) };
    case 'hold':
      return { kind: 'register', from: operand(op.from), enable: when(op.enable), reset: false };
    case 'counter':
      return { kind: 'counter', modulus: op.modulus, enable: when(op.enable), clear: op.clear && when(op.clear) };
    case 'ramWrite':
    case 'ramRead': {
      if (!ram || op.address.length === 0) throw new Error(`${node.name} has not been given its address`);
      const from = op.kind === 'ramWrite' ? operand(op.from) : undefined;
      const access = { address: op.address.map(wordOf), enable: when(op.enable ?? rate.enable) };
      if (!from) return { kind: 'ramRead', ram: ram.write, ...access };
      const neverCollides = around.marksRams && (ram.use.kind !== 'table' || ram.use.addressesDiffer);
      return { kind: 'ram', from, depth: ram.depth, neverCollides, ...access };
    }
    case 'blankingEnds':
      throw new Error(`${node.name} has not been given its length`);
    default:
      return mapCombinational(op, { data: operand, count: operand, flag: literal });
  }
}
