// Which samples of each band belong to a signal.
import type { Design } from '../ladder/design.js';
import { analysisOf, reach, synthesisOf, through, type Ladder } from '../ladder/ladder.js';
import { bandGrids, bandPaths, blockLength, lengthOn, levelsOf, routeTo } from '../ladder/tree.js';

/** The indices from `first` up to but not including `end`. */
export interface Extent {
  readonly first: number;
  readonly end: number;
}

/** For each band, how far past index n the synthesis of all channels at n reads it. */
function synthesisReach(ladder: Ladder): number[] {
  const { inlets, steps, outlets } = synthesisOf(ladder);
  const needed = new Map(outlets.map((c) => [c, 0]));
  const need = (c: number): number => needed.get(c) ?? -Infinity;
  for (const { target, reads } of steps.toReversed()) {
    for (const read of reads) needed.set(read.source, Math.max(need(read.source), need(target) + reach(read)));
  }
  return inlets.map((c) => Math.max(0, need(c)));
}

/** For each band, how far past index n it reads the channels, and so how far before index 0 it can differ from zero. */
const lead = (ladder: Ladder): number[] =>
  through(
    analysisOf(ladder),
    Array<number>(ladder.channels).fill(0),
    () => 0,
    (early, { target, reads }) => Math.max(early[target], ...reads.map((read) => early[read.source] + reach(read))),
  );

/** In a stream, each band is just long enough for every input sample to be reconstructed. */
export function bandExtents(design: Design, length: number): Extent[] {
  if (design.hardware.boundary !== 'none')
    return bandGrids(design).map((grid) => ({ first: 0, end: lengthOn(grid, length) }));
  const ladders = levelsOf(design).map(({ ladder }) => ladder);
  const early = ladders.map(lead);
  const late = ladders.map(synthesisReach);
  return bandPaths(design).map((path) =>
    routeTo(design, path).reduce(
      ({ first, end }, { ladder: { channels }, band }, l) => ({
        first: Math.floor(first / channels) - early[l][band],
        end: Math.ceil(end / channels) + late[l][band],
      }),
      { first: 0, end: length },
    ),
  );
}

/** Input samples, in whole blocks, beyond which neither a stream's bands nor their synthesis can feel it ahead. */
export function horizonOf(design: Design): number {
  const levels = levelsOf(design);
  const samples = levels.reduceRight(
    (deeper, { ladder }) =>
      ladder.channels * (deeper + Math.max(...lead(ladder)) + Math.max(...synthesisReach(ladder)) + 1),
    0,
  );
  return blockLength(design) * Math.ceil(samples / blockLength(design));
}
