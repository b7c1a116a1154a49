import { join } from 'node:path';
import { isDesign, type DesignFile } from '../formats/design-file.js';
import { withFolder } from '../formats/folder-lock.js';
import { readManifest } from '../formats/manifest-file.js';
import { ourFiles, REPORT_FILES, writeFolder } from '../formats/output-folder.js';
import { earlier } from '../formats/source.js';
import type { SpecFile } from '../formats/spec-file.js';
import { readBytes } from '../formats/text-file.js';
import { inputOf, type WaveletSpecFile } from '../formats/wavelet-spec.js';
import { chooseSimulators, wasCutShort } from '../verify/simulate.js';
import { PARTIAL_DESIGN, searchInto, writeDesign, type SearchOptions } from './design.js';
import { designFrom, emitDesign, type EmitResult } from './emit.js';
import { folderFor, type OutputOptions } from './options.js';
import { report } from './report.js';
import { verify, type VerifyOptions, type VerifyResult } from './verify.js';

export type BuildOptions = SearchOptions &
  VerifyOptions &
  OutputOptions & {
    /** Whether to write report.html and datasheet.md; true if left out. */
    readonly report?: boolean;
  };
export type BuildResult = EmitResult & VerifyResult;

/** What an earlier run wrote there. */
function outputIn(folder: string): Map<string, Buffer> {
  const files = earlier(join(folder, 'manifest.json'), readManifest)?.files;
  const paths = files ? ourFiles(folder, [...files, ...REPORT_FILES, 'design.json', 'manifest.json']) : [];
  return new Map(paths.map((path) => [path, readBytes(join(folder, path))]));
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
    const before = outputIn(folder);
    const emitted = emitDesign(design, options);
    const verified = await (options.report === false ? verify : report)(folder, options);
    const result = { ...emitted, ...verified, summary: `${emitted.summary}\n\n${verified.summary}` };
    if (before.size === 0 || !wasCutShort(verified.simulations)) return result;
    // The new cores have not been checked, and the old ones may have been.
    writeFolder(folder, before, emitted.manifest.files);
    writeDesign(folder, design, PARTIAL_DESIGN);
    const note = `The simulator did not finish, so ${folder} is as it was. The new design is in ${join(folder, PARTIAL_DESIGN)}`;
    return { ...result, summary: `${verified.summary}\n\n${note}` };
  });
}
