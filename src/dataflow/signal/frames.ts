// Frames enter the datapath as one endless stream. Null beats fill up a frame's last block, and more of them push its
// end out while no other frame does.
import type { Lane } from '../../interface/core.js';
import type { GraphBuilder } from '../builder.js';
import { countBelow, counterAt, flagNode, latch, logic, onEveryBeat, selection } from '../control.js';
import { inputFlag } from '../ports.js';
import { roundsOf, type Rounds } from './rounds.js';
import { delayed, not, type Flag, type Edge } from '../edge.js';

/** Flags on the beats that enter the core, at the rate of rounds. */
export interface FrameEntry {
  /** The beat comes from the port. */
  readonly taken: Flag;
  readonly accepts: Flag;
  /** For each lane, that it holds a sample. */
  readonly keeps: readonly Flag[];
  /** The beat's block belongs to a frame; is not the first of its frame; ends its frame with this round. */
  readonly isReal: Flag;
  readonly continues: Flag;
  readonly closes: Flag;
  /** Whether a beat enters, given how many blocks must follow a frame to bring it out. */
  readonly enters: (flushBlocks: number) => Edge;
}

export interface FrameEntrySetting {
  readonly lanes: readonly Lane[];
  /** Those of the lanes that tkeep can clear. */
  readonly optional: (lane: number) => boolean;
  readonly blockRounds: number;
  readonly backpressure: boolean;
}

export function frameEntry(builder: GraphBuilder, rounds: Rounds, setting: FrameEntrySetting): FrameEntry {
  const { lanes, optional, blockRounds, backpressure } = setting;
  const offered = inputFlag(builder, 'offered', 'tvalid');
  const last = inputFlag(builder, 'last', 'tlast');
  const isFirstTurn = rounds.isTurn(0);
  const isLastTurn = rounds.isTurn(rounds.signals - 1);
  const isFirstRound = rounds.flag('first_round', roundsOf([0], blockRounds));
  const isLastRound = rounds.flag('last_round', roundsOf([-1], blockRounds));
  const starts = onEveryBeat(builder, () => logic(builder, 'block_starts', [[isFirstRound, isFirstTurn]]));

  let accepts: Flag = true;
  let taken: Flag = false;
  const staysOpen = onEveryBeat(builder, () =>
    latch(builder, 'frame_open', (isOpen) => {
      accepts = !backpressure || logic(builder, 'may_enter', [[isOpen], [starts]], 'a frame starts with a block');
      taken = logic(builder, 'taken', [[offered, accepts]]);
      return [
        [taken, not(last)],
        [taken, not(isLastTurn)],
      ];
    }),
  );
  const isOpen = delayed(staysOpen, 1);
  const throughBlock = (name: string, atStart: Flag): Flag =>
    starts === true
      ? atStart
      : onEveryBeat(builder, () =>
          latch(builder, name, (before) => [
            [starts, atStart],
            [not(starts), before],
          ]),
        );
  const inRounds = (name: string, flag: Flag): Flag => logic(builder, name, [[flag]]);
  const isReal = throughBlock('block_real', taken);

  function flushing(blocks: number): Flag {
    if (blocks === 0) return false;
    const ends = logic(builder, 'block_ends', [[isLastRound, isLastTurn]]);
    const isFinal = counterAt(builder, 'flushed', { modulus: blocks, enable: ends, clear: isReal }, blocks - 1);
    const owed = latch(builder, 'flush_owed', (before) => [[isReal], [before, not(ends)], [before, not(isFinal)]]);
    return delayed(owed, 1);
  }

  return {
    taken,
    accepts,
    keeps: lanes.map(({ name, lsb }, lane) =>
      logic(builder, `${name}_kept`, [
        [taken, !optional(lane) || inputFlag(builder, `${name}_keep`, 'tkeep', lsb / 8)],
      ]),
    ),
    isReal: inRounds('is_real', isReal),
    continues: inRounds('continues', throughBlock('block_continues', isOpen)),
    closes: logic(builder, 'closes', [
      [isLastRound, last],
      [isLastRound, blockRounds > 1 && not(taken)],
    ]),
    enters: (flushBlocks) =>
      onEveryBeat(builder, () =>
        flagNode(builder, 'beat_enters', [[taken], [not(isOpen), not(starts)], [not(isOpen), flushing(flushBlocks)]]),
      ),
  };
}

/** The channel number of each beat. A null beat has that of the beat a round before. */
export function channelNumber(builder: GraphBuilder, signals: number, taken: Flag): Edge {
  const given = builder.add({ kind: 'input', port: 'tid' }, { ...countBelow(signals), name: 'id' });
  if (taken === true) return given;
  const id = builder.declare({ ...countBelow(signals), name: 'turn_id' });
  builder.define(id, selection([{ when: taken, from: given }], delayed(id, 1)));
  return id;
}
