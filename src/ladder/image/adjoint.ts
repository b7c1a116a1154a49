// How much each earlier sample counts in one later one, without rounding: the passes run backwards.
import type { Boundary } from '../design.js';
import type { Point } from '../ladder.js';
import { boundaryOf, folded } from './edges.js';
import { phaseOf, volumeOf } from './lattices.js';
import { activeTaps, PIXELS, type Octave, type Pass } from './passes.js';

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

/** The weights of a frame's samples in the one at `place`, after the passes. */
export function weightsIn(
  passes: readonly Placed[],
  boundary: Boundary,
  size: Point,
  place: number,
  witness: Witness,
): Float64Array {
  const fields = [new Float64Array(volumeOf(size))];
  const fieldAt = (field: number): Float64Array => (fields[field] ??= new Float64Array(fields[PIXELS].length));
  const point = size.map(() => 0);
  fields[PIXELS][place] = 1;
  for (let p = passes.length - 1; p >= 0; p--) {
    const { pass, stride, period, scale } = passes[p];
    const [own, taps, unit] = [fieldAt(pass.field), activeTaps(pass), pass.sign / 2 ** pass.shift];
    const locate = (index: number): number => {
      for (let axis = 0; axis < size.length; index = Math.floor(index / size[axis++]))
        point[axis] = (index % size[axis]) / stride[axis];
      return phaseOf(point, period);
    };
    for (let index = own.length - 1; index >= 0; index--) {
      if (own[index] === 0 || !pass.targets[locate(index)]) continue;
      for (const tap of taps) {
        let source = 0;
        for (let axis = size.length - 1; axis >= 0; axis--) {
          const length = Math.ceil(size[axis] / stride[axis]);
          const at = folded(boundaryOf(pass, tap, boundary), period[axis], point[axis], tap.at[axis], length);
          source = source * size[axis] + (at ?? NaN) * stride[axis];
        }
        if (source >= 0) fieldAt(tap.field)[source] += own[index] * tap.weight * unit;
      }
    }
    for (let index = 0; index < own.length; index++) if (own[index] !== 0) witness(p, locate(index), own[index]);
    if (pass.field !== PIXELS) own.fill(0);
    if (scale !== 1) fields[PIXELS] = fields[PIXELS].map((weight) => weight * scale);
  }
  return fields[PIXELS];
}
