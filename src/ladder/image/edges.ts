// What a tap reads near the edges of a frame, one axis at a time.
import { span } from '../../math/integers.js';
import { fold } from '../extension.js';
import type { Boundary } from '../hardware.js';
import type { Point } from '../ladder.js';
import { pointsIn } from './lattices.js';
import { isFeedback, type FieldTap, type Pass } from './passes.js';

/** The index that stands for `at + distance` on an axis of `length` samples; undefined for zero. */
export function extendedIndex(
  boundary: Boundary,
  period: number,
  at: number,
  distance: number,
  length: number,
): number | undefined {
  // An axis of one sample has no neighbours to stand in.
  return length === 1 && at + distance !== 0
    ? undefined
    : fold(boundary, at + distance, length, boundary === 'mirror' ? 1 : period);
}

const boundaryOf = (pass: Pass, tap: FieldTap, boundary: Boundary): Boundary =>
  isFeedback(pass, tap) ? 'zero' : boundary;

/** With so many samples before the target and after it, the tap reads at this distance, or else zero. */
export interface EdgeCase {
  readonly before: number;
  readonly after: number;
  readonly distance?: number;
}

/** All that can happen to a tap along one axis, at the pass's own targets. The greatest count stands for any beyond. */
export function edgeCases(pass: Pass, tap: FieldTap, axis: number, period: Point, boundary: Boundary): EdgeCase[] {
  const nominal = tap.at[axis];
  const rule = boundaryOf(pass, tap, boundary);
  if (nominal === 0) return [{ before: 0, after: 0, distance: 0 }];
  const horizon = Math.max(Math.abs(nominal), period[axis] - 1);
  const phases = new Set(pointsIn(period).flatMap((point, phase) => (pass.targets[phase] ? [point[axis]] : [])));
  return span(0, horizon)
    .filter((before) => before === horizon || phases.has(before % period[axis]))
    .flatMap((before) =>
      span(0, horizon).map((after) => {
        const index = extendedIndex(rule, period[axis], before, nominal, before + 1 + after);
        return { before, after, distance: index === undefined ? undefined : index - before };
      }),
    );
}

/** The distances at which it ever reads. */
export const distancesIn = (cases: readonly EdgeCase[]): number[] => [
  ...new Set(cases.flatMap(({ distance }) => distance ?? [])),
];

/** How far ahead it must be known where the frame ends. */
export const sightIn = (cases: readonly EdgeCase[]): number =>
  Math.max(0, ...cases.map(({ after, distance }, i) => (after > 0 && distance !== cases[i - 1].distance ? after : 0)));
