// Registers that steer. Their own stage reads them, and they keep their value through the beats that are not theirs.
import type { NetlistBuilder } from '../builder.js';
import { FLAG, flagWord } from '../control.js';
import { EVERY_BEAT, type Flag, type Value } from '../value.js';

/** Builds control words, which mean something on every beat, in one stage. */
export const steering = <T>(builder: NetlistBuilder, stage: number, build: () => T): T =>
  builder.with({ pace: EVERY_BEAT, pinned: stage }, build);

function load(builder: NetlistBuilder, register: Value, word: number, enable: Flag): void {
  const { stage, type } = builder.words[register.word];
  const when = typeof enable === 'boolean' ? undefined : builder.literal(enable, stage);
  builder.amend(register, {
    operation: { kind: 'register', from: { word, shift: 0 }, reset: type === 'flag', enable: when },
  });
}

/** What a word was on the last beat with `enable`. The caller answers for its being there to read in this stage. */
export function captured(builder: NetlistBuilder, name: string, word: number, stage: number, enable: Flag): Value {
  const { type, range } = builder.words[word];
  const register = steering(builder, stage, () => builder.declare({ name, type, range, stage }));
  load(builder, register, word, enable);
  return register;
}

/** A flag that is false after reset. */
export interface State extends Value {
  /** Says what it becomes after each beat with `enable`, and returns that. */
  readonly becomes: (products: readonly (readonly Flag[])[], enable?: Flag) => Value;
}

export function state(builder: NetlistBuilder, name: string, stage: number, note?: string): State {
  const register = steering(builder, stage, () => builder.declare({ ...FLAG, name, stage, note }));
  return {
    ...register,
    becomes: (products, enable = true) => {
      const next = steering(builder, stage, () => flagWord(builder, `${name}_next`, products));
      load(builder, register, next.word, enable);
      return next;
    },
  };
}
