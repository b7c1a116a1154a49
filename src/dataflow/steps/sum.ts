import { evaluateGraph, fractionBits, type AdderGraph, type Term, type Weights } from '../../adders/graph.js';
import { unrolled } from '../../adders/unrolled.js';
import { exponentOf } from '../../math/integers.js';
import { addEdges, divideExactly } from '../arithmetic.js';
import type { GraphBuilder } from '../builder.js';
import { describeRows, productName } from './notes.js';
import { commonFactor, type Edge } from '../edge.js';

/** An input of a graph, as it was so many samples ago. */
export type History = (age: number) => Edge;

/** Sums that several steps use, by their terms without what those have in common. */
export type SharedSums = Map<string, Edge>;

export interface SumSetting {
  readonly prefix: string;
  readonly graph: AdderGraph;
  /** What the graph computes: for each input, its weights by delay. */
  readonly taps: readonly (readonly number[])[];
  /** The inputs that are sources. One more would be the step's own past. */
  readonly sources: readonly History[];
  /** At a frame's edge a sum's past is not the sum of the pasts, so each use of a node at an age is an adder of its own. */
  readonly unrolls: boolean;
  /** For each node, whether a difference is taken the other way round. */
  readonly negatives: readonly boolean[];
  readonly shared?: SharedSums;
}

/** Turns the nodes of an adder graph into dataflow nodes, each named for what it holds. */
export class SumBuilder {
  private readonly inputs: History[];
  private readonly weights: readonly Weights[];
  private readonly built = new Map<string, Edge>();
  private waiting: { readonly node: number; readonly age: number }[];
  private parts = 0;

  constructor(
    private readonly builder: GraphBuilder,
    private readonly setting: SumSetting,
  ) {
    const { graph, prefix, sources, unrolls } = setting;
    const weights = evaluateGraph(graph);
    if (!weights) throw new Error(`the adder graph of ${prefix} is malformed`);
    this.weights = weights;
    this.inputs = [...sources];
    this.waiting = unrolled(graph)
      .flatMap((ages, node) => (unrolls ? ages : ages.slice(0, 1).fill(0)).map((age) => ({ node, age })))
      .filter(({ node }) => node >= graph.inputs);
    this.build();
  }

  /** The values that adders not yet built will read. */
  awaited(): Edge[] {
    return this.waiting.flatMap(({ node, age }) =>
      this.termsOf(node).flatMap((term) => this.scaled(term, age, 0) ?? []),
    );
  }

  /** Builds what needed the step's own past, and returns the graph's output. */
  finish(past?: History): Edge {
    if (past) this.inputs.push(past);
    this.build();
    const { graph, prefix } = this.setting;
    const excess = fractionBits([graph.output]);
    const output = this.scaled(graph.output, 0, excess);
    if (!output) throw new Error(`the adder graph of ${prefix} lacks an input`);
    return this.recorded(divideExactly(this.builder, `${prefix}_sum`, output, excess));
  }

  /** Tells the certificate which nodes the step's taps weigh. */
  private recorded(sum: Edge): Edge {
    const { prefix, taps } = this.setting;
    const inBeats = (value: Edge): Edge => ({ ...value, delay: value.delay * this.builder.rate.stride });
    const samples = taps.map((weights, node) =>
      weights.map((weight, delay) => {
        const sample = weight === 0 ? undefined : this.scaled({ node, scale: 1, delay }, 0, 0);
        return sample && inBeats(sample);
      }),
    );
    this.builder.sums.push({ name: prefix, sum: inBeats(sum), samples });
    return sum;
  }

  private termsOf(node: number): readonly Term[] {
    return this.setting.graph.adders[node - this.setting.graph.inputs];
  }

  private build(): void {
    this.waiting = this.waiting.filter(({ node, age }) => {
      const excess = fractionBits(this.termsOf(node));
      const [a, b] = this.termsOf(node).map((term) => this.scaled(term, age, excess));
      if (a && b) this.built.set(`${node}@${age}`, this.sharedAdder(node, a, b, excess));
      return !a || !b;
    });
  }

  private scaled({ node, scale, delay }: Term, readerAge: number, raise: number): Edge | undefined {
    const [age, wait] = this.setting.unrolls ? [readerAge + delay, 0] : [0, delay];
    const value = node < this.setting.graph.inputs ? this.inputs.at(node)?.(age) : this.built.get(`${node}@${age}`);
    return (
      value && {
        node: value.node,
        shift: value.shift + exponentOf(scale) + raise,
        negative: value.negative !== scale < 0,
        delay: value.delay + wait,
      }
    );
  }

  private sharedAdder(node: number, a: Edge, b: Edge, excess: number): Edge {
    const { shared } = this.setting;
    if (!shared) return this.adder(node, a, b, excess);
    const [first, second] = [a, b].sort((x, y) => x.node - y.node || x.shift - y.shift || x.delay - y.delay);
    const { shift, delay } = commonFactor(a, b, false);
    const dropped = Math.max(0, excess - shift);
    const terms = [first, second].map((term) => [term.node, term.shift - shift, term.delay - delay]);
    const key = JSON.stringify([terms, first.negative === second.negative, dropped]);
    const times = (value: Edge, way: number): Edge => ({
      node: value.node,
      shift: value.shift + way * (shift + dropped - excess),
      negative: value.negative !== first.negative,
      delay: value.delay + way * delay,
    });
    const known = shared.get(key) ?? times(this.adder(node, a, b, excess), -1);
    shared.set(key, known);
    return times(known, 1);
  }

  private adder(node: number, a: Edge, b: Edge, excess: number): Edge {
    const { prefix, graph, sources } = this.setting;
    // Names and notes must tell what the adder holds, which is the graph's node without the factor that stays outside.
    const { shift, negative } = commonFactor(a, b, this.setting.negatives[node]);
    const factor = (negative ? -1n : 1n) << BigInt(Math.max(0, shift - excess));
    const rows = this.weights[node].flatMap(({ weights }, input) => {
      const raise = BigInt(sources.at(input)?.(0).shift ?? 0);
      const taps = weights.map((weight) => (weight << raise) / factor).reverse();
      return taps.length > 0 ? [{ taps, isFeedback: input >= sources.length }] : [];
    });
    const product = productName(rows);
    const name = product ?? (node === graph.output.node ? 'sum' : `part${++this.parts}`);
    const dropped = BigInt(Math.max(0, excess - shift));
    const widened = rows.map((row) => ({ ...row, taps: row.taps.map((tap) => tap << dropped) }));
    const note = product ? undefined : describeRows(widened);
    const total = addEdges(this.builder, `${prefix}_${name}${dropped > 0n ? '_wide' : ''}`, [a, b], { negative, note });
    return divideExactly(this.builder, `${prefix}_${name}`, total, excess);
  }
}
