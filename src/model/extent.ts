// Which samples of each band belong to a signal.
import type { Design } from '../ladder/design.js';
import { reach, type Ladder } from '../ladder/ladder.js';
import { bandPaths, levelsOf, nodeLength } from '../ladder/tree.js';

/** The indices from `first` up to but not including `end`. */
export interface Extent {
  readonly first: number;
  readonly end: number;
}

/** For each band, how far past index n the synthesis of all channels at n reads it. */
function synthesisReach({ channels, steps }: Ladder): number[] {
  const needed = Array<number>(channels).fill(0);
  for (const { target, reads } of steps) {
    for (const read of reads) needed[read.source] = Math.max(needed[read.source], needed[target] + reach(read));
  }
  return needed;
}

/** For each band, how far past index n it reads the channels, and so how far before index 0 it can differ from zero. */
function lead({ channels, steps }: Ladder): number[] {
  const early = Array<number>(channels).fill(0);
  for (const { target, reads } of steps) {
    for (const read of reads) early[target] = Math.max(early[target], early[read.source] + reach(read));
  }
  return early;
}

/** In a stream, each band is just long enough for every input sample to be reconstructed. */
export function bandExtents(design: Design, length: number): Extent[] {
  const paths = bandPaths(design);
  if (design.hardware.boundary !== 'none') return paths.map((path) => ({ first: 0, end: nodeLength(path, length) }));
  const ladders = levelsOf(design).map(({ ladder }) => ladder);
  const [early, late] = [ladders.map(lead), ladders.map(synthesisReach)];
  return paths.map((path) =>
    [...path].reduce(
      ({ first, end }, half, l) => ({
        first: Math.floor(first / 2) - early[l]['LH'.indexOf(half)],
        end: Math.ceil(end / 2) + late[l]['LH'.indexOf(half)],
      }),
      { first: 0, end: length },
    ),
  );
}

/** Input samples, in whole blocks, beyond which neither a stream's bands nor their synthesis can feel it ahead. */
export function horizonOf(design: Design): number {
  const levels = levelsOf(design);
  const samples = levels.reduceRight(
    (deeper, { ladder }) => 2 * (deeper + Math.max(...lead(ladder)) + Math.max(...synthesisReach(ladder)) + 1),
    0,
  );
  return 2 ** levels.length * Math.ceil(samples / 2 ** levels.length);
}
