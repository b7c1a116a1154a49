// A circuit is a fixed arrangement of constants. Whatever sums of powers of two they are, it reconstructs perfectly.
import type { Ladder, Point } from '../../ladder/ladder.js';
import type { Filter } from '../../ladder/pair.js';

/** A bank's filters as a function of some numbers. */
export interface Responder {
  /** For each band, the place of its own sample; and its taps' places from there. */
  readonly origins: readonly Point[];
  readonly supports: readonly (readonly Point[])[];
  readonly taps: (numbers: Float64Array) => Float64Array[];
  /** The multiplications that `taps` takes. */
  readonly work: number;
}

export interface Sides {
  readonly analysis: Responder;
  /** Absent where it follows from the analysis side: with two channels, and in an orthogonal bank. */
  readonly synthesis?: Responder;
}

export interface Circuit extends Sides {
  readonly family: string;
  readonly stages: number;
  /** As designed, before quantising. */
  readonly constants: Float64Array;
  /** For each constant, the products that are formed with it. */
  readonly uses: readonly number[];
  /** The constants must be sums of powers of two. */
  readonly ladder: (constants: Float64Array) => Ladder;
}

/** target += weight * (the constant, if there is one) * the source's sample that lies `at` from the target's. */
export interface CircuitTerm {
  readonly target: number;
  readonly source: number;
  readonly at: Point;
  readonly weight: number;
  readonly constant?: number;
}

/** Wire i starts as the input sample at starts[i], and any later wire as zero. */
export function responderOf(
  terms: readonly CircuitTerm[],
  starts: readonly Point[],
  outlets: readonly number[],
  origins: readonly Point[],
): Responder {
  const wires = starts.map((at, slot) => new Map([[at.join(), { at, slot }]]));
  let slots = starts.length;
  const moves = terms.map(({ target, source, at: distance }) => {
    const own = (wires[target] ??= new Map<string, { at: Point; slot: number }>());
    const pairs = [...wires[source].values()].flatMap((tap) => {
      const at = tap.at.map((value, axis) => value + distance[axis]);
      const entry = own.get(at.join()) ?? { at, slot: slots++ };
      own.set(at.join(), entry);
      return [entry.slot, tap.slot];
    });
    return Int32Array.from(pairs);
  });
  const bands = outlets.map((wire) => [...wires[wire].values()].sort((a, b) => a.at[0] - b.at[0]));
  const store = new Float64Array(slots);
  const picks = bands.map((taps) => Int32Array.from(taps, ({ slot }) => slot));
  const taps = (numbers: Float64Array): Float64Array[] => {
    store.fill(0).fill(1, 0, starts.length);
    for (let i = 0; i < terms.length; i++) {
      const { weight, constant } = terms[i];
      const factor = constant === undefined ? weight : weight * numbers[constant];
      const pairs = moves[i];
      for (let k = 0; k < pairs.length; k += 2) store[pairs[k]] += factor * store[pairs[k + 1]];
    }
    return picks.map((own) => {
      const filter = new Float64Array(own.length);
      for (let k = 0; k < own.length; k++) filter[k] = store[own[k]];
      return filter;
    });
  };
  const work = moves.reduce((total, pairs) => total + pairs.length, 0);
  return { origins, supports: bands.map((own) => own.map(({ at }) => at)), taps, work };
}

/** The fraction bits of a sum of powers of two. */
export function fractionBitsOfConstants(values: readonly number[]): number {
  let bits = 0;
  while (values.some((value) => !Number.isInteger(value * 2 ** bits))) bits++;
  return bits;
}

export const roundedTo = (constants: Float64Array, bits: number): Float64Array =>
  constants.map((value) => Math.round(value * 2 ** bits) / 2 ** bits + 0);

/** A responder's filters on a line. */
export const filtersAt = ({ supports, taps }: Responder, numbers: Float64Array): Filter[] =>
  taps(numbers).map((own, band) => {
    const places = supports[band].map(([place]) => place);
    const first = Math.min(...places);
    const dense = Array<number>(Math.max(...places) - first + 1).fill(0);
    places.forEach((place, k) => (dense[place - first] += own[k]));
    return { first, taps: dense };
  });
