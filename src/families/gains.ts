// With interpolators for steps, zeros ask only that the steps' gains cancel at DC and at Nyquist.
import { quickAdderCount } from '../adders/block/index.js';
import type { Demands } from '../ladder/demands.js';
import { oddPart } from '../math/integers.js';
import type { StepTopology } from './family.js';
import { signFor } from './ladder-shape.js';

/** A gain as the sum of a step's taps times a factor that they have in common. */
export interface SplitGain {
  readonly sum: number;
  readonly factor: number;
  /** About what it adds to the step's adders. */
  readonly cost: number;
}

/** Whether the zeros decide this step's gain: it is the last to write a band that has some. */
export const isBound = (steps: readonly StepTopology[], step: number, { zeros }: Demands): boolean =>
  step >= steps.length - 2 && (zeros?.[steps[step].target] ?? 0) > 0;

/**
 * The gains, with those that the zeros decide replaced by what `round` makes of their exact values. It is told how far
 * the gain may be off for each unit of the band's own gain that may leak.
 */
export function withZeros(
  steps: readonly StepTopology[],
  gains: readonly number[],
  demands: Demands,
  round: (gain: number, leeway: number, step: number) => number,
): number[] {
  // The two channels at Nyquist, where the low band's zeros are, and at DC.
  const levels = [
    [1, 1],
    [1, 1],
  ];
  return steps.map(({ target }, step) => {
    const slopes = levels.map((level, band) => (band === 0 ? -1 : 1) * signFor(target) * level[1 - target]);
    const exact = -levels[target][target] / slopes[target];
    const leeway = Math.abs((levels[1 - target][target] + exact * slopes[1 - target]) / slopes[target]);
    const gain = isBound(steps, step, demands) ? round(exact, leeway, step) : gains[step];
    levels.forEach((level, band) => (level[target] += gain * slopes[band]));
    return gain;
  });
}

const LONGEST_SUM = 2 ** 8;
const LONGEST_FACTOR = 27;
/** Longer factors than the shortest that will do are tried too, since one may need fewer adders. */
const SPARE_BITS = 3;

/** The cheapest way to come within `allowed` of a gain, if each bit of the taps' sum costs `perBit` adders. */
export function splitGain(gain: number, allowed: number, perBit: number): SplitGain {
  let best: SplitGain = { sum: gain, factor: 1, cost: gain === 0 ? 0 : Infinity };
  const constant = new Int32Array(1);
  for (let odd = 1; odd < LONGEST_SUM && perBit * Math.log2(odd) < best.cost; odd += 2) {
    const sum = Math.sign(gain) * odd * 2 ** Math.floor(Math.log2(Math.abs(gain) / odd));
    for (let bits = 0, spare = SPARE_BITS; bits <= LONGEST_FACTOR && spare > 0; bits++) {
      const [least, most] = [-allowed, allowed].map((error) => ((Math.abs(gain) + error) / Math.abs(sum)) * 2 ** bits);
      for (let whole = Math.max(1, Math.ceil(least)); whole <= most; whole++) {
        constant[0] = oddPart(whole);
        const cost = quickAdderCount(constant, Number(constant[0] > 1)) + perBit * Math.log2(odd);
        if (cost < best.cost) best = { sum, factor: whole / 2 ** bits, cost };
      }
      if (Math.ceil(least) <= most) spare--;
    }
  }
  return best;
}
