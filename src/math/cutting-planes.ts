import type highs from 'highs';
import { dot } from './dense.js';
import type { Disc } from './discs.js';

export type Solver = Awaited<ReturnType<typeof highs.default>>;
type Model = ReturnType<Solver['createModel']>;
type Affine = Disc['re'];

const MAX_ROUNDS = 60;
/** A disc counts as held within this share of its size. */
const TOLERANCE = 2e-4;

export async function loadSolver(): Promise<Solver> {
  // The package's types describe its CommonJS build.
  const load = (await import('highs')).default as unknown as typeof highs.default;
  return load();
}

const valueOf = ({ centre, slope }: Affine, y: Float64Array): number => centre + dot(slope, 0, y, 0, slope.length);

function minimiseSquares(model: Model, size: number, terms: readonly Affine[], unit: number): void {
  const starts = [0];
  const indices: number[] = [];
  const values: number[] = [];
  const total = (value: (term: Affine) => number): number => terms.reduce((sum, term) => sum + value(term), 0);
  for (let column = 0; column < size; column++) {
    model.changeColCost(column, unit * total(({ centre, slope }) => centre * slope[column]));
    for (let row = column; row < size; row++) {
      indices.push(row);
      values.push(unit ** 2 * total(({ slope }) => slope[row] * slope[column]) + (row === column ? 1e-8 : 0));
    }
    starts.push(indices.length);
  }
  model.passHessian({
    format: 'triangular',
    dimension: size + 1,
    starts: [...starts, indices.length],
    indices,
    values,
  });
}

/**
 * The point in the discs that needs the least violation, or that has the least sum of the squares of `squares`. Each disc
 * is replaced by the tangents that earlier solutions crossed. Undefined if the solver finds no such point.
 */
export function minimiseOverDiscs(
  solver: Solver,
  size: number,
  discs: readonly Disc[],
  squares?: readonly Affine[],
): Float64Array | undefined {
  const scaleOf = ({ radius, give }: Disc): number => give || Math.min(radius, Math.abs(radius - 1) + 1e-3);
  // The solver's tolerances are absolute, so the unknowns are counted in units of the smallest disc.
  const unit = Math.min(1e-2, ...discs.map(scaleOf));
  const model = solver.createModel();
  try {
    model.options.set({ output_flag: false, qp_iteration_limit: 20_000, simplex_iteration_limit: 200_000 });
    for (let k = 0; k < size; k++) model.addVar(-4 / unit, 4 / unit);
    model.addVar(squares ? 1 : 0, squares ? 1 : solver.infinity);
    if (squares) minimiseSquares(model, size, squares, unit);
    else model.changeColCost(size, 1);

    const indices = Array.from({ length: size + 1 }, (_, k) => k);
    const cut = (disc: Disc, angle: number): void => {
      const { re, im, radius, give } = disc;
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      const scale = scaleOf(disc);
      const values = [
        ...re.slope.map((slope, k) => (unit * (cos * slope + sin * (im?.slope[k] ?? 0))) / scale),
        -give / scale,
      ];
      const bound = (radius - give - cos * re.centre - sin * (im?.centre ?? 0)) / scale;
      const kept = indices.filter((k) => Math.abs(values[k]) > 1e-9);
      model.addRow(-solver.infinity, bound, { indices: kept, values: kept.map((k) => values[k]) });
    };
    discs.forEach((disc, i) => {
      if (!squares && i % 3 === 0)
        for (const turn of disc.im ? [0, 1 / 3, 2 / 3] : [0, 1 / 2]) cut(disc, 2 * Math.PI * turn);
    });

    let y: Float64Array | undefined;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      model.run();
      if (model.getModelStatus() !== solver.constants.modelStatus.optimal) return undefined;
      const solution = model.getSolution().colValue;
      const point = (y = Float64Array.from({ length: size }, (_, k) => unit * solution[k]));
      const crossings = discs.map((disc) => {
        const re = valueOf(disc.re, point);
        const im = disc.im ? valueOf(disc.im, point) : 0;
        const beyond = Math.hypot(re, im) - disc.radius - disc.give * (solution[size] - 1);
        return {
          disc,
          angle: Math.atan2(im, re),
          depth: beyond / scaleOf(disc) / (disc.give > 0 ? Math.max(solution[size], 1e-3) : 1),
        };
      });
      if (crossings.every(({ depth }) => depth <= TOLERANCE)) break;
      // Neighbours on a frequency grid cut almost alike, so only each local worst is cut.
      crossings.forEach(({ disc, angle, depth }, i) => {
        if (depth > TOLERANCE && [i - 1, i + 1].every((j) => depth >= (crossings[j]?.depth ?? 0))) cut(disc, angle);
      });
    }
    return y;
  } finally {
    model.dispose();
  }
}
