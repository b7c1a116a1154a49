// What quantising a level's coefficients cost, against the real-valued ladder or the wavelet that it stands for.
import { codingGainDb } from '../ladder/coding-gain.js';
import { responseTo } from '../ladder/demands.js';
import type { Level } from '../ladder/design.js';
import { analysisFilters } from '../ladder/impulses.js';
import { isRecursive, type Ladder } from '../ladder/ladder.js';
import { lossOf } from '../ladder/loss.js';
import { bothBands } from '../ladder/pair.js';
import type { Pair } from '../ladder/response.js';

export interface Figures {
  readonly stopbandDb?: Pair;
  readonly passbandRippleDb?: Pair;
  /** How far below each band's gain its difference from the wavelet's response stays. */
  readonly responseErrorDb?: Pair;
  readonly zeros: Pair;
  readonly codingGainDb: number;
}

export interface CoefficientCost {
  readonly real: Figures;
  readonly quantised: Figures;
}

const REAL_BITS = 48;
/** Real coefficients are stored to some 14 digits, so their zeros are counted to this depth. */
const REAL_ZEROS_DB = 100;

function realLadderOf({ ladder, search }: Level): Ladder | undefined {
  const whole = (values: readonly number[] = []): number[] => values.map((value) => Math.round(value * 2 ** REAL_BITS));
  const steps = search?.steps.map(({ real: { first, taps, feedback } }, i) => {
    const { target, sign, reads } = ladder.steps[i];
    const read = { source: reads[0].source, first, taps: whole(taps) };
    return { target, sign, shift: REAL_BITS, offset: 0, reads: [read], feedback: whole(feedback) };
  });
  return steps && { ...ladder, steps };
}

/** Undefined for a ladder written by hand, which has no real-valued design. */
export function coefficientCost(level: Level): CoefficientCost | undefined {
  const { ladder, response: demands, wavelet } = level;
  if (wavelet && !ladder.steps.some(isRecursive)) {
    const { responseErrorDb, zeros, codingGainDb: gain } = lossOf(ladder, wavelet);
    return {
      real: { zeros: wavelet.zeros, codingGainDb: codingGainDb(wavelet.ideal) },
      quantised: { responseErrorDb, zeros, codingGainDb: gain },
    };
  }
  const real = realLadderOf(level);
  if (!demands || !real) return undefined;
  const figuresOf = (each: Ladder, zerosToleranceDb?: number): Figures => {
    const { stopbandDb, passbandRippleDb, zeros } = responseTo({ ...demands, zerosToleranceDb }, each);
    const filters = analysisFilters(each);
    return { stopbandDb, passbandRippleDb, zeros, codingGainDb: codingGainDb(bothBands((band) => filters[band])) };
  };
  const tolerance = demands.zerosToleranceDb;
  return {
    real: figuresOf(real, Math.min(tolerance ?? Infinity, REAL_ZEROS_DB)),
    quantised: figuresOf(ladder, tolerance),
  };
}
