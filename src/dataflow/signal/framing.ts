// How a step on any two channels sees the frames: as a step between the even and the odd samples of a pair.
import type { Boundary } from '../../ladder/hardware.js';
import type { GraphBuilder } from '../builder.js';
import { logic } from '../control.js';
import { delayedFlag, type Flag } from '../edge.js';
import type { PairFraming } from './window.js';

/** In beat j these flags are those of beat j − lag of the frames. */
export interface Framing {
  readonly boundary: Boundary;
  /** That the beat belongs to a frame, and is not its first. */
  readonly joins: Flag;
  /** For each place of a beat, that it holds a sample. */
  readonly keeps: readonly Flag[];
  readonly lag: number;
  /** What a reversal of the frames delays them by. */
  readonly reversalBeats: number;
  readonly sharesTaps: boolean;
}

export const framingAt = (framing: Framing, lag: number): Framing => ({
  ...framing,
  lag,
  joins: delayedFlag(framing.joins, lag - framing.lag),
  keeps: framing.keeps.map((keep) => delayedFlag(keep, lag - framing.lag)),
});

/** The pair's flags, and whether the target is its odd channel. A source at the target's own place stands as the odd one. */
export function pairFraming(
  builder: GraphBuilder,
  framing: Framing,
  prefix: string,
  target: number,
  source: number,
): { framing: PairFraming; target: number } {
  const { boundary, joins, keeps, lag, sharesTaps } = framing;
  const [even, odd] = [target, source].map((channel) => channel % keeps.length).sort((a, b) => a - b);
  // In a frame that has been turned round, the sample that is missing comes first.
  const follows = even === odd ? delayedFlag(keeps[even], 1) : true;
  const goesOn =
    even === 0
      ? joins
      : builder.once(['joins', joins, keeps[even], follows], () =>
          logic(builder, `${prefix}joins${even}`, [[joins, keeps[even], follows]]),
        );
  return {
    framing: { boundary, joins: [goesOn, even === odd || keeps[odd]], lag, sharesTaps },
    target: Number(target % keeps.length > even),
  };
}
