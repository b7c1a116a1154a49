// First guesses for a step's coefficients, in least squares.
import { cholesky, solveFactored } from '../math/dense.js';
import { span } from '../math/integers.js';
import { constant } from '../math/spectrum.js';
import { Kernel } from './kernel.js';
import { momentEquations } from './moments.js';
import { freeCount, freeTapCount, isDamped, type StepShape } from './ladder-shape.js';

/** A step of another shape, with its coefficients. */
export interface StartingStep {
  readonly shape: StepShape;
  readonly free: readonly number[];
}

/** The weights of squared errors, beside 1 for those over the passband. */
const BETWEEN_BANDS = 1e-4;
const DAMPING = 1e-7;
const FIRM = 1e4;
/** An interpolator's taps alternate in sign as they die away, which poles on the negative axis can take over. */
const USUAL_FEEDBACK = [[], [0.7], [0.24, 1.1], [0.06, 0.59, 1.45]];

/**
 * Coefficients whose response up to `edge` is near that of a model, or of an interpolator with a given gain. The poles of
 * a general recursive step are held where they are likely to be, since least squares may make them unstable.
 */
export function firstGuess(shape: StepShape, model: StartingStep | number, edge: number): number[] {
  const size = freeCount(shape);
  const points = 4 * shape.length + 8;
  const frequencies = span(0, points - 1).map((i) => (i + 0.5) / (2 * points));
  const wanted =
    typeof model === 'number'
      ? constant(points, model)
      : new Kernel(model.shape, frequencies).respond(model.free).value;
  const normal = new Float64Array(size * size);
  const right = new Float64Array(size);
  const demand = (row: ArrayLike<number>, value: number, weight: number): void => {
    for (let i = 0; i < size; i++) {
      right[i] += weight * row[i] * value;
      for (let j = 0; j <= i; j++) normal[i * size + j] += weight * row[i] * row[j];
    }
  };

  const { fixed, free } = new Kernel(shape, frequencies).errorRows(wanted);
  frequencies.forEach((frequency, i) => {
    const weight = (frequency <= edge + 0.5 / points ? 1 : BETWEEN_BANDS) / (points * shape.factor ** 2);
    for (const part of ['re', 'im'] as const) demand(free[part].subarray(i * size), -fixed[part][i], weight);
  });
  if (shape.moments.gain !== 'cancel') {
    for (const { row, value } of momentEquations(shape)) demand(row, value, 1 / Math.max(1, Math.hypot(...row)) ** 2);
  }
  const isAlike = typeof model !== 'number' && model.shape.poles === shape.poles;
  const feedback = isAlike ? model.free.slice(freeTapCount(model.shape)) : USUAL_FEEDBACK[shape.poles];
  for (let k = 0; k < size; k++) {
    const isHeld = shape.form === 'iir' && k >= shape.length;
    normal[k * size + k] += isHeld ? FIRM : DAMPING;
    if (isHeld) right[k] += FIRM * feedback[k - shape.length];
  }

  let guess = [...solveFactored(cholesky(normal, size), size, right)];
  while (shape.form === 'allpass' && !isDamped(shape, guess, 0.95)) guess = guess.map((a, k) => a * 0.9 ** (size - k));
  return guess;
}
