import { evaluateGraph, fractionBits, type AdderGraph, type Term, type Weights } from '../adders/graph.js';
import { exponentOf } from '../math/integers.js';
import { commonFactor, type NetlistBuilder, type Value } from './builder.js';
import { describeTaps } from './notes.js';

/** Turns the nodes of an adder graph into words, each named for what it holds. */
export class GraphLowering {
  /** By node. The caller sets the inputs. */
  readonly values: (Value | undefined)[] = [];
  private readonly weights: readonly Weights[];
  private parts = 0;

  constructor(
    private readonly builder: NetlistBuilder,
    private readonly prefix: string,
    private readonly graph: AdderGraph,
    /** The input that is the step's own past, if it has one. */
    private readonly feedback?: number,
  ) {
    const weights = evaluateGraph(graph);
    if (!weights) throw new Error(`the adder graph of ${prefix} is malformed`);
    this.weights = weights;
  }

  /** Builds each adder that needs only the inputs set so far. */
  build(): void {
    this.graph.adders.forEach((terms, i) => {
      const node = this.graph.inputs + i;
      if (!this.values[node] && terms.every((term) => this.values[term.node])) this.buildAdder(node, terms);
    });
  }

  /** The values that adders not yet built will read. */
  awaited(): Value[] {
    const waiting = this.graph.adders.filter((_, i) => !this.values[this.graph.inputs + i]);
    return waiting.flat().flatMap((term) => (this.values[term.node] ? [this.scaled(term, 0)] : []));
  }

  /** Builds what is left, and returns the graph's output. */
  finish(): Value {
    this.build();
    const excess = fractionBits([this.graph.output]);
    return this.builder.divideExactly(`${this.prefix}_sum`, this.scaled(this.graph.output, excess), excess);
  }

  private scaled({ node, scale, delay }: Term, raise: number): Value {
    const value = this.values[node];
    if (!value) throw new Error(`the adder graph of ${this.prefix} lacks an input`);
    return {
      word: value.word,
      shift: value.shift + exponentOf(scale) + raise,
      negative: value.negative !== scale < 0,
      delay: value.delay + delay,
    };
  }

  private buildAdder(node: number, terms: readonly Term[]): void {
    const excess = fractionBits(terms);
    const [a, b] = terms.map((term) => this.scaled(term, excess));
    // Names and notes must tell what the word holds, which is the node without the factor that stays outside.
    const { shift, negative } = commonFactor(a, b);
    const factor = (negative ? -1n : 1n) << BigInt(Math.max(0, shift - excess));
    const rows = this.weights[node].flatMap(({ weights }, input) => {
      const taps = weights.map((weight) => (weight << BigInt(this.values[input]?.shift ?? 0)) / factor).reverse();
      return taps.length > 0 ? [{ taps, isFeedback: input === this.feedback }] : [];
    });
    const isProduct = rows.length === 1 && rows[0].taps.length === 1;
    const multiple = ({ taps: [tap], isFeedback }: (typeof rows)[number]): string =>
      `${isFeedback ? 'w' : 'x'}${tap < 0n ? `_minus${-tap}` : tap}`;
    const name = isProduct ? multiple(rows[0]) : node === this.graph.output.node ? 'sum' : `part${++this.parts}`;
    const dropped = BigInt(Math.max(0, excess - shift));
    const notes = rows.map(
      ({ taps, isFeedback }) => `${describeTaps(taps.map((tap) => tap << dropped))}${isFeedback ? ' on w' : ''}`,
    );
    const note = isProduct ? undefined : notes.join('; ') || 'always zero';
    const total = this.builder.add(`${this.prefix}_${name}${dropped > 0n ? '_wide' : ''}`, a, b, note);
    this.values[node] = this.builder.divideExactly(`${this.prefix}_${name}`, total, excess);
  }
}
