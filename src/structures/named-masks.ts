// The wavelets that every lattice has: Neville's two steps, and the three balanced ones.
import { InputError } from '../errors.js';
import { balancedSteps } from '../families/lattices/balanced.js';
import type { WholeMask } from '../families/lattices/masks.js';
import { highestOrder, nevilleMasks, nevilleSteps } from '../families/lattices/neville.js';
import { plainName } from '../families/wavelets/lookup.js';
import type { ImageDesign } from '../ladder/design.js';
import { latticeToleranceViolations } from '../ladder/image/demands.js';
import { latticeOf, type ImagePlan, type LatticeName } from '../ladder/image/lattices.js';
import type { Step } from '../ladder/ladder.js';
import { MissedDemandsError, remove } from '../ladder/remedy.js';
import { fromDb } from '../ladder/response.js';
import { USUAL_TOLERANCE } from '../ladder/tolerance.js';
import type { WaveletSpec } from '../ladder/wavelet-spec.js';

export type LatticePlan = ImagePlan & { readonly lattice: LatticeName };

/** Each try at keeping the zeros allows the weights this share of the error of the one before. */
const REFINEMENT = 1 / 4;
/** Finer weights would not fit a design file. */
const MIN_ERROR = 1e-9;

/** Undefined if the wavelet is not one of them. `lay` makes the design of some steps. */
export function namedMasks(
  spec: WaveletSpec,
  image: LatticePlan,
  lay: (plan: LatticePlan, steps: readonly Step[]) => ImageDesign,
): ImageDesign | undefined {
  const { name, subject, own } = spec.wavelet;
  const [, family, ...given] = /^(neville|three-?step)-?(\d+)-(\d+)$/.exec(plainName(name)) ?? [];
  if (own || !family) return undefined;
  const { lattice, dimensions } = image;
  const [predict, update] = given.map(Number);
  const highest = highestOrder(lattice, dimensions);
  if (update < 2 || update > predict || predict > highest)
    throw new InputError(
      `${subject} does not exist on the ${lattice} lattice; its orders must be from ${highest} down to 2, the higher first`,
    );
  if (spec.scaling === 'steps')
    throw new InputError(`${subject} has no scaling steps on a lattice; remove scaling: steps`);
  const { responseErrorDb, zerosToleranceDb, exactDc } = { ...USUAL_TOLERANCE, ...spec.tolerance };
  const isNeville = family === 'neville';
  if (!isNeville && latticeOf(lattice, dimensions).cosets > 2)
    throw new InputError(`${subject} needs a lattice of two cosets: quincunx, face-centred or checkerboard`);
  if (!isNeville && exactDc)
    throw new MissedDemandsError('no sums of powers of two block DC exactly in three balanced steps', [
      [remove('tolerance.exactDc')],
    ]);

  const error = fromDb(-Math.max(...responseErrorDb));
  const leak = fromDb(-zerosToleranceDb);
  const stepsAt = (share: number): Step[] => {
    const request = { lattice, dimensions, tolerance: share * error };
    if (isNeville) return nevilleSteps({ ...request, orders: [predict, update] });
    const predictor = (order: number): WholeMask => nevilleMasks({ ...request, orders: [order, 2] }).predict[0];
    return balancedSteps(predictor(predict), predictor(update), share * leak, spec.tolerance.responseErrorDb && error);
  };
  const bank = { name: `${isNeville ? family : 'three-step'}-${predict}-${update}`, order: predict };
  for (let share = 1; ; share *= REFINEMENT) {
    const design = lay({ ...image, bank }, stepsAt(share));
    const { zeros } = latticeToleranceViolations(design, { ...spec.tolerance, orthogonalityDb: undefined });
    if (!zeros || share * (isNeville ? error : Math.min(error, leak)) < MIN_ERROR) return design;
  }
}

/** Whether Neville's masks on this lattice are dyadic, and so need no quantising. */
export function hasExactMasks({ lattice, dimensions, bank }: ImagePlan): boolean {
  const [predict, update] =
    /^neville-(\d+)-(\d+)$/
      .exec(bank?.name ?? '')
      ?.slice(1)
      .map(Number) ?? [];
  if (!lattice || !predict) return false;
  const stepsAt = (tolerance: number): string =>
    JSON.stringify(nevilleSteps({ lattice, dimensions, orders: [predict, update], tolerance }));
  return stepsAt(1) === stepsAt(MIN_ERROR);
}
