import type { Demands } from '../ladder/demands.js';
import { fromDb } from '../ladder/response.js';
import { dot } from '../math/dense.js';
import type { Disc } from '../math/discs.js';
import { span, sum } from '../math/integers.js';
import type { Spectrum } from '../math/spectrum.js';
import { bandDiscs, MIN_RADIUS, LEVELS, limitsOf, type Affine, type BandDiscs } from './band-discs.js';
import { BandGrid } from './band-grid.js';
import { momentTargets, TapSpace } from './moments.js';
import { freeCount, type Coefficients, type LadderShape } from './ladder-shape.js';

/** The unknowns are the moves of the chosen steps along their free directions, then each band's passband level. */
export interface Linearised {
  readonly size: number;
  readonly bands: readonly BandDiscs[];
  readonly balance: Disc[];
  /** They keep each denominator near enough to its present value for the linear model to hold. */
  readonly loops: Disc[];
}

export const allDiscs = ({ bands, balance, loops }: Linearised): Disc[] =>
  ([] as Disc[]).concat(...bands.flatMap(({ stop, ripple, overshoot }) => [stop, ripple, overshoot]), balance, loops);

const LOOP_CHANGE = 0.6;
const LOOP_POINTS = 12;

/** A ladder shape under its demands: the real-valued design problem. */
export class Bank {
  readonly grids: readonly BandGrid[];
  readonly spaces: readonly TapSpace[];
  /** By band and step: a row for each frequency with the response of each free direction. */
  private readonly tables: readonly (readonly { above: Spectrum; below?: Spectrum }[])[];

  constructor(
    readonly demands: Demands,
    readonly ladderShape: LadderShape,
    pointsPerLobe = 5,
  ) {
    this.grids = ([0, 1] as const).map(
      (band) => new BandGrid(ladderShape, band, demands.passbandEdge[band], pointsPerLobe),
    );
    this.spaces = ladderShape.steps.map((shape) => new TapSpace(shape));
    this.tables = this.grids.map(({ kernels, frequencies }) =>
      kernels.map(({ above, below }, step) => {
        const { free } = this.spaces[step];
        const size = freeCount(ladderShape.steps[step]);
        if (free.length === size) return { above, below };
        const along = (part: Float64Array): Float64Array =>
          new Float64Array(frequencies.length * free.length).map((_, at) =>
            dot(part, Math.floor(at / free.length) * size, free[at % free.length], 0, size),
          );
        const turned = ({ re, im }: Spectrum): Spectrum => ({ re: along(re), im: along(im) });
        return { above: turned(above), below: below && turned(below) };
      }),
    );
  }

  /** Where each of these steps begins among the unknowns. */
  startsOf(steps: readonly number[]): number[] {
    return steps.map((_, i) => sum(steps.slice(0, i).map((step) => this.spaces[step].free.length)));
  }

  /** The coefficients after a move of these steps, each put back on its moments. */
  moved(coefficients: Coefficients, steps: readonly number[], move?: Float64Array): Coefficients {
    const result = [...coefficients];
    const starts = this.startsOf(steps);
    steps.forEach((step, i) => {
      const change = move && this.spaces[step].toTaps(move, starts[i], result[step].length);
      const taps = result[step].map((tap, k) => tap + (change?.[k] ?? 0));
      result[step] = this.spaces[step].project(taps, momentTargets(this.ladderShape, result, step));
    });
    return result;
  }

  /** The demands on the bands that these steps can change. */
  linearise(coefficients: Coefficients, steps: readonly number[], bands: readonly (0 | 1)[] = [0, 1]): Linearised {
    const parts = bands.map((band) => {
      const grid = this.grids[band];
      const response = this.response(coefficients, steps, band);
      const { discs, half } = bandDiscs(grid, response, limitsOf(this.demands, band));
      const isMoved = steps.some((step) => step < grid.steps.length);
      return { half, discs: isMoved ? discs : { stop: [], stopWidths: [], ripple: [], overshoot: [] } };
    });
    return {
      size: this.unknowns(steps),
      bands: parts.map(({ discs }) => discs),
      balance: this.balanceDiscs(parts.map(({ half }) => half)),
      loops: this.loopDiscs(coefficients, steps),
    };
  }

  private loopDiscs(coefficients: Coefficients, steps: readonly number[]): Disc[] {
    const size = this.unknowns(steps);
    const starts = this.startsOf(steps);
    return steps.flatMap((step, i) => {
      const { target, poles } = this.ladderShape.steps[step];
      if (poles === 0) return [];
      const { kernels, half } = this.grids[target];
      const count = this.spaces[step].free.length;
      const gain = kernels[step].respond(coefficients[step]).loopGain as Spectrum;
      const below = this.tables[target][step].below as Spectrum;
      return span(0, LOOP_POINTS).map((share) => {
        const point = Math.round((half * share) / LOOP_POINTS);
        const part = (table: Float64Array): Disc['re'] => {
          const slope = new Float64Array(size);
          slope.set(table.subarray(point * count, (point + 1) * count), starts[i]);
          return { centre: 0, slope };
        };
        const radius = LOOP_CHANGE / Math.hypot(gain.re[point], gain.im[point]);
        return { re: part(below.re), im: part(below.im), radius, give: 0 };
      });
    });
  }

  private balanceDiscs(halves: readonly Disc['re'][]): Disc[] {
    if (this.demands.balanceDb === undefined || halves.length < 2) return [];
    const [low, high] = halves;
    const radius = Math.max(MIN_RADIUS, Math.log(fromDb(this.demands.balanceDb)));
    return [
      {
        re: { centre: low.centre - high.centre, slope: low.slope.map((slope, k) => slope - high.slope[k]) },
        radius,
        give: radius,
      },
    ];
  }

  /** The band at each point of its grid. */
  response(coefficients: Coefficients, steps: readonly number[], band: 0 | 1): Affine[] {
    const grid = this.grids[band];
    const starts = this.startsOf(steps);
    const size = this.unknowns(steps);
    const { value, slopes } = grid.respond(coefficients);
    const gain = grid.gainOf(value);
    const points = grid.frequencies.length;
    const re = new Float64Array(points * size);
    const im = new Float64Array(points * size);
    steps.forEach((step, i) => {
      if (step >= slopes.length) return;
      const tables = this.tables[band][step];
      const { above, below } = slopes[step];
      const count = this.spaces[step].free.length;
      const add = (slope: Spectrum, table: Spectrum): void => {
        for (let point = 0; point < points; point++) {
          const a = slope.re[point] / gain;
          const b = slope.im[point] / gain;
          for (let k = 0, from = point * count, to = point * size + starts[i]; k < count; k++) {
            re[to + k] += a * table.re[from + k] - b * table.im[from + k];
            im[to + k] += a * table.im[from + k] + b * table.re[from + k];
          }
        }
      };
      add(above, tables.above);
      if (below && tables.below) add(below, tables.below);
    });
    return grid.frequencies.map((_, point) => ({
      re: { centre: value.re[point] / gain, slope: re.subarray(point * size, (point + 1) * size) },
      im: grid.isReal
        ? undefined
        : { centre: value.im[point] / gain, slope: im.subarray(point * size, (point + 1) * size) },
    }));
  }

  private unknowns(steps: readonly number[]): number {
    return sum(steps.map((step) => this.spaces[step].free.length)) + LEVELS;
  }
}
