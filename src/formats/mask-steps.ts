// The steps of a design on a lattice, whose taps are masks.
import type * as z from 'zod';
import { InputError } from '../errors.js';
import { applied, cosetPoints, latticeOf, plus, type ImagePlan, type Lattice } from '../ladder/image/lattices.js';
import type { Point, Prefilter, Step, Tap } from '../ladder/ladder.js';
import { sum } from '../math/integers.js';
import { listOf, number, section, wholeNumber } from './fields.js';
import { LIMITS } from './sections.js';
import { complaint, type KeyPath, type Source } from './source.js';
import { checkRounding, roundingKeys, sign, tap } from './step-fields.js';

const point = listOf(number(wholeNumber(-LIMITS.imageReach, LIMITS.imageReach)), 2, LIMITS.dimensions);
const mask = listOf(section({ weight: tap, at: listOf(point, 1, LIMITS.maskTaps) }), 1, LIMITS.maskTaps);

const prefilterSchema = section({ mask, ...roundingKeys, along: point.optional() }).superRefine(checkRounding);

export const maskStepSchema = section({
  target: number(wholeNumber(0, 3)),
  sign,
  prefilters: listOf(prefilterSchema, 0, 4).optional(),
  mask,
  shift: roundingKeys.shift,
  offset: roundingKeys.offset,
}).superRefine(checkRounding);

export type MaskStepEntry = z.output<typeof maskStepSchema>;
type Rings = MaskStepEntry['mask'];

const tapsOf = (rings: Rings): Tap[] => rings.flatMap(({ weight, at }) => at.map((point) => ({ weight, at: point })));

const ringsOf = (taps: readonly Tap[]): Rings =>
  [...new Set(taps.map(({ weight }) => weight))].map((weight) => ({
    weight,
    at: taps.filter((own) => own.weight === weight).map(({ at }) => [...at]),
  }));

export const maskStepEntry = ({
  target,
  sign,
  shift,
  offset,
  mask = { taps: [], prefilters: [] },
}: Step): MaskStepEntry => ({
  target,
  sign,
  prefilters:
    mask.prefilters.length === 0
      ? undefined
      : mask.prefilters.map(({ taps, shift, offset, feedback, along }) => ({
          mask: ringsOf(taps),
          shift,
          offset,
          feedback: feedback && [...feedback],
          along: along && [...along],
        })),
  mask: ringsOf(mask.taps),
  shift,
  offset,
});

/** Why the raster could not follow this recursion, or the widths could not be proved. */
function loopObjection(
  { feedback = [], along }: Prefilter,
  lattice: Lattice,
  { levels }: ImagePlan,
): string | undefined {
  if (feedback.length === 0) return undefined;
  if (lattice.period.length > 2) return 'has feedback, which only a transform of two dimensions can have';
  if (along?.length !== 2 || lattice.cosetOf(along) !== 0)
    return 'has feedback, and needs along: a point of the lattice, such as [1, 1]';
  const directions = levels > 1 && lattice.matrix ? [along, applied(lattice.matrix, along)] : [along];
  if (directions.some(([x, y]) => y < 0 || (y === 0 && x <= 0)))
    return `feeds back along [${along.join(', ')}], which at some level needs pixels that have not come yet`;
  return feedback.length * Math.max(...along.map(Math.abs)) > LIMITS.imageReach
    ? `feeds back from more than ${LIMITS.imageReach} pixels away`
    : undefined;
}

export function maskStepsOf(source: Source, entries: readonly MaskStepEntry[], image: ImagePlan): Step[] {
  const lattice = latticeOf(image.lattice ?? 'square', image.dimensions);
  const points = cosetPoints(lattice);
  return entries.map(({ mask, prefilters: given = [], ...step }, i): Step => {
    const refuse = (path: KeyPath, message: string): never => {
      throw new InputError(complaint(source, ['steps', i, ...path], message));
    };
    if (step.target >= lattice.cosets)
      refuse(
        ['target'],
        `is ${step.target}, and the ${image.lattice} lattice has the cosets 0 to ${lattice.cosets - 1}`,
      );
    const prefilters = given.map(({ mask: rings, ...rest }): Prefilter => ({ ...rest, taps: tapsOf(rings) }));
    const filters = [...prefilters.map(({ taps }) => taps), tapsOf(mask)];
    if (filters.flat().some(({ at }) => at.length !== image.dimensions))
      refuse([], `has an offset that is not ${image.dimensions} numbers, one for each dimension`);
    if (sum(filters.map(({ length }) => length)) > LIMITS.maskTaps) refuse([], `has more than ${LIMITS.maskTaps} taps`);
    prefilters.forEach((prefilter, k) => {
      const objection = loopObjection(prefilter, lattice, image);
      if (objection) refuse(['prefilters', k], objection);
    });
    const cosetsRead = (from: readonly Point[], taps: readonly Tap[]): Point[] =>
      points.filter((_, coset) =>
        taps.some(({ weight, at }) => weight !== 0 && from.some((point) => lattice.cosetOf(plus(point, at)) === coset)),
      );
    if (filters.reduceRight(cosetsRead, [points[step.target]]).includes(points[step.target]))
      refuse(['mask'], "reads the step's own coset, so the step could not be undone; move or delete those taps");
    return { ...step, reads: [], mask: { taps: tapsOf(mask), prefilters } };
  });
}
