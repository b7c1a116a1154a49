// One ladder of a design, with what it was made to meet.
import { channelViolations } from './channels.js';
import { responseTo, violationsOf, type ChannelDemands, type Demands, type Violation } from './demands.js';
import type { Findings } from './findings.js';
import type { ImagePlan } from './image/lattices.js';
import type { Ladder } from './ladder.js';
import type { Origin } from './tolerance.js';

export interface Level {
  readonly ladder: Ladder;
  /** What the ladder was designed to meet, if it came from a spec. */
  readonly response?: Demands;
  /** The same, for more than two channels. */
  readonly channelResponse?: ChannelDemands;
  /** What more than two channels stand for, and the moments that their details would have without quantising. */
  readonly bank?: ImagePlan['bank'];
  /** What the ladder stands for, if it came from a wavelet. */
  readonly wavelet?: Origin;
  readonly search?: Findings;
}

/** Against the demands that the level itself carries. */
export const violationsOfLevel = ({ ladder, response, channelResponse }: Level): Violation[] =>
  channelResponse
    ? channelViolations(channelResponse, ladder)
    : response
      ? violationsOf(response, responseTo(response, ladder))
      : [];
