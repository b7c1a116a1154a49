// What a lattice would cost for a response, judged without designing it.
import { MAX_STAGES, type LatticeFamily, type Spec } from '../../ladder/spec.js';
import { keepsZeros } from './pair.js';

/** Whether `family: auto` may choose it. */
export function isOpenTo(family: LatticeFamily, spec: Spec): boolean {
  const { family: asked, fit, prototype, steps, forms, lengths, shifts, reaches } = spec.structure;
  const isPinned =
    fit !== 'minimax' || prototype !== 'designed' || [steps, forms, lengths, shifts, reaches].some(Boolean);
  return (
    asked === 'auto' &&
    !isPinned &&
    keepsZeros(family, spec) &&
    !(family === 'paraunitary' && spec.response.phase === 'linear')
  );
}

/** Adders in a stage: those that it always has, and those for each dB of attenuation. Fitted to searched designs. */
const ADDERS_A_STAGE = { paraunitary: [2.8, 0.025], 'linear-phase': [2, 0.03] };
/** Kaiser's formula can be this far above the stages that do. */
const MIN_SHARE = 0.75;

/** Infinite if it would need too many stages for the delay. */
export function estimatedAdders(family: LatticeFamily, { response }: Spec): number {
  const { passbandEdge, stopbandDb, maxDelay = Infinity } = response;
  const attenuation = (stopbandDb[0] + stopbandDb[1]) / 2;
  const width = 1 - passbandEdge[0] - passbandEdge[1];
  // The product of the two bands is a half-band filter with twice their attenuation, and four taps for each stage.
  const stages = Math.max(1, (2 * attenuation) / (7 * width) / 4);
  const [fixed, perDb] = ADDERS_A_STAGE[family];
  return MIN_SHARE * stages > Math.min(MAX_STAGES, (maxDelay + 1) / 2)
    ? Infinity
    : stages * (fixed + perDb * attenuation);
}
