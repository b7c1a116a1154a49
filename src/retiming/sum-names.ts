// The names and comments of a sum's adders, once their order has changed.
import type { Edge, NodeId } from '../dataflow/edge.js';
import type { DataflowNode, StepSum } from '../dataflow/graph.js';
import type { UniqueNames } from '../dataflow/names.js';
import { describeRows, productName, type TapRow } from '../dataflow/steps/notes.js';
import { add, ONE, scale, ZERO, type Laurent } from '../math/laurent.js';

/** For each input of a step, its weights by age. */
type Weights = readonly Laurent[];

export class SumNamer {
  private readonly known = new Map<NodeId, Weights | undefined>();
  private readonly feedback = new Set<number>();
  private parts = 0;

  /** `nodes` are those from before the change, and `inLoop` tells the step's own past. */
  constructor(
    private readonly nodes: readonly DataflowNode[],
    private readonly step: StepSum,
    private readonly names: UniqueNames,
    inLoop: (node: DataflowNode) => boolean,
  ) {
    step.samples.forEach((samples, input) =>
      samples.forEach((sample, age) => {
        if (!sample || this.known.has(sample.node)) return;
        const node = nodes[sample.node];
        const own = scale(ONE, 1n, age - sample.delay / node.rate.stride);
        this.known.set(
          sample.node,
          step.samples.map((_, other) => (other === input ? own : ZERO)),
        );
        if (inLoop(node) && node.section === nodes[step.sum.node].section) this.feedback.add(input);
      }),
    );
  }

  /** For the adder that holds these terms, and perhaps the target. */
  describe(terms: readonly Edge[], holdsTarget: boolean): { name: string; note?: string } {
    const weights = this.weightsOf(terms);
    const rows = weights?.flatMap(({ weights: taps }, input): TapRow[] =>
      taps.length > 0 ? [{ taps: taps.toReversed(), isFeedback: this.feedback.has(input) }] : [],
    );
    const product = rows && !holdsTarget ? productName(rows) : undefined;
    if (product) return { name: this.names.take(`${this.step.name}_${product}`) };
    while (this.names.has(`${this.step.name}_part${++this.parts}`));
    return { name: this.names.take(`${this.step.name}_part${this.parts}`), note: rows && describeRows(rows) };
  }

  private weightsOf(terms: readonly Edge[]): Weights | undefined {
    let total: Weights = this.step.samples.map(() => ZERO);
    for (const { node, shift, negative, delay } of terms) {
      const own = this.weightsAt(node);
      if (!own) return undefined;
      total = total.map((row, input) => add(row, scale(own[input], (negative ? -1n : 1n) << BigInt(shift), delay)));
    }
    return total;
  }

  private weightsAt(id: NodeId): Weights | undefined {
    if (this.known.has(id)) return this.known.get(id);
    const { op } = this.nodes[id];
    let weights: Weights | undefined;
    if ('left' in op) weights = this.weightsOf([op.left, { ...op.right, negative: op.kind === 'subtract' }]);
    if (op.kind === 'shiftRight') {
      const bits = BigInt(op.bits);
      weights = this.weightsOf([op.from])?.map((row) => ({
        ...row,
        weights: row.weights.map((weight) => weight >> bits),
      }));
    }
    this.known.set(id, weights);
    return weights;
  }
}
