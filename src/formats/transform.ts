// The `transform` section of specs and designs: the shape of the tree.
import { z } from 'zod';
import { octaveDepths, pathsOf, uniformDepths } from '../ladder/tree.js';
import { choice, list, number, section, whole } from './fields.js';
import { LIMITS } from './sections.js';

const decimation = number({
  allowed: `a power of two from 2 to ${2 ** LIMITS.levels}`,
  holds: (value) => value >= 2 && value <= 2 ** LIMITS.levels && Number.isInteger(Math.log2(value)),
});

export const transformKeys = {
  dimensions: number({ allowed: '1', holds: (value) => value === 1 }).optional(),
  levels: number(whole(1, LIMITS.levels)).optional(),
  split: choice('low', 'all').optional(),
  bands: list(decimation, 2, 2 ** LIMITS.levels).optional(),
};

type Shape = z.output<z.ZodObject<typeof transformKeys>>;

/** For each band from DC up, the splits that lead to it. */
export const depthsOf = ({ levels = 1, split, bands }: Shape = {}): number[] =>
  bands?.map(Math.log2) ?? (split === 'all' ? uniformDepths : octaveDepths)(levels);

export function checkShape(shape: Shape, context: z.RefinementCtx): void {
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

/** The shortest way to write a shape. */
export function shapeOf(depths: readonly number[]): Shape {
  const levels = Math.max(...depths);
  const split = (['low', 'all'] as const).find((split) => depthsOf({ levels, split }).join() === depths.join());
  return split ? { levels, split } : { bands: depths.map((depth) => 2 ** depth) };
}
