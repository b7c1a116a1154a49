// How much each earlier sample counts in one later one, without rounding: the passes run backwards.
import type { Boundary } from '../hardware.js';
import type { Point } from '../ladder.js';
import { pitchesOf } from './bands.js';
import { extendedIndex } from './edges.js';
import { phaseOf, volumeOf } from './lattices.js';
import { activeTaps, isFeedback, PIXELS, type Octave, type Pass } from './passes.js';

/** A pass with its grid. Before it, all samples are multiplied by `scale`. */
export interface Placed {
  readonly pass: Pass;
  readonly stride: Point;
  readonly period: Point;
  readonly scale: number;
}

export const placedAnalysis = (octaves: readonly Octave[]): Placed[] =>
  octaves.flatMap(({ analysis, stride, period, preShift }) =>
    analysis.flat().map((pass, i) => ({ pass, stride, period, scale: i === 0 ? 2 ** preShift : 1 })),
  );

/** How far along each axis the passes can carry a sample, if none has feedback. */
export const reachOf = (passes: readonly Placed[], axis: number): number =>
  passes.reduce((total, { pass, stride, period }) => {
    const furthest = Math.max(0, ...activeTaps(pass).map(({ at }) => Math.abs(at[axis])));
    return total + stride[axis] * (furthest > 0 ? Math.max(furthest, period[axis] - 1) : 0);
  }, 0);

/** Told of each weight on a pass's grid: of the pixels before it, or of the field that it fills. */
export type Witness = (pass: number, phase: number, weight: number) => void;

/** For each axis, by index from `margin` before the frame: the distance in the frame to the sample that is read, or NaN. */
function placesAlong({ stride, period }: Placed, size: Point, boundary: Boundary, margin: number): Float64Array[] {
  return pitchesOf(size, stride).map((pitch, axis) => {
    const length = Math.ceil(size[axis] / stride[axis]);
    const places = new Float64Array(length + 2 * margin);
    for (let i = 0; i < places.length; i++)
      places[i] = pitch * (extendedIndex(boundary, period[axis], 0, i - margin, length) ?? NaN);
    return places;
  });
}

/** Hands the weight of each of a pass's targets on to the samples under its taps, the latest target first. */
function spread(
  placed: Placed,
  boundary: Boundary,
  size: Point,
  fields: Float64Array[],
  witness: (phase: number, weight: number) => void,
): void {
  const { pass, stride, period } = placed;
  const own = fields[pass.field];
  const unit = pass.sign / 2 ** pass.shift;
  const point = size.map(() => 0);
  const axes = size.length;
  let margin = 0;
  for (const { at } of pass.taps) for (const distance of at) margin = Math.max(margin, Math.abs(distance));
  const usual = placesAlong(placed, size, boundary, margin);
  const past = pass.field === PIXELS ? usual : placesAlong(placed, size, 'zero', margin);
  const locate = (index: number): number => {
    for (let axis = 0; axis < axes; index = Math.floor(index / size[axis++]))
      point[axis] = (index % size[axis]) / stride[axis];
    return phaseOf(point, period);
  };
  for (let index = own.length - 1; index >= 0; index--) {
    if (own[index] === 0 || !pass.targets[locate(index)]) continue;
    for (const tap of pass.taps) {
      const places = isFeedback(pass, tap) ? past : usual;
      let source = 0;
      for (let axis = 0; axis < axes; axis++) source += places[axis][margin + point[axis] + tap.at[axis]];
      if (source >= 0) fields[tap.field][source] += own[index] * tap.weight * unit;
    }
  }
  for (let index = 0; index < own.length; index++) if (own[index] !== 0) witness(locate(index), own[index]);
}

/** The weights of a frame's samples in the one at `place`, after the passes. */
export function weightsIn(
  passes: readonly Placed[],
  boundary: Boundary,
  size: Point,
  place: number,
  witness: Witness,
): Float64Array {
  const count = 1 + Math.max(...passes.map(({ pass }) => pass.field));
  const fields: Float64Array[] = Array.from({ length: count }, () => new Float64Array(volumeOf(size)));
  fields[PIXELS][place] = 1;
  for (let p = passes.length - 1; p >= 0; p--) {
    const { pass, scale } = passes[p];
    spread(passes[p], boundary, size, fields, (phase, weight) => witness(p, phase, weight));
    if (pass.field !== PIXELS) fields[pass.field].fill(0);
    if (scale !== 1) fields[PIXELS] = fields[PIXELS].map((weight) => weight * scale);
  }
  return fields[PIXELS];
}
