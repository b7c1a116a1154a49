// Delays in RAM. No reset clears a RAM, so what it gives is masked until it has been written.
import type { NetlistBuilder } from './builder.js';
import { counter, counterAt, flagWord, latch, select } from './control.js';
import type { Word } from './netlist.js';
import { delayedFlag, type Flag, type Value } from './value.js';

/** Shorter delays cost less as registers than a RAM's address and mask do. */
export const isWorthRam = ({ width }: Word, beats: number): boolean => beats >= (width > 2 ? 16 : 48);

export interface Ram {
  readonly stage: number;
  readonly depth: number;
  readonly write: readonly Value[];
  readonly read: readonly Value[];
}

/** The RAM's read register. `stored` must be a word that the stage can read as it is. */
export function ram(builder: NetlistBuilder, name: string, stored: Value, { stage, depth, write, read }: Ram): Value {
  const { type, range } = builder.words[stored.word];
  const [from, enable] = [{ word: stored.word, shift: 0 }, builder.enableAt(stage)];
  const addresses = { write: write.map(({ word }) => word), read: read.map(({ word }) => word) };
  return builder.push({ kind: 'memory', from, depth, enable, ...addresses }, { name, type, range, stage });
}

export const needsMask = (builder: NetlistBuilder, { word }: Value): boolean =>
  builder.silentPast || builder.words[word].type === 'flag';

export function masked(builder: NetlistBuilder, name: string, value: Value, isWritten: Flag): Value {
  if (builder.words[value.word].type === 'flag') return flagWord(builder, name, [[isWritten, value]]);
  return select(builder, name, [[isWritten, value]], undefined);
}

/** What `beats` registers in a row would show to their own stage: a ring in RAM, and its read register. */
export function ramDelay(builder: NetlistBuilder, name: string, stored: Value, stage: number, beats: number): Value {
  const { enable } = builder.pace;
  const counting = { stage, modulus: beats - 1, enable };
  const ring = `ring${counting.modulus}_s${stage}`;
  return builder.with({ pace: { enable, stride: 1 }, pinned: stage }, () => {
    const head = [counter(builder, ring, counting)];
    const value = ram(builder, `${name}_read`, stored, { stage, depth: counting.modulus, write: head, read: head });
    if (!needsMask(builder, stored)) return value;
    const wrapped = builder.once(['wrapped', counting], () =>
      latch(builder, `${ring}_full`, stage, (before) => [
        [before],
        [counterAt(builder, ring, counting, counting.modulus - 1)],
      ]),
    );
    // The beat after the one that fills the ring reads its first entry, and the next one sees that.
    return masked(builder, `${name}_masked`, value, delayedFlag(wrapped, 2));
  });
}
