// Turns demands into residuals, in groups whose norms are at most 1 where the demands are met.
import type { Responder, Sides } from '../../families/circuits/circuit.js';
import type { Point } from '../../ladder/ladder.js';
import type { ResidualGroup, Residuals } from '../../math/descent.js';
import { dot } from '../../math/dense.js';
import { span, sum } from '../../math/integers.js';

/** The taps of each band, in analysis and in synthesis. */
export type BandTaps = Readonly<Record<keyof Sides, readonly Float64Array[]>>;

export interface Demand {
  readonly groups: number;
  /** Residuals in each group. */
  readonly size: number;
  /** Multiplications, by which the search counts its budget. */
  readonly work: number;
  readonly write: (taps: BandTaps, out: Float64Array) => void;
}

export interface CircuitResiduals extends Residuals {
  readonly work: number;
}

export type Judging = (sides: Sides) => CircuitResiduals;

/** What an evaluation costs beside its multiplications, in those: all told, and for each residual. */
const OVERHEAD = [3000, 12];

export function circuitResidualsOf({ analysis, synthesis }: Sides, all: readonly Demand[]): CircuitResiduals {
  const demands = all.filter(({ groups }) => groups > 0);
  const starts = demands.map((_, i) => sum(demands.slice(0, i).map(({ groups, size }) => groups * size)));
  const groups = demands.flatMap(({ groups, size }, i) =>
    span(0, groups - 1).map((k): ResidualGroup => ({
      start: starts[i] + k * size,
      size,
      share: 1 / Math.sqrt(groups) / Math.sqrt(demands.length),
    })),
  );
  const length = sum(groups.map(({ size }) => size));
  const at = (numbers: Float64Array): Float64Array => {
    const own = analysis.taps(numbers);
    const out = new Float64Array(length);
    const taps = { analysis: own, synthesis: synthesis?.taps(numbers) ?? own };
    demands.forEach((demand, i) =>
      demand.write(taps, out.subarray(starts[i], starts[i] + demand.groups * demand.size)),
    );
    return out;
  };
  const parts = [analysis, ...(synthesis ? [synthesis] : []), ...demands];
  return { groups, at, work: OVERHEAD[0] + OVERHEAD[1] * length + sum(parts.map(({ work }) => work)) };
}

export interface Probe {
  readonly points: number;
  readonly work: number;
  /** The real and the imaginary part at each frequency, times `scale`. */
  readonly write: (taps: Float64Array, out: Float64Array, scale?: number) => void;
  readonly magnitudes: (taps: Float64Array) => Float64Array;
}

/** Frequencies are in radians along each axis. */
export function probeOf(support: readonly Point[], frequencies: readonly Point[]): Probe {
  const { length } = support;
  const points = frequencies.length;
  const waves = new Float64Array(2 * points * length);
  frequencies.forEach((frequency, i) =>
    support.forEach((at, k) => {
      const angle = at.reduce((total, distance, axis) => total + distance * frequency[axis], 0);
      [waves[2 * i * length + k], waves[(2 * i + 1) * length + k]] = [Math.cos(angle), Math.sin(angle)];
    }),
  );
  const write: Probe['write'] = (taps, out, scale = 1) => {
    for (let i = 0; i < 2 * points; i++) out[i] = scale * dot(taps, 0, waves, i * length, length);
  };
  const parts = new Float64Array(2 * points);
  const sizes = new Float64Array(points);
  const magnitudes = (taps: Float64Array): Float64Array => {
    write(taps, parts);
    for (let i = 0; i < points; i++) sizes[i] = Math.sqrt(parts[2 * i] ** 2 + parts[2 * i + 1] ** 2);
    return sizes;
  };
  return { points, work: waves.length, write, magnitudes };
}

/** From one fraction of Nyquist to another, with `density` points for each tap and unit. */
export function gridOn([from, to]: readonly number[], support: readonly Point[], density: number): Point[] {
  const places = support.map(([place]) => place);
  const intervals = 2 + Math.ceil(density * (Math.max(...places) - Math.min(...places) + 1) * (to - from));
  return span(0, intervals).map((i) => [Math.PI * (from + ((to - from) * i) / intervals)]);
}

/** A demand of one number. */
export const single = (work: number, residual: (taps: BandTaps) => number): Demand => ({
  groups: 1,
  size: 1,
  work,
  write: (taps, out) => (out[0] = residual(taps)),
});

export const lengthOf = ({ supports }: Responder): number => sum(supports.map(({ length }) => length));
