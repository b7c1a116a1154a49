// The ranges of a tree's partial sums in doubles. They only guide the search; those that are built are proved afterwards.
import type { Edge } from '../dataflow/edge.js';
import type { DataflowNode } from '../dataflow/graph.js';
import type { NoiseSymbol } from '../dataflow/ranges/affine-form.js';
import { ratio } from '../math/laurent.js';

export interface Span {
  readonly min: number;
  readonly max: number;
}

/** A term's affine form: its middle, and how far each sample of each noise symbol can move it. */
interface SparseForm {
  readonly middle: number;
  readonly places: readonly number[];
  readonly radii: readonly number[];
}

export const bitsOfSpan = ({ min, max }: Span, unit: number): number =>
  1 + Math.max(0, Math.ceil(Math.log2(Math.max(-min / 2 ** unit, max / 2 ** unit + 1, 1)) - 1e-9));

export class PartialRanges {
  /** Each term's own range. */
  readonly spans: Span[];
  private readonly forms: SparseForm[];
  private readonly totals: Float64Array;

  constructor(terms: readonly Edge[], nodeOf: (edge: Edge) => DataflowNode) {
    const places = new Map<NoiseSymbol, Map<number, number>>();
    let count = 0;
    const placeOf = (symbol: NoiseSymbol, age: number): number => {
      const own = places.get(symbol) ?? new Map<number, number>();
      places.set(symbol, own.has(age) ? own : own.set(age, count++));
      return own.get(age) ?? 0;
    };
    const factorOf = ({ negative, shift }: Edge): number => (negative ? -1 : 1) * 2 ** shift;
    this.spans = terms.map((term) => {
      const ends = [nodeOf(term).range.min, nodeOf(term).range.max].map((end) => factorOf(term) * Number(end));
      return { min: Math.min(...ends), max: Math.max(...ends) };
    });
    this.forms = terms.map((term) => {
      const { weights, constant, fractionBits } = nodeOf(term).form;
      const real = (value: bigint): number => factorOf(term) * ratio(value, 1n << BigInt(fractionBits));
      const form = { middle: real(constant), places: new Array<number>(), radii: new Array<number>() };
      for (const [symbol, past] of weights) {
        const { min, max } = symbol.range;
        past.weights.forEach((weight, k) => {
          form.middle += real(weight * (max + min)) / 2;
          form.places.push(placeOf(symbol, term.delay + past.low + k));
          form.radii.push(real(weight * (max - min)) / 2);
        });
      }
      return form;
    });
    this.totals = new Float64Array(count);
  }

  /** What the forms allow for the sum of the terms with these numbers. */
  of(terms: readonly number[]): Span {
    const { totals } = this;
    let middle = 0;
    let radius = 0;
    for (const term of terms) {
      const { places, radii, middle: own } = this.forms[term];
      middle += own;
      for (let k = 0; k < places.length; k++) totals[places[k]] += radii[k];
    }
    for (const term of terms) {
      for (const place of this.forms[term].places) {
        radius += Math.abs(totals[place]);
        totals[place] = 0;
      }
    }
    return { min: middle - radius, max: middle + radius };
  }
}
