// The levels of the control inputs while a core is reset.
import type { Hardware } from '../ladder/hardware.js';

/** The inputs that may be high during a reset, in the order of their bits in a stimulus's heading. */
const RESET_INPUTS = ['tready', 'tvalid', 'ce'] as const;
export type ResetInput = (typeof RESET_INPUTS)[number];

export interface ResetCase {
  readonly name: string;
  readonly highInReset: readonly ResetInput[];
}

export const resetBits = (highInReset: readonly ResetInput[] = []): number =>
  highInReset.reduce((bits, input) => bits | (1 << RESET_INPUTS.indexOf(input)), 0);

/** Every combination of the inputs that these cores have, but that of all low, with which other stimuli start. */
export function resetCases({ backpressure, clockEnable = false }: Hardware): ResetCase[] {
  const isPresent = { tready: backpressure, tvalid: true, ce: clockEnable };
  let combinations: ResetInput[][] = [[]];
  for (const input of RESET_INPUTS.filter((name) => isPresent[name]))
    combinations = [...combinations, ...combinations.map((others) => [input, ...others])];
  return combinations.slice(1).map((highInReset) => ({ name: `reset-with-${highInReset.join('-')}`, highInReset }));
}
