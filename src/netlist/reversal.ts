// Turns each frame round, in the beats that it had. Every beat waits equally long, so frames still follow each other at
// one beat a clock, and the flags that mark their ends need only be delayed.
import type { Hardware } from '../ladder/design.js';
import { adopt } from './arithmetic.js';
import type { Draft, NetlistBuilder } from './builder.js';
import { counter, selection } from './control.js';
import { ram } from './memories.js';
import { delayed, delayedFlag, not, plain, type Flag, type Value } from './value.js';

/** The beats by which a reversal delays frames: the longest one's, rounded up so that addresses wrap by themselves. */
export const reversalBeats = ({ maxLength = 2 }: Hardware): number =>
  Math.max(2, 2 ** Math.ceil(Math.log2(maxLength / 2)));

/** Gives a way to turn words round. `joins` says that a beat is not its frame's first, and `beats` is `reversalBeats`. */
export function reversal(
  builder: NetlistBuilder,
  prefix: string,
  joins: Flag,
  beats: number,
  stage: number,
): (name: string, value: Value) => Value {
  const count = (modulus: number, at: number): Omit<Draft, 'name'> => ({
    type: 'count',
    range: { min: 0n, max: BigInt(modulus - 1) },
    stage: at,
  });
  const inStage = (value: Value, at: number): Value => plain(builder.carry(value.word, at, value.delay));
  const [head, slot] = [2 * beats, beats].map((modulus) =>
    counter(builder, `ring${modulus}_s${stage}`, { stage, modulus }),
  );

  const opening = builder.declare({
    ...count(beats, stage),
    name: `${prefix}_opening`,
    note: "the slot of this frame's first beat",
  });
  builder.amend(opening, { operation: selection(builder, stage, [[not(joins), slot]], delayed(opening, 1)) });
  const end = ram(builder, `${prefix}_end`, head, { stage, depth: beats, write: [opening], read: [slot] });

  const next = stage + 1;
  const top = builder.declare({
    ...count(2 * beats, next),
    name: `${prefix}_top`,
    note: "from a frame's last beat down to its first",
  });
  const below = builder.push(
    { kind: 'decrement', index: inStage(delayed(top, 1), next).word },
    { ...count(2 * beats, next), name: `${prefix}_below` },
  );
  const last = builder.push(
    { kind: 'resize', from: { word: end.word, shift: 0 } },
    { ...count(2 * beats, next), name: `${prefix}_last` },
  );
  builder.amend(top, { operation: selection(builder, next, [[delayedFlag(joins, beats), below]], last) });

  return (name, value) => {
    const stored = builder.with({ pinned: next }, () => adopt(builder, `${name}_stored`, value));
    const read = ram(builder, `${name}_read`, stored, {
      stage: next,
      depth: 2 * beats,
      write: [inStage(head, next)],
      read: [top],
    });
    const { type, range } = builder.words[read.word];
    // A RAM is slow to read, so it counts as an adder.
    return builder.push(
      { kind: 'resize', from: { word: read.word, shift: 0 } },
      { name, type, range, stage: next + 1, depth: 1 },
    );
  };
}
