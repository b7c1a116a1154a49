// What each node holds while the input is silent. That is 0, but for a sum that has taken in a rounding offset.
import type { Edge, NodeId } from './edge.js';
import type { Dataflow } from './graph.js';

export function silentValues({ nodes }: Dataflow): bigint[] {
  const known = new Map<NodeId, bigint>();
  const on = ({ node, shift }: Edge): bigint => at(node) << BigInt(shift);

  function computed(id: NodeId): bigint {
    const { op, isSymbol } = nodes[id];
    if (isSymbol) return 0n;
    switch (op.kind) {
      case 'add':
        return on(op.left) + (op.fill ?? 0n) + on(op.right);
      case 'subtract':
        return on(op.left) + (op.fill ?? 0n) - on(op.right);
      case 'addConstant':
        return on(op.from) + op.constant;
      case 'invert':
        return ~on(op.from);
      case 'shiftRight':
        return on(op.from) >> BigInt(op.bits);
      case 'resize':
        return on(op.from);
      default:
        return 0n;
    }
  }

  function at(id: NodeId): bigint {
    const value = known.get(id) ?? computed(id);
    known.set(id, value);
    return value;
  }

  return nodes.map((_, id) => at(id));
}
