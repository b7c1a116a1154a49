// Frames enter the datapath as one endless stream. Null beats fill up a frame's last block, and more of them push its
// end out while no other frame does.
import type { NetlistBuilder } from './builder.js';
import { counterAt, FLAG, latch, logic, selection } from './control.js';
import type { Lane } from './netlist.js';
import { roundsOf, type Rounds } from './rounds.js';
import { delayed, EVERY_BEAT, not, type Flag, type Value } from './value.js';

/** Flags on the beats that enter stage 0, at the pace of rounds. */
export interface Entry {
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
  readonly enters: (flushBlocks: number) => Flag;
}

export interface EntrySetting {
  readonly lanes: readonly Lane[];
  /** Those of the lanes that tkeep can clear. */
  readonly optional: (lane: number) => boolean;
  readonly blockRounds: number;
  readonly backpressure: boolean;
}

export function frameEntry(builder: NetlistBuilder, rounds: Rounds, setting: EntrySetting): Entry {
  const { lanes, optional, blockRounds, backpressure } = setting;
  const beatwise = <T>(build: () => T): T => builder.with({ pace: EVERY_BEAT }, build);
  const port = (name: string, port: 'tvalid' | 'tlast' | 'tkeep', lsb?: number): Value =>
    builder.push({ kind: 'input', port, lsb }, { ...FLAG, name, stage: 0 });
  const [offered, last] = [port('offered', 'tvalid'), port('last', 'tlast')];
  const [isFirstTurn, isLastTurn] = [0, rounds.signals - 1].map((turn) => rounds.isTurn(0, turn));
  const isFirstRound = rounds.flag('first_round', 0, roundsOf([0], blockRounds));
  const isLastRound = rounds.flag('last_round', 0, roundsOf([-1], blockRounds));
  const starts = beatwise(() => logic(builder, 'block_starts', [[isFirstRound, isFirstTurn]]));

  let [accepts, taken]: Flag[] = [];
  const staysOpen = beatwise(() =>
    latch(builder, 'frame_open', 0, (isOpen) => {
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
      : beatwise(() =>
          latch(builder, name, 0, (before) => [
            [starts, atStart],
            [not(starts), before],
          ]),
        );
  const inRounds = (name: string, flag: Flag): Flag => logic(builder, name, [[flag]]);
  const isReal = throughBlock('block_real', taken);

  function flushing(blocks: number): Flag {
    if (blocks === 0) return false;
    const ends = logic(builder, 'block_ends', [[isLastRound, isLastTurn]]);
    const isFinal = counterAt(
      builder,
      'flushed',
      { stage: 0, modulus: blocks, enable: ends, clear: isReal },
      blocks - 1,
    );
    const owed = latch(builder, 'flush_owed', 0, (before) => [[isReal], [before, not(ends)], [before, not(isFinal)]]);
    return delayed(owed, 1);
  }

  return {
    taken,
    accepts,
    keeps: lanes.map(({ name, lsb }, lane) =>
      logic(builder, `${name}_kept`, [[taken, !optional(lane) || port(`${name}_keep`, 'tkeep', lsb / 8)]]),
    ),
    isReal: inRounds('is_real', isReal),
    continues: inRounds('continues', throughBlock('block_continues', isOpen)),
    closes: logic(builder, 'closes', [
      [isLastRound, last],
      [isLastRound, blockRounds > 1 && not(taken)],
    ]),
    enters: (flushBlocks) =>
      beatwise(() =>
        logic(builder, 'fires', [[taken], [not(isOpen), not(starts)], [not(isOpen), flushing(flushBlocks)]]),
      ),
  };
}

/** The channel number of each beat. A null beat has that of the beat a round before. */
export function channelNumber(builder: NetlistBuilder, signals: number, taken: Flag): Value {
  const count = { type: 'count', range: { min: 0n, max: BigInt(signals - 1) }, stage: 0 } as const;
  const given = builder.push({ kind: 'input', port: 'tid' }, { ...count, name: 'id' });
  if (taken === true) return given;
  const id = builder.declare({ ...count, name: 'turn_id' });
  builder.amend(id, { operation: selection(builder, 0, [[taken, given]], delayed(id, 1)) });
  return id;
}
