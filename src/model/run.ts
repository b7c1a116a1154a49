import type { Design } from '../ladder/design.js';
import { bandNames, reach, type Ladder } from '../ladder/ladder.js';
import { analyse, cut, deinterleave, type Track } from './model.js';

export interface Band extends Track {
  readonly name: string;
  readonly shape: readonly number[];
}

/** For each band, how far past index n the synthesis of all channels at n reads it. */
function synthesisReach({ channels, steps }: Ladder): number[] {
  const needed = Array<number>(channels).fill(0);
  for (const { target, reads } of steps) {
    for (const read of reads) needed[read.source] = Math.max(needed[read.source], needed[target] + reach(read));
  }
  return needed;
}

/** For each band, how far before index 0 it can differ from zero. */
function lead({ channels, steps }: Ladder): number[] {
  const early = Array<number>(channels).fill(0);
  for (const { target, reads } of steps) {
    for (const read of reads) early[target] = Math.max(early[target], early[read.source] + reach(read));
  }
  return early;
}

/** The bands of a signal followed by silence, each just long enough for every input sample to be reconstructed. */
export function bandsOf(design: Design, signal: readonly bigint[]): Band[] {
  const { ladder } = design;
  const beats = Math.ceil(signal.length / ladder.channels);
  const [early, late, names] = [lead(ladder), synthesisReach(ladder), bandNames(ladder)];
  const silence = Array<bigint>(ladder.channels * (Math.max(...late) + Math.max(...early) + 1)).fill(0n);
  return analyse(design, deinterleave([...signal, ...silence], ladder.channels)).map((track, c) => {
    const { first, samples } = cut(track, 0 - early[c], beats + late[c]);
    return { name: names[c], shape: [samples.length], first, samples };
  });
}
