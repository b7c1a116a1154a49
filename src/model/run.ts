import type { Design } from '../ladder/design.js';
import { reach, type Ladder } from '../ladder/ladder.js';
import { bandPaths, levelsOf, namesOfBands } from '../ladder/tree.js';
import { analyse, cut, deinterleave, type Track } from './model.js';

export interface Band {
  readonly name: string;
  readonly shape: readonly number[];
  /** In a stream, the index of the first sample. */
  readonly first?: number;
  readonly samples: readonly bigint[];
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

/** The bands of a signal followed by silence, each just long enough for every input sample to be reconstructed. */
function streamBands(design: Design, signal: readonly bigint[]): Track[] {
  const ladders = levelsOf(design).map(({ ladder }) => ladder);
  const [early, late] = [ladders.map(lead), ladders.map(synthesisReach)];
  const silence = ladders.reduceRight(
    (deeper, _, l) => 2 * (deeper + Math.max(...early[l]) + Math.max(...late[l]) + 1),
    0,
  );
  const bands = analyse(design, deinterleave([...signal, ...Array<bigint>(silence).fill(0n)], 2));
  return bandPaths(design).map((path, band) => {
    let [first, end] = [0, signal.length];
    [...path].forEach((half, l) => {
      first = Math.floor(first / 2) - early[l]['LH'.indexOf(half)];
      end = Math.ceil(end / 2) + late[l]['LH'.indexOf(half)];
    });
    return cut(bands[band], first, end);
  });
}

/** The bands of a signal: one frame if the design has a boundary. */
export function bandsOf(design: Design, signal: readonly bigint[]): Band[] {
  const isStream = design.hardware.boundary === 'none';
  const bands = isStream ? streamBands(design, signal) : analyse(design, deinterleave(signal, 2));
  return bands.map(({ first, samples }, band) => ({
    name: namesOfBands(design)[band],
    shape: [samples.length],
    ...(isStream && { first }),
    samples,
  }));
}
