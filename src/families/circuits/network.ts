// A bank as it is drawn on paper: rotations and butterflies between wires, and shifts of a wire in time or space.
import { plus } from '../../ladder/image/lattices.js';
import type { Point } from '../../ladder/ladder.js';
import { responderOf, type Responder, type CircuitTerm } from './circuit.js';

/** By rows. */
export type Matrix = readonly [number, number, number, number];

export interface Mix {
  readonly wires: readonly [number, number];
  readonly matrix: Matrix;
  /** A sum and a difference, which need no constant. */
  readonly isButterfly: boolean;
}

export type NetworkOperation = Mix | { readonly wires: readonly [number]; readonly by: Point };

export interface Wire {
  readonly index: number;
  readonly sign: number;
}

export interface Drawing {
  readonly places: readonly Point[];
  readonly operations: readonly NetworkOperation[];
  /** For each band, its wire. */
  readonly outlets: readonly number[];
}

/** A drawing for any angles. They change its matrices and nothing else. */
export interface Parametrisation {
  readonly family: string;
  readonly stages: number;
  readonly angles: Float64Array;
  readonly draw: (angles: Float64Array) => Drawing;
}

export const negatedWire = ({ index, sign }: Wire): Wire => ({ index, sign: -sign });

const times = ([a, b, c, d]: Matrix, [e, f, g, h]: Matrix): Matrix => [
  a * e + b * g,
  a * f + b * h,
  c * e + d * g,
  c * f + d * h,
];

const SWAP: Matrix = [0, 1, 1, 0];

export class Network {
  readonly inputs: Wire[];
  private readonly operations: NetworkOperation[] = [];
  /** For each wire, the last operation on it. */
  private readonly latest: number[] = [];

  constructor(private readonly places: readonly Point[]) {
    this.inputs = places.map((_, index) => ({ index, sign: 1 }));
  }

  /** a + ib times exp(i angle) */
  rotate(a: Wire, b: Wire, angle: number): [Wire, Wire] {
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    return this.mix(a, b, [cos, -sin, sin, cos], false);
  }

  /** (a + b, a − b) / √2 */
  butterfly(a: Wire, b: Wire): [Wire, Wire] {
    return this.mix(a, b, [Math.SQRT1_2, Math.SQRT1_2, Math.SQRT1_2, -Math.SQRT1_2], true);
  }

  /** A rotation that is no parameter. Quarter turns are free, and an eighth is a butterfly. */
  turn(a: Wire, b: Wire, angle: number): [Wire, Wire] {
    const eighths = (4 * angle) / Math.PI;
    if (Math.abs(eighths - Math.round(eighths)) > 1e-12) return this.rotate(a, b, angle);
    const count = Math.round(eighths) & 7;
    let [x, y] = count % 2 === 0 ? [a, b] : this.butterfly(a, negatedWire(b));
    for (let quarter = 0; quarter < count >> 1; quarter++) [x, y] = [negatedWire(y), x];
    return [x, y];
  }

  /** The wire reads the samples that lie `by` further on. */
  shift(wire: Wire, by: Point): Wire {
    this.latest[wire.index] = this.operations.push({ wires: [wire.index], by }) - 1;
    return wire;
  }

  /** A band's sign is left open. */
  finish(bands: readonly Wire[]): Drawing {
    return { places: this.places, operations: this.operations, outlets: bands.map(({ index }) => index) };
  }

  private mix(a: Wire, b: Wire, given: Matrix, isButterfly: boolean): [Wire, Wire] {
    const wires = [a.index, b.index] as const;
    const matrix = times(given, [a.sign, 0, 0, b.sign]);
    const at = this.latest[a.index];
    const last = at !== undefined && at === this.latest[b.index] ? (this.operations[at] as Mix) : undefined;
    if (last && !(last.isButterfly && isButterfly)) {
      const before = last.wires[0] === a.index ? last.matrix : times(SWAP, times(last.matrix, SWAP));
      this.operations[at] = { wires, matrix: times(matrix, before), isButterfly: false };
    } else this.latest[a.index] = this.latest[b.index] = this.operations.push({ wires, matrix, isButterfly }) - 1;
    return [
      { index: a.index, sign: 1 },
      { index: b.index, sign: 1 },
    ];
  }
}

/** The filters of a recipe's drawings, as a function of its angles. */
export function drawnResponder({ angles, draw }: Pick<Parametrisation, 'angles' | 'draw'>): Responder {
  const { places, operations, outlets } = draw(angles);
  const still: Point = places[0].map(() => 0);
  const held = places.map((_, wire) => ({ wire, at: still }));
  const terms: CircuitTerm[] = [];
  let fresh = places.length;
  for (const operation of operations) {
    const inputs = operation.wires.map((wire) => held[wire]);
    if ('by' in operation) held[operation.wires[0]] = { ...inputs[0], at: plus(inputs[0].at, operation.by) };
    else
      for (const index of operation.wires) {
        for (const { wire, at } of inputs)
          terms.push({ target: fresh, source: wire, at, weight: 1, constant: terms.length });
        held[index] = { wire: fresh++, at: still };
      }
  }
  const moves = outlets.map((index, band): CircuitTerm => {
    const { wire, at } = held[index];
    return { target: fresh + band, source: wire, at: plus(at, places[band], -1), weight: 1 };
  });
  const responder = responderOf(
    [...terms, ...moves],
    places,
    moves.map(({ target }) => target),
    places,
  );
  const entries = (numbers: Float64Array): Float64Array =>
    Float64Array.from(draw(numbers).operations.flatMap((operation) => ('by' in operation ? [] : operation.matrix)));
  return {
    ...responder,
    taps: (numbers) => responder.taps(entries(numbers)),
    work: responder.work + 100 * terms.length,
  };
}
