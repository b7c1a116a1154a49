// A tree of two-channel ladders. A node is named by its path from the input: L for a low band, H for a high one.
import type { Design, Level } from './design.js';
import { bandNames } from './ladder.js';

export interface Tree {
  /** For each band from DC up, the splits that lead to it. */
  readonly depths: readonly number[];
  /** Level 2, 3 and so on. The last one given, or else level 1, serves all below it. */
  readonly deeper: readonly Level[];
}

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

export function bandPaths({ tree }: Pick<Design, 'tree'>): string[] {
  const paths = pathsOf(tree?.depths ?? [1, 1]);
  if (!paths) throw new Error('the bands of the tree do not fit together');
  return paths;
}

export function levelsOf(design: Design): Level[] {
  const given = [design, ...(design.tree?.deeper ?? [])];
  return Array.from(
    { length: Math.max(1, ...(design.tree?.depths ?? [])) },
    (_, i) => given[Math.min(i, given.length - 1)],
  );
}

/** The samples that a frame of `length` leaves to a node. */
export const nodeLength = (path: string, length: number): number =>
  [...path].reduce((left, half) => (half === 'L' ? Math.ceil(left / 2) : Math.floor(left / 2)), length);

export const namesOfBands = (design: Design): string[] =>
  design.tree ? design.tree.depths.map((_, band) => `band${band}`) : bandNames(design.ladder);
