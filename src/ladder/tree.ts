// A tree of ladders. A node is named by its path from the input: L for a low band, H for a high one. A ladder of more
// channels stands alone, and its bands are named by digits.
import type { Design } from './design.js';
import { bandNames, phasesOf, type Ladder } from './ladder.js';
import type { Level } from './level.js';

export const octaveDepths = (levels: number): number[] => [
  levels,
  ...Array.from({ length: levels }, (_, i) => levels - i),
];

export const uniformDepths = (levels: number): number[] => Array<number>(2 ** levels).fill(levels);

/** Decimating a high band turns its spectrum over. */
export const isMirrored = (path: string): boolean => path.replaceAll('L', '').length % 2 === 1;

/** The bands' paths in frequency order; undefined if bands of these depths do not fit together. */
export function pathsOf(depths: readonly number[]): string[] | undefined {
  const paths: string[] = [];
  const visit = (path: string): boolean => {
    const depth = depths[paths.length] ?? -1;
    if (depth === path.length) paths.push(path);
    if (depth <= path.length) return depth === path.length;
    return [...(isMirrored(path) ? 'HL' : 'LH')].every((half) => visit(path + half));
  };
  return visit('') && paths.length === depths.length ? paths : undefined;
}

/** The letter that each of a ladder's bands adds to a path. */
export const branchesOf = ({ channels }: Ladder): string[] =>
  channels === 2 ? ['L', 'H'] : Array.from({ length: channels }, (_, band) => band.toString(channels));

export function bandPaths({ tree, ladder }: Pick<Design, 'tree' | 'ladder'>): string[] {
  const paths = tree ? pathsOf(tree.depths) : branchesOf(ladder);
  if (!paths) throw new Error('the bands of the tree do not fit together');
  return paths;
}

/** Each level as it is computed: the first one's preShift includes `hardware.fractionBits`. */
export function levelsOf(design: Design): Level[] {
  const given = [design, ...(design.tree?.deeper ?? [])];
  const levels = Array.from(
    { length: Math.max(1, ...(design.tree?.depths ?? [])) },
    (_, i) => given[Math.min(i, given.length - 1)],
  );
  if (!design.hardware.fractionBits) return levels;
  return levels.with(0, { ...design, ladder: { ...design.ladder, preShift: inputShift(design) } });
}

/** The bits by which the input is shifted left before the first step. */
export const inputShift = ({ ladder, hardware }: Design): number => ladder.preShift + (hardware.fractionBits ?? 0);

/** A node's own samples of the input: every `stride`th, from `start` on. */
export interface SampleGrid {
  readonly start: number;
  readonly stride: number;
}

/** The ladders on the way to a node, each with the band that is taken. */
export function routeTo(design: Design, path: string): { ladder: Ladder; band: number }[] {
  const levels = levelsOf(design);
  return [...path].map((branch, depth) => ({
    ladder: levels[depth].ladder,
    band: branchesOf(levels[depth].ladder).indexOf(branch),
  }));
}

export const gridInTree = (path: string): SampleGrid => ({
  start: [...path].reduce((start, half, level) => start + (half === 'H' ? 2 ** level : 0), 0),
  stride: 2 ** path.length,
});

export const bandGrids = (design: Design): SampleGrid[] =>
  design.tree
    ? bandPaths(design).map(gridInTree)
    : phasesOf(design.ladder).map((start) => ({ start, stride: design.ladder.channels }));

/** The input samples after which every band's grid repeats. */
export const blockLength = (design: Design): number => design.ladder.channels ** levelsOf(design).length;

/** The samples that a frame of `length` leaves to a node. */
export const lengthOn = ({ start, stride }: SampleGrid, length: number): number =>
  Math.floor((length + stride - 1 - start) / stride);

export const namesOfBands = (design: Pick<Design, 'tree' | 'ladder'>): string[] =>
  design.tree ? design.tree.depths.map((_, band) => `band${band}`) : bandNames(design.ladder);
