import { InputError } from '../errors.js';
import { parseDesign, type DesignFile } from '../formats/design-file.js';
import { misfit, readSignal } from '../formats/signal-file.js';
import { sourceOf } from '../formats/source.js';
import { bandsOf, type Band } from '../model/run.js';
import { messenger, type Hooks } from './options.js';

export interface RunResult {
  readonly bands: readonly Band[];
}

function checkedSamples(samples: readonly (number | bigint)[], inputWidth: number): bigint[] {
  return samples.map((sample, i) => {
    const isWhole = typeof sample === 'bigint' || Number.isInteger(sample);
    const reason = isWhole ? misfit(BigInt(sample), inputWidth) : `${sample} is not a whole number`;
    if (reason) throw new InputError(`sample ${i}: ${reason}`);
    return BigInt(sample);
  });
}

/** The golden model's bands for a signal, given as a path or as samples. */
export function run(
  input: string | DesignFile,
  signal: string | readonly (number | bigint)[],
  options: Hooks = {},
): RunResult {
  const design = parseDesign(sourceOf(input, 'the design'), messenger(options));
  const { inputWidth } = design.hardware;
  return {
    bands: bandsOf(
      design,
      typeof signal === 'string'
        ? readSignal(signal, inputWidth, messenger(options))
        : checkedSamples(signal, inputWidth),
    ),
  };
}
