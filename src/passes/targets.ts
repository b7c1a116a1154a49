// Makes each step's target one more term of its sum. A step rounds once, so t + (sum >> k) is ((t << k) + sum) >> k, and
// t − (sum >> k) is ((t << k) + 2^k − 1 − sum) >> k. The target can then join wherever it needs the fewest registers.
import { delayed, edgeFrom, type Edge, type NodeId } from '../dataflow/edge.js';
import { readerCounts, termsOfSum, type Dataflow, type DataflowNode, type StepSum } from '../dataflow/graph.js';
import { boundOfSum, type Addition } from '../dataflow/ranges/sums.js';
import { intersect } from '../math/interval.js';

/** The same claim about the sum that holds the target too. */
function joinedClaim({ name, sum, samples }: StepSum, total: NodeId, op: Addition, stride: number): StepSum {
  const negative = sum.negative !== (op.kind === 'subtract');
  const shift = sum.shift - op.right.shift;
  const older = (sample?: Edge): Edge | undefined => sample && delayed(sample, stride * op.right.delay);
  return {
    name,
    sum: { node: total, shift, negative, delay: sum.delay },
    target: {
      ...op.left,
      shift: op.left.shift + shift,
      negative: !negative,
      delay: sum.delay + stride * op.left.delay,
    },
    samples: samples.map((input) => input.map(older)),
  };
}

export function targets(graph: Dataflow): Dataflow {
  const nodes = [...graph.nodes];
  const sums = [...graph.sums];
  const readers = readerCounts(graph);
  for (const { node } of sums.flatMap(termsOfSum)) readers[node]++;
  const claims = new Map(sums.map(({ sum }, i) => [sum.node, i]));

  /** The node of the early shift becomes the whole sum, and all bits are dropped after it. */
  function dropLast(id: NodeId, lifting: DataflowNode, op: Addition, bits: number, sum: NodeId): Addition {
    const total = op.right.node;
    const unit = 1n << BigInt(bits);
    const fill = (op.fill ?? 0n) * unit + (op.kind === 'subtract' ? unit - 1n : 0n);
    const left = { ...op.left, shift: op.left.shift + bits };
    const whole: Addition = { kind: op.kind, left, right: { ...op.right, node: sum }, fill: fill || undefined };
    const { form, range } = boundOfSum(whole, nodes);
    const known = { min: lifting.range.min * unit, max: (lifting.range.max + 1n) * unit - 1n };
    const rounding = nodes.at(id + 1)?.op;
    const isRounded = lifting.lifts === 'fine' && rounding?.kind === 'shiftRight';
    const name = isRounded ? lifting.name : `${lifting.name}_fine`;
    const basis = lifting.basis ?? nodes[total].basis;
    nodes[total] = {
      ...lifting,
      name,
      op: whole,
      lifts: 'fine',
      form,
      range: intersect(range, known),
      basis,
      note: undefined,
    };
    const dropped = { kind: 'shiftRight', from: edgeFrom(total), bits } as const;
    nodes[id] = {
      ...lifting,
      name: isRounded ? `${name}_coarse` : lifting.name,
      op: dropped,
      lifts: undefined,
      note: undefined,
    };
    if (isRounded) nodes[id + 1] = { ...nodes[id + 1], op: { ...dropped, bits: bits + rounding.bits } };
    return whole;
  }

  graph.nodes.forEach((lifting, id) => {
    const { op } = lifting;
    if (!lifting.lifts || !('left' in op)) return;
    const change = nodes[op.right.node].op;
    const early = change.kind === 'shiftRight' && readers[op.right.node] === 1 ? change : undefined;
    const sum = (early?.from ?? op.right).node;
    const claim = claims.get(sum);
    // Only the step and its claim may read the sum.
    if (claim === undefined || readers[sum] > 2 || !('left' in nodes[sum].op) || sums[claim].sum.shift < op.right.shift)
      return;
    const whole = early ? dropLast(id, lifting, op, early.bits, sum) : op;
    sums[claim] = joinedClaim(sums[claim], early ? op.right.node : id, whole, lifting.rate.stride);
  });
  return { ...graph, nodes, sums };
}
