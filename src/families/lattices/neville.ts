// Predict and update by polynomial interpolation, on any lattice.
import { applied, plus, pointsIn, type LatticeName } from '../../ladder/image/lattices.js';
import type { Point, Step, Tap } from '../../ladder/ladder.js';
import { sum } from '../../math/integers.js';
import { maskStep, mirroredTaps, quantisedMask, type WholeMask } from './masks.js';
import { HEXAGONAL, LINE, QUINCUNX, TRIANGULAR_EDGE, TRIANGULAR_FACE, type Fractions, type Table } from './tables.js';

const mapped = ({ taps, denominator }: Fractions, move: (at: Point) => readonly Point[]): Fractions => ({
  denominator,
  taps: taps.flatMap(({ weight, at }) =>
    [...new Map(move(at).map((to) => [to.join(), to.map((value) => value + 0)])).values()].map((to) => ({
      weight,
      at: to,
    })),
  ),
});

const withSigns = ([x, y]: Point): Point[] => [1, -1].flatMap((a) => [1, -1].map((b) => [a * x, b * y]));
const swapped = ([x, y]: Point): Point => [y, x];

/** The lowest order in a table that is at least this one. */
const entry = (table: Table, order: number): Fractions =>
  table[Math.min(...ordersIn(table).filter((own) => own >= order))];
const ordersIn = (table: Table): number[] => Object.keys(table).map(Number);

const quincunx = (order: number): Fractions =>
  mapped(entry(QUINCUNX, order), (at) => [...withSigns(at), ...withSigns(swapped(at))]);

const turned = ([x, y]: Point): Point => [x + y, x - y];

function checkerboard(dimensions: number, order: number): Fractions {
  const around = pointsIn(Array<number>(dimensions).fill(3)).map((point) => point.map((value) => value - 1));
  const ring = (away: number, weight: number): Tap[] =>
    around.filter((at) => sum(at.map(Math.abs)) === away).map((at) => ({ weight, at }));
  const corners = ring(3, -1).length;
  const taps = order <= 2 ? ring(1, 1) : [...ring(1, 3 * corners), ...ring(3, -2 * dimensions)];
  return { taps, denominator: sum(taps.map(({ weight }) => weight)) };
}

/** From the lattice's basis to pixels around the coset's own point. */
const inPixels = (filter: Fractions, basis: readonly Point[], own: Point, move = (at: Point): Point => at): Fractions =>
  mapped(filter, (at) => [plus(applied(basis, move(at)), own, -1)]);

const opposite = ([a, b]: Point): Point => [1 - a, 1 - b];
const DOUBLE = [
  [2, 0],
  [0, 2],
];
const FACES = [
  [2, 1],
  [-1, 1],
];
const HEXAGONS = [
  [2, 2],
  [1, -1],
];

interface Recipe {
  readonly table: Table;
  /** For coset 1, 2 and so on. */
  readonly predictors: (order: number) => Fractions[];
}

const RECIPES: Partial<Record<LatticeName, Recipe>> = {
  square: {
    table: QUINCUNX,
    predictors: (order) => [
      mapped(entry(LINE, order), withSigns),
      mapped(entry(LINE, order), (at) => withSigns(swapped(at))),
      mapped(quincunx(order), (at) => [turned(at)]),
    ],
  },
  'triangular-edge': {
    table: TRIANGULAR_EDGE,
    predictors: (order) => [
      inPixels(entry(TRIANGULAR_EDGE, order), DOUBLE, [1, 0]),
      inPixels(entry(TRIANGULAR_EDGE, order), DOUBLE, [0, 1], swapped),
      inPixels(entry(TRIANGULAR_EDGE, order), DOUBLE, [1, 1], ([a, b]) => [1 - a - b, a]),
    ],
  },
  'triangular-face': {
    table: TRIANGULAR_FACE,
    predictors: (order) => [
      inPixels(entry(TRIANGULAR_FACE, order), FACES, [1, 0]),
      inPixels(entry(TRIANGULAR_FACE, order), FACES, [2, 0], opposite),
    ],
  },
  hexagonal: {
    table: HEXAGONAL,
    predictors: (order) => [
      inPixels(entry(HEXAGONAL, order), HEXAGONS, [1, 0]),
      mapped(quincunx(order), ([x, y]) => [[2 * x, y]]),
      inPixels(entry(HEXAGONAL, order), HEXAGONS, [3, 0], opposite),
    ],
  },
};

export const highestOrder = (lattice: LatticeName, dimensions: number): number =>
  dimensions > 2 ? 4 : Math.max(...ordersIn(RECIPES[lattice]?.table ?? QUINCUNX));

/** For each coset but the first, the weights on the lattice that give any polynomial below this order at its pixel. */
export const predictorsOf = (lattice: LatticeName, dimensions: number, order: number): Fractions[] =>
  RECIPES[lattice]?.predictors(order) ?? [dimensions > 2 ? checkerboard(dimensions, order) : quincunx(order)];

export interface NevilleRequest {
  readonly lattice: LatticeName;
  readonly dimensions: number;
  readonly orders: readonly [predict: number, update: number];
  /** The most that quantising may change a mask's weights, all told. */
  readonly tolerance: number;
}

/** The update is the adjoint of the predictors, shared out among the cosets. */
export function nevilleMasks({ lattice, dimensions, orders, tolerance }: NevilleRequest): {
  predict: WholeMask[];
  update: WholeMask;
} {
  const adjoints = predictorsOf(lattice, dimensions, orders[1]);
  const common = Math.max(...adjoints.map(({ denominator }) => denominator));
  const taps = adjoints.flatMap(({ taps, denominator }) =>
    mirroredTaps(taps).map(({ at, weight }) => ({ at, weight: (weight * common) / denominator })),
  );
  return {
    predict: predictorsOf(lattice, dimensions, orders[0]).map((filter) => quantisedMask(filter, tolerance)),
    update: quantisedMask({ taps, denominator: common * (adjoints.length + 1) }, tolerance),
  };
}

export function nevilleSteps(request: NevilleRequest): Step[] {
  const { predict, update } = nevilleMasks(request);
  return [...predict.map((mask, i) => maskStep(i + 1, -1, mask)), maskStep(0, 1, update)];
}
