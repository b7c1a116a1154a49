/** A word's value `delay` samples ago, times ±2^shift. Signs, shifts and delays cost nothing until logic needs them. */
export interface Value {
  readonly word: number;
  readonly shift: number;
  readonly negative: boolean;
  readonly delay: number;
}

/** A constant, or the value of a flag word, where `negative` stands for its opposite. */
export type Flag = Value | boolean;

/** How the words of one part of a core keep time. */
export interface Pace {
  /** The beats that are theirs. */
  readonly enable: Flag;
  /** How many of those lie between a sample and the next of the same signal. */
  readonly stride: number;
  /** The rounds of a period in which `enable` holds; all, if absent. */
  readonly rounds?: readonly boolean[];
}

export const EVERY_BEAT: Pace = { enable: true, stride: 1 };

export const plain = (word: number): Value => ({ word, shift: 0, negative: false, delay: 0 });

export const delayed = (value: Value, samples: number): Value => ({ ...value, delay: value.delay + samples });

export const negated = (value: Value): Value => ({ ...value, negative: !value.negative });

export const delayedFlag = (flag: Flag, samples: number): Flag =>
  typeof flag === 'boolean' ? flag : delayed(flag, samples);

export const not = (flag: Flag): Flag => (typeof flag === 'boolean' ? !flag : negated(flag));

/** The sign, shift and delay that two values share. They stay outside the adder, whose word is the sum without them. */
export const commonFactor = (a: Value, b: Value, signIfMixed: boolean): Omit<Value, 'word'> => ({
  shift: Math.min(a.shift, b.shift),
  negative: a.negative === b.negative ? a.negative : signIfMixed,
  delay: Math.min(a.delay, b.delay),
});
