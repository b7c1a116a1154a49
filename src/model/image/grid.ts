// Weighted sums on every `stride`th pixel of a frame. The edges are worked out here and again for the cores, so that
// each checks the other.
import { InputError } from '../../errors.js';
import type { Boundary } from '../../ladder/hardware.js';
import { phaseOf, pointsIn, volumeOf } from '../../ladder/image/lattices.js';
import type { Point, Tap } from '../../ladder/ladder.js';
import { EXACT } from '../../ladder/samples.js';

export interface PixelGrid {
  /** Of the whole frame. */
  readonly size: Point;
  readonly stride: Point;
  /** Along each axis, the distance on the grid at which the cosets repeat. */
  readonly period: Point;
}

export interface SourceTap extends Tap {
  readonly source: Float64Array;
  readonly boundary: Boundary;
}

export interface GridFilter {
  readonly taps: readonly SourceTap[];
  readonly offset: number;
  readonly shift: number;
  readonly guardBits?: number;
  /** Round nothing. */
  readonly isIdeal: boolean;
}

export function checkedExact(value: number): number {
  if (value < EXACT && value > -EXACT) return value;
  throw new InputError('a sample of this transform needs more than 52 bits; lower inputWidth, preShift or the levels');
}

/** The index that stands for one outside an axis, or NaN for zero. */
function standIn(index: number, length: number, period: number, boundary: Boundary): number {
  if (index >= 0 && index < length) return index;
  if (boundary === 'zero' || length === 1) return NaN;
  if (boundary === 'mirror') {
    while (index < 0 || index >= length) index = index < 0 ? -index : 2 * (length - 1) - index;
    return index;
  }
  while (index < 0) index += period;
  while (index >= length) index -= period;
  return index < 0 ? NaN : index;
}

const lengthsOf = ({ size, stride }: PixelGrid): number[] =>
  size.map((length, axis) => Math.ceil(length / stride[axis]));

const pitchesOf = ({ size, stride }: PixelGrid): number[] =>
  size.map((_, axis) => stride[axis] * volumeOf(size.slice(0, axis)));

/** Each line's first point, and that point's place in the frame. */
function linesOf(grid: PixelGrid): { start: Point; place: number }[] {
  const pitches = pitchesOf(grid);
  return pointsIn(lengthsOf(grid).with(0, 1)).map((start) => ({
    start,
    place: start.reduce((place, at, axis) => place + at * pitches[axis], 0),
  }));
}

export function mapGrid(grid: PixelGrid, samples: Float64Array, change: (sample: number) => number): void {
  for (const { place } of linesOf(grid)) {
    for (let at = place; at < place + grid.size[0]; at += grid.stride[0]) samples[at] = change(samples[at]);
  }
}

/** In raster order, adds the rounded sum times `sign` to `output` at each point whose phase of the period is a target. */
export function addFiltered(
  grid: PixelGrid,
  targets: readonly boolean[],
  filter: GridFilter,
  sign: number,
  output: Float64Array,
): void {
  const { stride, period } = grid;
  const { offset, shift, guardBits = 0, isIdeal } = filter;
  const lengths = lengthsOf(grid);
  const pitches = pitchesOf(grid);
  const unit = 2 ** shift;
  const guard = 2 ** guardBits;
  const half = Math.floor(guard / 2);
  const taps = filter.taps.map(({ at, weight, source, boundary }) => {
    const places = lengths.map((length, axis) =>
      Float64Array.from({ length }, (_, i) => pitches[axis] * standIn(i + at[axis], length, period[axis], boundary)),
    );
    return { weight, source, columns: places[0], places, line: 0 };
  });
  const inDoubles = (total: number): number => {
    const w = Math.floor((offset + guard * total) / unit);
    return guardBits === 0 ? w : Math.floor((w + half) / guard);
  };
  const inBigInts = (x: number): number => {
    let total = 0n;
    for (const { weight, source, columns, line } of taps)
      if (line + columns[x] >= 0) total += BigInt(weight) * BigInt(source[line + columns[x]]);
    const w = (BigInt(offset) + total * BigInt(guard)) >> BigInt(shift);
    return checkedExact(Number((w + BigInt(half)) >> BigInt(guardBits)));
  };
  for (const { start, place } of linesOf(grid)) {
    for (const tap of taps) tap.line = start.reduce((total, at, axis) => (axis ? total + tap.places[axis][at] : 0), 0);
    const phase = phaseOf(start, period);
    for (let x = 0; x < lengths[0]; x++) {
      if (!targets[phase + (x % period[0])]) continue;
      let total = 0;
      let magnitude = 1;
      for (let k = 0; k < taps.length; k++) {
        const from = taps[k].line + taps[k].columns[x];
        const product = from >= 0 ? taps[k].weight * taps[k].source[from] : 0;
        total += product;
        magnitude += Math.abs(product);
      }
      const fitsDoubles = offset + guard * magnitude < EXACT;
      const change = isIdeal ? total / unit : fitsDoubles ? inDoubles(total) : inBigInts(x);
      const at = place + x * stride[0];
      output[at] = checkedExact(output[at] + sign * change);
    }
  }
}
