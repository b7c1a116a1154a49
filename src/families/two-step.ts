// The two-step ladder of Phoong, Kim, Vaidyanathan and Ansari: one step makes one band, and the next the other.
import type { Demands } from '../ladder/demands.js';
import type { Structure } from '../ladder/spec.js';
import {
  allowedKinds,
  ALLPASS,
  FIR,
  iir,
  isRecursiveKind,
  SYMMETRIC,
  type Topology,
  type Family,
  type Kind,
} from './family.js';

const WORTH_TRYING = [
  [SYMMETRIC, SYMMETRIC],
  [FIR, FIR],
  [ALLPASS, ALLPASS],
  [iir(1), iir(1)],
  [SYMMETRIC, FIR],
  [ALLPASS, FIR],
  [iir(1), FIR],
  [ALLPASS, iir(1)],
  [iir(2), iir(2)],
];

/** The first step's band has the gain 2, so the second step has half the gain. */
export function twoStepTopology(kinds: readonly Kind[], moments: readonly number[], firstBand: 0 | 1 = 0): Topology {
  const steps = kinds.map((kind, step) => ({
    ...kind,
    target: step === 0 ? firstBand : firstBand === 0 ? (1 as const) : (0 as const),
    gain: 1 / (step + 1),
    moments: moments[step],
    cancels: moments[step] > moments[0],
    share: 1,
  }));
  return { family: 'two-step', steps };
}

/**
 * The second band's zeros are dyadic only if the first band's gain there is a power of two, which gives it a zero too.
 * Beyond the first's zeros, only FIR steps can have them.
 */
function momentChoices(kinds: readonly Kind[], first: number, second: number): number[][] {
  const least = Math.max(first, Math.min(second, 1));
  if (second <= least) return [[least, second]];
  return [...(kinds.some(isRecursiveKind) ? [] : [[least, second]]), [second, second]];
}

/** The second band is the harder to make, so where the demands differ either may have to go first. */
function firstBands(demands: Demands, { lengths, shifts, reaches, forms }: Structure): (0 | 1)[] {
  const { passbandEdge, stopbandDb, zeros = [0, 0], overshootDb = [0, 0] } = demands;
  const differ =
    Math.abs(stopbandDb[0] - stopbandDb[1]) >= 3 || [passbandEdge, zeros, overshootDb].some(([a, b]) => a !== b);
  return differ && !(lengths ?? shifts ?? reaches ?? forms) ? [0, 1] : [0];
}

export const twoStep: Family = (demands, structure) =>
  allowedKinds(WORTH_TRYING, demands, structure).flatMap((kinds) =>
    firstBands(demands, structure).flatMap((band) => {
      const zeros = demands.zeros ?? [0, 0];
      return momentChoices(kinds, zeros[band], zeros[1 - band]).map((moments) => twoStepTopology(kinds, moments, band));
    }),
  );
