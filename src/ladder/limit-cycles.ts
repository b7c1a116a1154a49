import { absolute } from '../math/integers.js';
import { analysisOf, through, type Ladder, type Step } from './ladder.js';
import { limitCycleBound, loopResponse } from './stability.js';

/** The most that a step adds in the long run, once its sources stay within these amplitudes. */
function restingChange(step: Step, amplitudes: readonly number[]): number {
  const drive = step.reads.reduce(
    (total, { source, taps }) => taps.reduce((sum, tap) => sum + Math.abs(tap) * amplitudes[source], total),
    0,
  );
  const response = loopResponse(step);
  if (drive === 0 || !response) return limitCycleBound(step);
  const gain = response.head.reduce((total, weight) => total + absolute(weight), response.tail);
  // The two parts are rounded together, which can add one.
  return limitCycleBound(step) + Math.ceil((drive * Number(gain)) / 2 ** (response.fractionBits + step.shift)) + 1;
}

/** For each band, the amplitude that it can keep for ever after the input has fallen silent. */
export const limitCycleBounds = (ladder: Ladder): number[] =>
  through(
    analysisOf(ladder),
    Array<number>(ladder.channels).fill(0),
    () => 0,
    (amplitudes, step) => amplitudes[step.target] + restingChange(step, amplitudes),
  );
