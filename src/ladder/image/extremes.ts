// The frames that drive a sample furthest.
import { signedInterval } from '../../math/interval.js';
import type { Boundary } from '../hardware.js';
import type { Point } from '../ladder.js';
import { reachOf, weightsIn, type Placed, type Witness } from './adjoint.js';
import type { Frame } from './frame.js';
import { phaseOf } from './lattices.js';

/** How many times its order a loop is followed for. */
const LOOP_REACH = 3;

/** A sample's weights on the pixels of a frame around it. */
export interface Footprint extends Frame {
  readonly centre: Point;
}

/** Of a sample of this phase after the last pass, as far from the edges as the largest frame allows. */
export function footprintOf(
  passes: readonly Placed[],
  phase: Point,
  { boundary, largest }: { readonly boundary: Boundary; readonly largest: Point },
  witness: Witness = () => undefined,
): Footprint {
  const { stride, period } = passes[passes.length - 1];
  const loops = passes.filter(({ pass }) => pass.feedback?.length);
  const reaches = phase.map((_, axis) => reachOf(passes, axis) + LOOP_REACH * reachOf(loops, axis));
  const centre = phase.map((own, axis) => {
    const cycle = stride[axis] * period[axis];
    const room = Math.min(reaches[axis], largest[axis] / 2 - stride[axis] * period[axis]);
    return own * stride[axis] + cycle * Math.max(0, Math.ceil(room / cycle));
  });
  const size = centre.map((at, axis) => Math.max(at + 1, Math.min(largest[axis], at + 1 + reaches[axis])));
  return { size, centre, samples: weightsIn(passes, boundary, size, phaseOf(centre, size), witness) };
}

/** The frames that drive it furthest up and furthest down. */
export function extremeFrames({ size, samples }: Frame, inputWidth: number): Frame[] {
  const { min, max } = signedInterval(inputWidth);
  return [1, -1].map((way) => ({ size, samples: samples.map((weight) => Number(way * weight > 0 ? max : min)) }));
}
