import { join } from 'node:path';
import { isDesign, type DesignFile } from '../formats/design-file.js';
import { withFolder } from '../formats/folder-lock.js';
import { checkWritable, REPORT_FILES } from '../formats/output-folder.js';
import type { SpecFile } from '../formats/spec-file.js';
import { inputOf, type WaveletSpecFile } from '../formats/wavelet-spec.js';
import type { Design } from '../ladder/design.js';
import { inScratch } from '../tools/scratch.js';
import { chooseSimulators, wasCutShort } from '../verify/simulate.js';
import { PARTIAL_DESIGN, savePartial, searchInto, writeDesign, type SearchOptions } from './design.js';
import { draftFiles, hasOutput, publishDraft } from './draft.js';
import { designFrom, planEmission, type EmitResult } from './emit.js';
import { checkpoint, folderFor, type OutputOptions } from './options.js';
import { reportDraft } from './report.js';
import { verifyDraft, type VerifyOptions, type VerifyResult } from './verify.js';

export type BuildOptions = SearchOptions &
  VerifyOptions &
  OutputOptions & {
    /** Whether to write report.html and datasheet.md; true if left out. */
    readonly report?: boolean;
  };
export type BuildResult = EmitResult & VerifyResult;

/** The new cores are checked in a scratch folder, so the output folder is not touched until there is a verdict. */
async function buildInto(folder: string, design: Design, options: BuildOptions): Promise<BuildResult> {
  const emission = planEmission(folder, design, options);
  const wantsReport = options.report !== false;
  checkWritable(folder, emission.files.keys());
  if (wantsReport) checkWritable(folder, REPORT_FILES, 'rename it');
  await checkpoint(options);
  return inScratch(draftFiles(emission), async (draft) => {
    const verified = await (wantsReport ? reportDraft : verifyDraft)(draft, folder, options);
    const result = { ...emission.result, ...verified };
    await checkpoint(options);
    if (wasCutShort(verified.simulations) && hasOutput(folder)) {
      // The new cores have not been checked, and the old ones may have been.
      writeDesign(folder, design, PARTIAL_DESIGN);
      const note = `The simulator did not finish, so ${folder} is as it was. The new design is in ${join(folder, PARTIAL_DESIGN)}`;
      return { ...result, summary: `${verified.summary}\n\n${note}` };
    }
    publishDraft(draft, folder, emission, verified.simulations);
    return { ...result, summary: `${emission.result.summary}\n\n${verified.summary}` };
  });
}

/** The main job, for a spec or a design: search if need be, emit, verify and report. */
export async function build(
  input: string | SpecFile | WaveletSpecFile | DesignFile,
  options: BuildOptions = {},
): Promise<BuildResult> {
  const source = inputOf(input, 'the spec');
  // A missing simulator is better heard of before the search than after it.
  chooseSimulators(options.sim);
  const design = isDesign(source) ? designFrom(source, options) : await searchInto(source, options);
  const folder = folderFor(design.name, options);
  return withFolder(folder, async () => {
    try {
      return await buildInto(folder, design, options);
    } catch (error) {
      // A search may have taken minutes, so its result is kept.
      if (!isDesign(source) && options.signal?.aborted) savePartial(folder, design, options);
      throw error;
    }
  });
}
