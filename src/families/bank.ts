import type { Demands } from '../ladder/demands.js';
import { fromDb } from '../ladder/response.js';
import { dot } from '../math/dense.js';
import type { Disc } from '../math/discs.js';
import { span, sum } from '../math/integers.js';
import type { Spectrum } from '../math/spectrum.js';
import { BandGrid, type Stretch } from './band-grid.js';
import { momentTargets, TapSpace } from './moments.js';
import { freeCount, type Coefficients, type Skeleton } from './skeleton.js';

/** A band's limits as ratios to its gain. */
export interface Limits {
  readonly stop: number;
  readonly ripple: number;
  readonly overshoot: number;
}

export function limitsOf(demands: Demands, band: 0 | 1): Limits {
  const overshoot = fromDb(demands.overshootDb?.[band] ?? Infinity);
  const ripple = Math.min(overshoot, fromDb(demands.passbandRippleDb?.[band] ?? Infinity));
  return { stop: fromDb(-demands.stopbandDb[band]), ripple, overshoot };
}

/** A band's demands near one set of coefficients, as discs in the moves of some steps. */
export interface BandDiscs {
  readonly stop: Disc[];
  /** The width of spectrum that each stopband point stands for. */
  readonly stopWidths: number[];
  readonly ripple: Disc[];
  readonly overshoot: Disc[];
}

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

/** A band's response at one frequency, over its gain, as a function of the unknowns. */
export type Affine = Pick<Disc, 're' | 'im'>;

const LEVELS = 2;
/** A demand of exactly 0 dB still needs a disc with an inside. */
const LEAST_RADIUS = 1e-9;

const LOOP_CHANGE = 0.6;
const LOOP_POINTS = 12;

const pointsOf = ({ from, to }: Stretch): number[] => span(from, to - 1);

/** A skeleton under its demands: the real-valued design problem. */
export class Bank {
  readonly grids: readonly BandGrid[];
  readonly spaces: readonly TapSpace[];
  /** By band and step: a row for each frequency with the response of each free direction. */
  private readonly tables: readonly (readonly { above: Spectrum; below?: Spectrum }[])[];

  constructor(
    readonly demands: Demands,
    readonly skeleton: Skeleton,
    pointsPerLobe = 5,
  ) {
    this.grids = ([0, 1] as const).map(
      (band) => new BandGrid(skeleton, band, demands.passbandEdge[band], pointsPerLobe),
    );
    this.spaces = skeleton.steps.map((shape) => new TapSpace(shape));
    this.tables = this.grids.map(({ kernels, frequencies }) =>
      kernels.map(({ above, below }, step) => {
        const [{ free }, size] = [this.spaces[step], freeCount(skeleton.steps[step])];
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
    const [result, starts] = [[...coefficients], this.startsOf(steps)];
    steps.forEach((step, i) => {
      const change = move && this.spaces[step].toTaps(move, starts[i], result[step].length);
      const taps = result[step].map((tap, k) => tap + (change?.[k] ?? 0));
      result[step] = this.spaces[step].project(taps, momentTargets(this.skeleton, result, step));
    });
    return result;
  }

  /** The demands on the bands that these steps can change. Stopbands and overshoot are exact for one FIR step. */
  linearise(coefficients: Coefficients, steps: readonly number[], bands: readonly (0 | 1)[] = [0, 1]): Linearised {
    const size = this.unknowns(steps);
    const halves: Disc['re'][] = [];
    const discs = bands.map((band): BandDiscs => {
      const [grid, limits] = [this.grids[band], limitsOf(this.demands, band)];
      const response = this.response(coefficients, steps, band);
      const discAt = (point: number, radius: number, give: number): Disc => ({
        re: response[point].re,
        im: response[point].im,
        radius,
        give,
      });
      const levels = new Float64Array((grid.half + 1) * size);
      const levelAt = (point: number): Disc['re'] => {
        const level = logMagnitude(response[point], levels.subarray(point * size, (point + 1) * size));
        level.slope[size - LEVELS + band] = -1;
        return level;
      };
      halves.push(levelAt(grid.half));
      if (!steps.some((step) => step < grid.steps.length))
        return { stop: [], stopWidths: [], ripple: [], overshoot: [] };
      const ripple = Math.max(LEAST_RADIUS, Math.log(limits.ripple));
      const peak = { radius: limits.overshoot, give: Math.max(LEAST_RADIUS, limits.overshoot - 1) };
      const stops = pointsOf(grid.stop);
      const frequency = (point: number): number =>
        grid.frequencies[Math.min(grid.stop.to - 1, Math.max(grid.stop.from, point))];
      return {
        stop: stops.map((point) => discAt(point, limits.stop, limits.stop)),
        stopWidths: stops.map((point) => Math.abs(frequency(point + 1) - frequency(point - 1)) / 2),
        ripple:
          ripple < Infinity
            ? pointsOf(grid.pass).map((point) => ({ re: levelAt(point), radius: ripple, give: ripple }))
            : [],
        overshoot:
          peak.radius < Infinity ? pointsOf(grid.transition).map((point) => discAt(point, peak.radius, peak.give)) : [],
      };
    });
    return { size, bands: discs, balance: this.balanceDiscs(halves), loops: this.loopDiscs(coefficients, steps) };
  }

  private loopDiscs(coefficients: Coefficients, steps: readonly number[]): Disc[] {
    const [size, starts] = [this.unknowns(steps), this.startsOf(steps)];
    return steps.flatMap((step, i) => {
      const { target, poles } = this.skeleton.steps[step];
      if (poles === 0) return [];
      const [{ kernels, half }, count] = [this.grids[target], this.spaces[step].free.length];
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
    const radius = Math.max(LEAST_RADIUS, Math.log(fromDb(this.demands.balanceDb)));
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
    const [grid, starts, size] = [this.grids[band], this.startsOf(steps), this.unknowns(steps)];
    const { value, slopes } = grid.respond(coefficients);
    const gain = grid.gainOf(value);
    const points = grid.frequencies.length;
    const [re, im] = [new Float64Array(points * size), new Float64Array(points * size)];
    steps.forEach((step, i) => {
      if (step >= slopes.length) return;
      const [tables, { above, below }] = [this.tables[band][step], slopes[step]];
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

/** Its slope is written into `slope`. */
function logMagnitude({ re, im }: Affine, slope: Float64Array): Disc['re'] {
  const power = Math.max(1e-12, re.centre ** 2 + (im?.centre ?? 0) ** 2);
  for (let k = 0; k < slope.length; k++)
    slope[k] = (re.centre * re.slope[k] + (im ? im.centre * im.slope[k] : 0)) / power;
  return { centre: Math.log(power) / 2, slope };
}
