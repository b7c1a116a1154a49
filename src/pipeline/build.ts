import { isDesign, type DesignFile } from '../formats/design-file.js';
import type { SpecFile } from '../formats/spec-file.js';
import { inputOf, type WaveletSpecFile } from '../formats/wavelet-spec.js';
import { chooseSimulators } from '../verify/simulate.js';
import { searchInto, type SearchOptions } from './design.js';
import { designFrom, emitDesign, type EmitResult } from './emit.js';
import type { OutputOptions } from './options.js';
import { report } from './report.js';
import { verify, type VerifyOptions, type VerifyResult } from './verify.js';

export type BuildOptions = SearchOptions &
  VerifyOptions &
  OutputOptions & {
    /** Whether to write report.html and datasheet.md; true if left out. */
    readonly report?: boolean;
  };
export type BuildResult = EmitResult & VerifyResult;

/** The main job, for a spec or a design: search if need be, emit, verify and report. */
export async function build(
  input: string | SpecFile | WaveletSpecFile | DesignFile,
  options: BuildOptions = {},
): Promise<BuildResult> {
  const source = inputOf(input, 'the spec');
  // A missing simulator is better heard of before the search than after it.
  chooseSimulators(options.sim);
  const emitted = emitDesign(
    isDesign(source) ? designFrom(source, options) : await searchInto(source, options),
    options,
  );
  const verified = await (options.report === false ? verify : report)(emitted.folder, options);
  return { ...emitted, ...verified, summary: `${emitted.summary}\n\n${verified.summary}` };
}
