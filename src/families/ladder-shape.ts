import type { Ladder, Step } from '../ladder/ladder.js';
import type { Form } from '../ladder/spec.js';
import { span } from '../math/integers.js';
import { polesOf } from '../math/recursion.js';

/** The first `count` moments of a step are fixed, which is what gives the bands their zeros. */
export interface Moments {
  readonly count: number;
  /**
   * Those of an interpolator with this gain, apart from the step's factor; or, for plain taps, those that give the
   * step's target `count` zeros, whatever came before.
   */
  readonly gain: number | 'cancel';
  /** How far each may miss; 0 if absent. */
  readonly slack?: number;
}

/** A step of a two-channel ladder without its coefficients: factor × taps / (1 + feedback). */
export interface StepShape {
  readonly target: 0 | 1;
  readonly sign: 1 | -1;
  readonly form: Form;
  readonly first: number;
  readonly length: number;
  readonly poles: number;
  /** Common to all taps, so that its adders are paid once. */
  readonly factor: number;
  readonly moments: Moments;
  readonly maxShift?: number;
}

/** All that a family decides, and all that the search knows of it. */
export interface LadderShape {
  readonly family: string;
  readonly steps: readonly StepShape[];
}

/** For each step, as real numbers: its free taps, and then its feedback, both oldest first. */
export type Coefficients = readonly (readonly number[])[];

/** A pole nearer to the unit circle would ring for long, and widen every word. */
const LARGEST_POLE = 0.98;

/** With these signs every step's gain is positive in the usual ladders. */
export const signFor = (target: number): 1 | -1 => (target === 0 ? 1 : -1);

export const freeTapCount = ({ form, length }: StepShape): number =>
  form === 'allpass' ? 0 : form === 'symmetric' ? length / 2 : length;

export const freeCount = (shape: StepShape): number => freeTapCount(shape) + shape.poles;

export const hasPoles = ({ steps }: LadderShape): boolean => steps.some(({ poles }) => poles > 0);

/** a1, a2, ... */
export const feedbackIn = (shape: StepShape, free: readonly number[]): number[] =>
  free.slice(freeTapCount(shape)).reverse();

/** Without the factor. */
export function allTaps(shape: StepShape, free: readonly number[]): number[] {
  if (shape.form === 'allpass') return [1, ...feedbackIn(shape, free)];
  return shape.form === 'symmetric' ? [...free, ...free.toReversed()] : free.slice(0, shape.length);
}

export const isDamped = (shape: StepShape, free: readonly number[], largest = LARGEST_POLE): boolean =>
  shape.poles === 0 || polesOf([1, ...feedbackIn(shape, free)]).every(({ radius }) => radius < largest);

/** Where a weight stands in a step's numerator and denominator, in input samples from the target's own. */
export interface Places {
  readonly above: readonly number[];
  readonly below: readonly number[];
}

/** Those of each free coefficient, and those of the weight 1 that is not free. */
export function coefficientPlaces(shape: StepShape): { free: Places[]; fixed: Places } {
  const tap = (k: number): number => 2 * (shape.first + k) + 1 - 2 * shape.target;
  const lagged = (lag: number): Places => ({ above: shape.form === 'allpass' ? [tap(lag)] : [], below: [-2 * lag] });
  const taps = span(0, freeTapCount(shape) - 1).map((k) => ({
    above: shape.form === 'symmetric' ? [tap(k), tap(shape.length - 1 - k)] : [tap(k)],
    below: [],
  }));
  return { free: [...taps, ...span(1, shape.poles).reverse().map(lagged)], fixed: lagged(0) };
}

/** The last step that writes a band: later steps do not change it. */
export const lastStepOf = ({ steps }: LadderShape, band: number): number =>
  steps.findLastIndex((step) => step.target === band);

/** The fewest fraction bits that hold these numbers. */
export function shiftOf(values: readonly number[]): number {
  let shift = 0;
  while (!values.every((value) => Number.isInteger(value * 2 ** shift))) shift++;
  return shift;
}

const LONGEST_SHIFT = 48;

/** The step with these coefficients, rounding half up, with no zero at either end. Real ones are cut to 48 bits. */
export function stepWithCoefficients(shape: StepShape, free: readonly number[]): Step {
  const real = [allTaps(shape, free).map((tap) => tap * shape.factor), feedbackIn(shape, free)];
  const shift = Math.min(LONGEST_SHIFT, shiftOf(real.flat()));
  const [taps, feedback] = real.map((values) => {
    const whole = values.map((value) => Math.round(value * 2 ** shift) + 0);
    return whole.slice(0, whole.findLastIndex((value) => value !== 0) + 1);
  });
  const start = taps.findIndex((tap) => tap !== 0);
  const read = start < 0 ? { first: shape.first, taps: [0] } : { first: shape.first + start, taps: taps.slice(start) };
  const step = { target: shape.target, sign: shape.sign, reads: [{ source: 1 - shape.target, ...read }], shift };
  return { ...step, offset: Math.floor(2 ** shift / 2), ...(feedback.length > 0 && { feedback }) };
}

/** Real coefficients as a ladder, so that the one response code measures them. */
export const realLadder = ({ steps }: LadderShape, coefficients: Coefficients): Ladder => ({
  channels: 2,
  preShift: 0,
  steps: steps.map((shape, i) => stepWithCoefficients(shape, coefficients[i])),
});
