// The `transform` section of specs and designs: the shape of the tree, or of an image's transform.
import * as z from 'zod';
import { LATTICE_NAMES } from '../ladder/image/lattices.js';
import type { TreeSpec } from '../ladder/tree-spec.js';
import { octaveDepths, pathsOf, uniformDepths } from '../ladder/tree.js';
import { choice, listOf, number, section, wholeNumber } from './fields.js';
import { channelCount, LIMITS, responseSection } from './sections.js';

const decimation = number({
  allowed: `a power of two from 2 to ${2 ** LIMITS.levels}`,
  holds: (value) => value >= 2 && value <= 2 ** LIMITS.levels && Number.isInteger(Math.log2(value)),
});

const transformKeys = {
  channels: channelCount.optional(),
  dimensions: number(wholeNumber(1, LIMITS.dimensions)).optional(),
  lattice: choice(...LATTICE_NAMES).optional(),
  firstPass: choice('rows', 'columns').optional(),
  levels: number(wholeNumber(1, LIMITS.levels)).optional(),
  split: choice('low', 'all').optional(),
  bands: listOf(decimation, 2, 2 ** LIMITS.levels).optional(),
};

export type TreeShape = z.output<z.ZodObject<typeof transformKeys>>;

/** For each band from DC up, the splits that lead to it. */
export const depthsOf = ({ levels = 1, split, bands }: TreeShape = {}): number[] =>
  bands?.map(Math.log2) ?? (split === 'all' ? uniformDepths : octaveDepths)(levels);

function checkShape(shape: TreeShape, context: z.RefinementCtx): void {
  const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
  const { bands, levels, split } = shape;
  if (!bands) return;
  const deepest = Math.max(...depthsOf(shape));
  const covered = bands.reduce((total, factor) => total + 1 / factor, 0);
  if (split) refuse('split', 'cannot stand beside bands, which draws the whole tree; delete one of them');
  else if (levels !== undefined && levels !== deepest)
    refuse('levels', `is ${levels}, and bands has ${deepest} levels; delete it`);
  else if (covered !== 1)
    refuse('bands', `covers ${covered} of the spectrum; a band decimated by n covers 1/n, and they must add up to 1`);
  else if (!pathsOf(depthsOf(shape)))
    refuse('bands', 'is no tree; a band decimated by n must start at a multiple of 1/n, as in [8, 8, 4, 2]');
}

export const transformSection = section(transformKeys).superRefine(checkShape);

/** For a spec with a response, which may give a level demands of its own. */
export const levelledTransformSection = section({
  ...transformKeys,
  perLevel: listOf(responseSection.omit({ orthogonalityDb: true }).partial(), 1, LIMITS.levels).optional(),
})
  .superRefine(checkShape)
  .superRefine(({ perLevel, ...shape }, context) => {
    const levels = Math.max(...depthsOf(shape));
    if (!perLevel || (levels > 1 && perLevel.length <= levels)) return;
    const message =
      levels > 1
        ? `has ${perLevel.length} levels, and the tree ${levels}; shorten it`
        : 'is for trees; set transform.levels, or move its keys to response';
    context.addIssue({ code: 'custom', path: ['perLevel'], message });
  });

/** One level is no tree. */
export function treeSpecOf(transform?: z.output<typeof levelledTransformSection>): { tree?: TreeSpec } {
  const depths = depthsOf(transform);
  return depths.length > 2 ? { tree: { depths, perLevel: transform?.perLevel } } : {};
}

/** The shortest way to write a shape. */
export function treeShapeOf(depths: readonly number[]): TreeShape {
  const levels = Math.max(...depths);
  const split = (['low', 'all'] as const).find((split) => depthsOf({ levels, split }).join() === depths.join());
  return split ? { levels, split } : { bands: depths.map((depth) => 2 ** depth) };
}
