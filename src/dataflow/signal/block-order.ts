// Puts a tree's bands into frequency order. A block has a round for each node of a full last level.
import { modulo, span } from '../../math/integers.js';

/** Beats that carry one band, two samples at a time, or the two bands of a node of the last level. */
export interface Parcel {
  /** For each band in it, in frequency order: its number, and the samples by which it trails `time`. */
  readonly bands: readonly { readonly band: number; readonly lag: number }[];
  /** The round of its first beat, and the rounds from each beat to the next. */
  readonly time: number;
  readonly period: number;
}

/** In block m, the `count` lanes from `first` on hold the band's samples from m * count − lag on. */
export interface BandPlace {
  readonly first: number;
  readonly count: number;
  readonly lag: number;
}

export interface BlockOrder {
  readonly bands: readonly BandPlace[];
  /** The round in which block 0 starts to leave. */
  readonly start: number;
  /** For each round, how long the beat that leaves in it has waited. */
  readonly delays: readonly number[];
  /** The same for the way back, after which every beat has waited `roundTrip` rounds. It counts from block 0's start. */
  readonly returns: readonly number[];
  readonly roundTrip: number;
}

interface Block {
  readonly rounds: number;
  readonly lanes: number;
  /** Block m must hold the samples of input block m, as for frames. */
  readonly isAligned: boolean;
}

function arrange(parcels: readonly Parcel[], { rounds, lanes, isAligned }: Block, leastDelay: number): BlockOrder {
  const bands: BandPlace[] = [];
  const arrivals: number[] = [];
  for (const { bands: own, time, period } of parcels) {
    const position = arrivals.length;
    const beats = rounds / period;
    // A stream's block takes the newest beats that have come by then.
    const behind = isAligned ? 0 : beats - 1 - Math.floor((position + beats - 1 - leastDelay - time) / period);
    arrivals.push(...span(0, beats - 1).map((beat) => time + (beat - behind) * period));
    const share = lanes / own.length;
    bands.push(
      ...own.map(({ lag }, i) => ({ first: lanes * position + i, count: beats * share, lag: lag + behind * share })),
    );
  }
  const start = isAligned ? leastDelay + Math.max(...arrivals.map((arrival, position) => arrival - position)) : 0;
  const waits = arrivals.map((arrival, position) => start + position - arrival);
  const roundTrip = Math.max(...waits) + leastDelay;
  const delays = [...waits];
  const returns = [...waits];
  waits.forEach((wait, position) => {
    delays[modulo(start + position, rounds)] = wait;
    returns[modulo(position + roundTrip - wait, rounds)] = roundTrip - wait;
  });
  return { bands, start, delays, returns, roundTrip };
}

export function blockOrder(parcels: readonly Parcel[], block: Block): BlockOrder {
  const sorted = parcels.toSorted((a, b) => a.bands[0].band - b.bands[0].band);
  const unshuffled = arrange(sorted, block, 0);
  // A RAM cannot give a beat back in the round in which it takes it.
  return new Set(unshuffled.delays).size === 1 ? unshuffled : arrange(sorted, block, 1);
}
