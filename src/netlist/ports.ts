// The words that stand at a core's ports.
import { signedInterval } from '../math/interval.js';
import type { NetlistBuilder } from './builder.js';
import { flagWord } from './control.js';
import { formOf } from './linear-form.js';
import type { Lane, Sideband } from './netlist.js';
import type { Flag, Value } from './value.js';

export const inputLanes = (builder: NetlistBuilder, lanes: readonly Lane[]): Value[] =>
  lanes.map(({ name, width, lsb }, lane) => {
    const range = signedInterval(width);
    return builder.push(
      { kind: 'input', port: 'tdata', lsb },
      { name, form: formOf({ range, lane }), range, stage: 0 },
    );
  });

/** A word of `width` bits that shows the value at `stage`. The value must fit, and not be negative. */
export function output(builder: NetlistBuilder, name: string, value: Value, stage: number, width?: number): number {
  // No beat leaves the last stage into a register, so any delay must come before it.
  builder.carry(value.word, stage - 1, value.delay);
  const [from] = builder.gather([value], 0, stage).operands;
  const { type } = builder.words[value.word];
  const shown = builder.push(
    { kind: 'resize', from },
    { name, type, form: builder.formOf(value), range: builder.rangeOf(value), stage },
  );
  if (width) builder.amend(shown, { width });
  return shown.word;
}

export const flagInStage = (builder: NetlistBuilder, name: string, flag: Flag, stage: number): number =>
  builder.with({ pinned: stage }, () => flagWord(builder, name, [[flag]]).word);

export const flagAtPort = (builder: NetlistBuilder, name: string, flag: Flag, stages: number): number =>
  builder.carry(flagInStage(builder, name, flag, stages - 1), stages, 0);

export function sideband({ words }: NetlistBuilder, name: Sideband['name'], word: number): Sideband {
  return { name, word, width: words[word].width, ...(words[word].type === 'flag' && { isFlag: true }) };
}
