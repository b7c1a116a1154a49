import type { MultiplierBlock } from './block/index.js';
import { oddPart } from '../math/integers.js';
import type { Adder, AdderGraph, Term } from './graph.js';

export const moved = (term: Term, scale: number, delay = 0): Term => ({
  node: term.node,
  scale: term.scale * scale,
  delay: term.delay + delay,
});

/** Collects adders. What both terms of a sum share stays outside the adder, and an equal adder is built once. */
export class AdderGraphBuilder {
  private readonly adders: Adder[] = [];
  private readonly built = new Map<string, Term>();

  constructor(private readonly inputs = 1) {}

  input(index = 0): Term {
    return { node: index, scale: 1, delay: 0 };
  }

  /** (a + b) / 2^rightShift, which must be exact. */
  add(a: Term, b: Term, rightShift = 0): Term {
    const delay = Math.min(a.delay, b.delay);
    const sign = a.scale < 0 && b.scale < 0 ? -1 : 1;
    const common = sign * Math.min(Math.abs(a.scale), Math.abs(b.scale));
    const inner = (term: Term): Term => moved(term, 2 ** -rightShift / common, -delay);
    const terms: Adder = [inner(a), inner(b)];
    const key = (flip: number): string =>
      terms
        .map((term) => `${term.node}*${flip * term.scale}@${term.delay}`)
        .sort()
        .join();
    let result = this.built.get(key(1));
    if (!result) {
      result = { node: this.inputs + this.adders.length, scale: 1, delay: 0 };
      this.adders.push(terms);
      this.built.set(key(1), result).set(key(-1), moved(result, -1));
    }
    return moved(result, common, delay);
  }

  /** The sum of one or more terms in transposed form: oldest first, so that each delay holds a partial sum. */
  sum(terms: readonly Term[]): Term {
    const delays = [...new Set(terms.map((term) => term.delay))].sort((a, b) => b - a);
    return delays
      .map((delay) => this.balancedSum(terms.filter((term) => term.delay === delay)))
      .reduce((older, newer) => this.add(older, newer));
  }

  private balancedSum(terms: readonly Term[]): Term {
    if (terms.length === 1) return terms[0];
    const half = terms.length >> 1;
    return this.add(this.balancedSum(terms.slice(0, half)), this.balancedSum(terms.slice(half)));
  }

  /** Builds a multiplier block on `source`, and returns the way to ask it for one of its multiples. */
  block(source: Term, { nodes }: MultiplierBlock): (constant: number) => Term {
    const multiples = new Map([[1, source]]);
    const multiple = (constant: number): Term => {
      const term = multiples.get(oddPart(constant));
      if (!term) throw new Error(`the multiplier block lacks ${constant}`);
      return moved(term, constant / oddPart(constant));
    };
    for (const { value, left, right, subtract, rightShift } of nodes) {
      const second = multiple((subtract ? -1 : 1) * right.value * 2 ** right.shift);
      multiples.set(value, this.add(multiple(left.value * 2 ** left.shift), second, rightShift));
    }
    return multiple;
  }

  /** The graph of `output`, without the adders that it does not need. */
  finish(output: Term): AdderGraph {
    const needed = new Set([output.node]);
    for (let i = this.adders.length - 1; i >= 0; i--) {
      if (needed.has(this.inputs + i)) for (const term of this.adders[i]) needed.add(term.node);
    }
    const kept = [...needed].filter((node) => node >= this.inputs).sort((a, b) => a - b);
    const renumbered = (term: Term): Term =>
      term.node < this.inputs ? term : { ...term, node: this.inputs + kept.indexOf(term.node) };
    const adders = kept.map((node): Adder => {
      const [a, b] = this.adders[node - this.inputs];
      return [renumbered(a), renumbered(b)];
    });
    return { inputs: this.inputs, adders, output: renumbered(output) };
  }
}
