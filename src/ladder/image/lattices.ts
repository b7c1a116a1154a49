// The sampling lattices, and how each splits the pixels into cosets.
import { modulo, span, sum } from '../../math/integers.js';
import type { Point } from '../ladder.js';

export const LATTICE_NAMES = [
  'quincunx',
  'square',
  'triangular-edge',
  'triangular-face',
  'hexagonal',
  'face-centred',
  'checkerboard',
] as const;
export type LatticeName = (typeof LATTICE_NAMES)[number];

export interface Lattice {
  readonly cosets: number;
  /** Coset 0 is the lattice itself, and ends as the low band. */
  readonly cosetOf: (point: Point) => number;
  /** Along each axis, the distance at which the cosets of all levels of an octave repeat. */
  readonly period: Point;
  /** By rows. It takes an offset of one level to that of the next. */
  readonly matrix?: readonly Point[];
  /** Levels after which the low band is a plain grid again; absent if it never is. */
  readonly levelsAnOctave?: number;
}

const checkerboard = (dimensions: number): Lattice => ({
  cosets: 2,
  cosetOf: (point) => modulo(sum(point), 2),
  period: span(1, dimensions).fill(2),
});

const rows = (...entries: readonly Point[]): readonly Point[] => entries;

// Of the quincunx lattice's matrices, this one keeps both diagonals pointing into the raster's past.
const QUINCUNX: Lattice = { ...checkerboard(2), matrix: rows([1, 1], [-1, 1]), levelsAnOctave: 2 };
const FACE_CENTRED: Lattice = {
  ...checkerboard(3),
  matrix: rows([1, 0, 1], [-1, -1, 1], [0, -1, 0]),
  levelsAnOctave: 3,
};
const SQUARE: Lattice = {
  cosets: 4,
  cosetOf: ([x, y]) => modulo(x, 2) + 2 * modulo(y, 2),
  period: [2, 2],
  levelsAnOctave: 1,
};

const FIXED: Record<Exclude<LatticeName, 'checkerboard'>, Lattice> = {
  quincunx: QUINCUNX,
  square: SQUARE,
  'triangular-edge': SQUARE,
  'triangular-face': {
    cosets: 3,
    cosetOf: ([x, y]) => modulo(x - y, 3),
    period: [3, 3],
    matrix: rows([2, 1], [-1, 1]),
    levelsAnOctave: 2,
  },
  hexagonal: { cosets: 4, cosetOf: ([x, y]) => modulo(x + 2 * y, 4), period: [4, 2] },
  'face-centred': FACE_CENTRED,
};

/** Only a checkerboard takes its dimensions from the caller. */
export const latticeOf = (name: LatticeName, dimensions = 2): Lattice =>
  name !== 'checkerboard' ? FIXED[name] : ([QUINCUNX, FACE_CENTRED][dimensions - 2] ?? checkerboard(dimensions));

/** Mirroring keeps a coordinate's parity, and nothing finer. */
export const allowsMirror = ({ period }: Lattice): boolean => period.every((length) => length === 2);

/** A point of each coset. */
export const cosetPoints = ({ cosets, cosetOf, period }: Lattice): Point[] =>
  span(0, cosets - 1).flatMap((coset) =>
    pointsIn(period)
      .filter((point) => cosetOf(point) === coset)
      .slice(0, 1),
  );

export const applied = (matrix: readonly Point[], point: Point): Point =>
  matrix.map((row) => sum(row.map((entry, axis) => entry * point[axis])));

export const plus = (a: Point, b: Point, times = 1): Point => a.map((value, axis) => value + times * b[axis]);

export const volumeOf = (size: Point): number => size.reduce((total, length) => total * length, 1);

/** The points of a box, in raster order. */
export const pointsIn = (size: Point): Point[] =>
  size.reduce<Point[]>(
    (inner, length) => span(0, length - 1).flatMap((i) => inner.map((point) => [...point, i])),
    [[]],
  );

/** The place in `pointsIn(period)` of the point that this one repeats. */
export function phaseOf(point: Point, period: Point): number {
  let phase = 0;
  for (let axis = period.length - 1; axis >= 0; axis--)
    phase = phase * period[axis] + modulo(point[axis], period[axis]);
  return phase;
}

/** How a ladder is laid over an image or a volume. */
export interface ImagePlan {
  readonly dimensions: number;
  readonly levels: number;
  /** Without one the ladder runs along the rows and along the columns. */
  readonly lattice?: LatticeName;
  /** Which of those two comes first; the rows if absent. */
  readonly firstPass?: 'rows' | 'columns';
  /** What the masks stand for, and the moments that its details would have without quantising. */
  readonly bank?: { readonly name: string; readonly order: number };
}
