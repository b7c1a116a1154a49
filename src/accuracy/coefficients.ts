// What quantising a level's coefficients cost, against the real-valued ladder or the wavelet that it stands for.
import { codingGainDb } from '../ladder/coding-gain.js';
import { figuresOf } from '../ladder/figures.js';
import type { Figures } from '../ladder/findings.js';
import type { Ladder } from '../ladder/ladder.js';
import type { Level } from '../ladder/level.js';
import { lossOf } from '../ladder/loss.js';

export interface CoefficientCost {
  readonly real: Figures;
  readonly quantised: Figures;
}

const REAL_BITS = 48;

function realLadderOf({ ladder, search }: Level): Ladder | undefined {
  const whole = (values: readonly number[] = []): number[] => values.map((value) => Math.round(value * 2 ** REAL_BITS));
  const steps = search?.steps.map(({ real: { first, taps, feedback } }, i) => {
    const { target, sign, reads } = ladder.steps[i];
    const read = { source: reads[0].source, first, taps: whole(taps) };
    return { target, sign, shift: REAL_BITS, offset: 0, reads: [read], feedback: whole(feedback) };
  });
  return steps && !search?.circuit ? { ...ladder, steps } : undefined;
}

/** Undefined for a ladder written by hand, which has no real-valued design. */
export function coefficientCost(level: Level): CoefficientCost | undefined {
  const { ladder, wavelet, search } = level;
  if (wavelet) {
    const { responseErrorDb, zeros, codingGainDb: gain } = lossOf(ladder, wavelet);
    return {
      real: { zeros: wavelet.zeros, codingGainDb: codingGainDb(wavelet.ideal) },
      quantised: { responseErrorDb, zeros, codingGainDb: gain },
    };
  }
  const realLadder = realLadderOf(level);
  const real = realLadder ? figuresOf({ ...level, ladder: realLadder }, true) : search?.circuit?.real;
  const quantised = real && figuresOf(level);
  return real && quantised && { real, quantised };
}
