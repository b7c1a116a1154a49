// What each step's target can reach in a frame, over every position and every length.
import { fold } from '../../ladder/extension.js';
import type { Boundary } from '../../ladder/hardware.js';
import { isIdle, isRecursive, loaded, programOf, type Ladder, type Role, type Step } from '../../ladder/ladder.js';
import { modulo, sum } from '../../math/integers.js';
import type { Interval } from '../../math/interval.js';

export interface EdgeBound {
  readonly range: Interval;
  /** A frame, as the sign of each sample, that drives the target furthest. */
  readonly worst: readonly number[];
}

/** Multiplications to spend on one ladder. The steps past them keep the wider bounds that hold for any source. */
const MAX_WORK = 3e8;

/** The distance in samples from a step's target to each of its non-zero taps, and the tap's weight. */
const tapsOf = ({ target, sign, shift, reads }: Step, channels: number): [number, number][] =>
  reads.flatMap(({ source, first, taps }) =>
    taps.flatMap((tap, k): [number, number][] =>
      tap === 0 ? [] : [[channels * (first + k) + source - target, (sign * tap) / 2 ** shift]],
    ),
  );

/**
 * Frames longer than this bring nothing new. Folding moves a tap away from its target only where it clamps to the beat
 * before, and from there the frame's end is a beat further off.
 */
function longestFrame(steps: readonly Step[], channels: number): number {
  const radii = Array<number>(channels).fill(0);
  for (const step of steps) {
    for (const [distance] of tapsOf(step, channels))
      radii[step.target] = Math.max(
        radii[step.target],
        radii[modulo(step.target + distance, channels)] + Math.abs(distance),
      );
  }
  return 2 * Math.max(...radii) + 5 * channels - 7;
}

const workFor = (steps: readonly Step[], channels: number): number =>
  (longestFrame(steps, channels) ** 3 / (3 * channels)) *
  (1 + steps.length) *
  sum(steps.map((step) => tapsOf(step, channels).length + 2));

/** The middle of what a step's roundings add to its target, and how far they can be from it. */
function roundingOf({ sign, shift, offset, guardBits = 0 }: Step): [number, number] {
  const unit = 2 ** shift;
  const guard = 2 ** guardBits;
  const most = (offset / unit + Math.floor(guard / 2)) / guard;
  const spread = (1 - 1 / unit + guard - 1) / guard;
  return [sign * (most - spread / 2), spread / 2];
}

/** For each step, a bound on the error of doubles: the size that nothing cancels, times the operations in a row. */
function marginsOf(steps: readonly Step[], inputs: readonly Interval[]): number[] {
  const sizes = inputs.map(({ min, max }) => Number(max - min));
  const taps = steps.map((step) => tapsOf(step, inputs.length));
  const operations =
    sum(taps.map(({ length }) => length + 4)) + longestFrame(steps, inputs.length) * (1 + steps.length) + 8;
  return steps.map((step, s) => {
    sizes[step.target] += 2 + sum(taps[s].map(([, weight]) => Math.abs(weight))) * Math.max(...sizes);
    return sizes[step.target] * operations * 2 ** -51;
  });
}

/**
 * Bounds for the leading FIR steps of a ladder, whose channels start within `inputs`. Each sample is followed
 * as a middle value and a weight on each input and each rounding, so taps that fold onto one sample add up or cancel.
 */
export function edgeBounds(all: readonly Step[], boundary: Boundary, inputs: readonly Interval[]): EdgeBound[] {
  const channels = inputs.length;
  const beyond = all.findIndex((step, i) => isRecursive(step) || workFor(all.slice(0, i + 1), channels) > MAX_WORK);
  const steps = beyond < 0 ? all : all.slice(0, beyond);
  const found = steps.map(() => ({ min: 0, max: 0, radius: -1, worst: [0] }));
  for (let length = 1; length <= longestFrame(steps, channels); length++) {
    const middle = length * (1 + steps.length);
    const rows = Array.from({ length }, (_, i) => {
      const row = new Float64Array(middle + 1);
      const { min, max } = inputs[i % channels];
      [row[i], row[middle]] = [Number(max - min) / 2, Number(max + min) / 2];
      return row;
    });
    steps.forEach((step, s) => {
      const taps = tapsOf(step, channels);
      const [bias, spread] = roundingOf(step);
      const used = length * (2 + s);
      const bound = found[s];
      for (let at = step.target; at < length; at += channels) {
        const row = rows[at];
        for (const [distance, weight] of taps) {
          const source = rows[fold(boundary, at + distance, length, channels) ?? -1] as Float64Array | undefined;
          if (!source) continue;
          for (let k = 0; k < used; k++) row[k] += weight * source[k];
          row[middle] += weight * source[middle];
        }
        row[used - length + at] = spread;
        row[middle] += bias;
        let radius = 0;
        for (let k = 0; k < used; k++) radius += Math.abs(row[k]);
        bound.min = Math.min(bound.min, row[middle] - radius);
        bound.max = Math.max(bound.max, row[middle] + radius);
        if (radius > bound.radius)
          Object.assign(bound, { radius, worst: Array.from(row.subarray(0, length), Math.sign) });
      }
    });
  }
  const margins = marginsOf(steps, inputs);
  const overflowed = found.findIndex(({ min, max }, s) => !Number.isFinite(max - min + margins[s]));
  return found.slice(0, overflowed < 0 ? undefined : overflowed).map(({ min, max, worst }, s) => ({
    range: { min: BigInt(Math.ceil(min - margins[s])), max: BigInt(Math.floor(max + margins[s])) },
    worst,
  }));
}

/** For each step that has such a bound, the signs on a core's input lanes, beat after beat, that drive it furthest. */
export function worstFrames(ladder: Ladder, role: Role, boundary: Boundary, lanes: readonly Interval[]): number[][] {
  if (ladder.composition) return [];
  const program = programOf(ladder, role);
  const { channels } = ladder;
  const steps = program.steps.filter((step) => !isIdle(step));
  const isInOrder = program.inlets.every((channel, lane) => channel === lane);
  return edgeBounds(
    steps,
    boundary,
    loaded(program, lanes, () => lanes[0]),
  )
    .filter(({ worst }) => isInOrder || worst.length % channels === 0)
    .map(({ worst }) => worst.map((_, i) => worst[i - (i % channels) + program.inlets[i % channels]]));
}
