import type { Ladder, Step } from '../ladder/ladder.js';

/** The first `count` moments of a step's taps are fixed, which is what gives the bands their zeros. */
export interface Moments {
  readonly count: number;
  /** Those of an interpolator with this gain; or those that give the step's target `count` zeros, whatever came before. */
  readonly gain: number | 'cancel';
}

/** A step of a two-channel ladder without its tap values. */
export interface StepShape {
  readonly target: 0 | 1;
  readonly sign: 1 | -1;
  readonly first: number;
  readonly length: number;
  /** A symmetric step has an even length, and only its older half is free. */
  readonly symmetric: boolean;
  readonly moments: Moments;
  readonly maxShift?: number;
}

/** All that a family decides, and all that the search knows of it. */
export interface Skeleton {
  readonly family: string;
  readonly steps: readonly StepShape[];
}

/** For each step, its free taps as real numbers. */
export type Coefficients = readonly (readonly number[])[];

export const freeCount = ({ length, symmetric }: StepShape): number => (symmetric ? length / 2 : length);

export const allTaps = ({ symmetric }: StepShape, free: readonly number[]): number[] =>
  symmetric ? [...free, ...free.toReversed()] : [...free];

/** For each free tap, the input samples that it weighs, counted from the target's own. */
export function offsetsOf(shape: StepShape): number[][] {
  const offset = (k: number): number => 2 * (shape.first + k) + 1 - 2 * shape.target;
  return Array.from({ length: freeCount(shape) }, (_, k) =>
    shape.symmetric ? [offset(k), offset(shape.length - 1 - k)] : [offset(k)],
  );
}

/** The last step that writes a band: later steps do not change it. */
export const lastStepOf = ({ steps }: Skeleton, band: number): number =>
  steps.findLastIndex((step) => step.target === band);

/** The step with these integer taps over 2^shift, rounding half up, with no zero tap at either end. */
export function stepOf(shape: StepShape, free: readonly number[], shift: number): Step {
  const taps = allTaps(shape, free).map((tap) => tap + 0);
  const start = Math.max(
    0,
    taps.findIndex((tap) => tap !== 0),
  );
  const end = Math.max(1, taps.findLastIndex((tap) => tap !== 0) + 1);
  const read = { source: 1 - shape.target, first: shape.first + start, taps: taps.slice(start, end) };
  return { target: shape.target, sign: shape.sign, reads: [read], shift, offset: Math.floor(2 ** shift / 2) };
}

/** Real coefficients as a ladder, exact to the last bits of a double, so that the one response code measures them. */
export function realLadder({ steps }: Skeleton, coefficients: Coefficients): Ladder {
  const shift = 44;
  const scaled = (free: readonly number[]): number[] => free.map((tap) => Math.round(tap * 2 ** shift));
  return { channels: 2, preShift: 0, steps: steps.map((shape, i) => stepOf(shape, scaled(coefficients[i]), shift)) };
}
