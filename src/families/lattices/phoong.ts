// Phoong, Kim, Vaidyanathan and Ansari's mapping: a step is one kernel along each of the two diagonals.
import { Matrix, solve } from 'ml-matrix';
import type { Point, Prefilter, Step, Tap } from '../../ladder/ladder.js';
import { span, sum, trailingZeros } from '../../math/integers.js';
import { maskStep } from './masks.js';

/** It interpolates half a sample ahead. Its weights are over 2^shift: half of a symmetric filter's, or a1, a2, ... */
export interface HalfSampleInterpolator {
  readonly form: 'fir' | 'allpass';
  readonly weights: readonly number[];
  readonly shift: number;
}

/** Fraction bits between the two diagonals. */
const GUARD_BITS = 2;
const DIAGONALS = [
  [1, 1],
  [-1, 1],
];
/** The two half samples along the diagonals come to one row. */
const ROW_BACK = [0, -1];

/** Against an ideal half sample's advance, and so 1 where the kernel is perfect. */
export function kernelResponse(
  { form, weights, shift }: HalfSampleInterpolator,
  frequency: number,
): [re: number, im: number] {
  const total = (wave: (k: number) => number): number => sum(weights.map((weight, k) => weight * wave(k))) / 2 ** shift;
  if (form === 'fir') return [2 * total((k) => Math.cos((k + 0.5) * frequency)), 0];
  const angle = Math.atan2(
    total((k) => Math.sin((k + 1) * frequency)),
    1 + total((k) => Math.cos((k + 1) * frequency)),
  );
  return [Math.cos(2 * angle - frequency / 2), Math.sin(2 * angle - frequency / 2)];
}

const POINTS_A_WEIGHT = 12;
const ROUNDS = 40;

/** Nearly minimax up to `edge`, by Lawson's reweighted least squares. `exactDc` holds the FIR kernel at 1 there. */
export function realKernel(
  form: HalfSampleInterpolator['form'],
  length: number,
  edge: number,
  exactDc: boolean,
): HalfSampleInterpolator {
  const grid = span(0, POINTS_A_WEIGHT * length).map((i) => (edge * i) / (POINTS_A_WEIGHT * length));
  // An allpass is right where its denominator's angle is a quarter of the frequency, which is linear in its weights.
  const rows = grid.map((u) =>
    span(0, length - 1).map((k) => (form === 'fir' ? 2 * Math.cos((k + 0.5) * u) : Math.sin((k + 0.75) * u))),
  );
  const goals = grid.map((u) => (form === 'fir' ? 1 : Math.sin(u / 4)));
  let emphasis = grid.map(() => 1);
  let kernel = { form, weights: [0], shift: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const roots = emphasis.map((weight, i) => (i === 0 && exactDc ? 1e4 : Math.sqrt(weight)));
    const weighted = new Matrix(rows.map((row, i) => row.map((entry) => entry * roots[i])));
    kernel = {
      ...kernel,
      weights: solve(weighted, Matrix.columnVector(goals.map((goal, i) => goal * roots[i])), true).to1DArray(),
    };
    const errors = grid
      .map((u) => kernelResponse(kernel, u))
      .map(([re, im], i) => emphasis[i] * Math.hypot(re - 1, im));
    const largest = Math.max(...errors, 1e-300);
    emphasis = errors.map((error) => Math.max(1e-9, error / largest));
  }
  return kernel;
}

/** A prediction with the first kernel, and half an update with the second. */
export const phoongSteps = (kernels: readonly HalfSampleInterpolator[]): Step[] =>
  kernels.map(({ form, ...given }, i) => {
    const spare = Math.min(given.shift, ...given.weights.filter(Boolean).map(trailingZeros));
    const shift = given.shift - spare;
    const weights = given.weights.map((weight) => weight / 2 ** spare);
    const kernel = form === 'fir' ? [...weights.toReversed(), ...weights] : [2 ** shift, ...weights];
    const along = (diagonal: Point, from: Point, gain = 1): Tap[] =>
      kernel.flatMap((weight, k) => {
        const steps = form === 'fir' ? k + 1 - weights.length : k;
        return weight === 0
          ? []
          : [{ weight: gain * weight, at: from.map((start, axis) => start + steps * diagonal[axis] + 0) }];
      });
    const filter = (diagonal: Point, gain: number): Prefilter => ({
      taps: along(diagonal, [0, 0], gain),
      shift,
      offset: Math.floor(2 ** shift / 2),
      ...(form === 'allpass' && { feedback: weights, along: diagonal }),
    });
    const first = filter(DIAGONALS[0], 2 ** GUARD_BITS);
    const last = GUARD_BITS + i;
    const [target, sign] = i === 0 ? ([1, -1] as const) : ([0, 1] as const);
    return form === 'fir'
      ? maskStep(target, sign, { taps: along(DIAGONALS[1], ROW_BACK), shift: shift + last }, [first])
      : maskStep(target, sign, { taps: [{ weight: 1, at: ROW_BACK }], shift: last }, [first, filter(DIAGONALS[1], 1)]);
  });
