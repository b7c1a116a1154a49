import { join } from 'node:path';
import { manifestOf, rtlFiles } from '../emit/rtl.js';
import { designFile, parseDesign, type DesignFile } from '../formats/design-file.js';
import { toJson } from '../formats/json.js';
import { readManifest, type Manifest } from '../formats/manifest-file.js';
import { writeFolder } from '../formats/output-folder.js';
import { earlier, readSource, sourceOf, type Source } from '../formats/source.js';
import { describeMiss, missesOf, responseTo } from '../ladder/demands.js';
import type { Design } from '../ladder/design.js';
import { lowerDesign } from '../netlist/lower.js';
import { coreSummary, designSummary, headerFigures } from '../report/summary.js';
import { benchFiles } from '../verify/bench-files.js';
import { stimuliFor } from '../verify/stimuli.js';
import { folderFor, messenger, type Hooks, type OutputOptions } from './options.js';

export interface EmitResult {
  readonly folder: string;
  readonly design: DesignFile;
  readonly manifest: Manifest;
  /** What the CLI prints. */
  readonly summary: string;
}

/** design.json, unless the folder's own already says the same: that one may be hand-written, and stays as it is. */
function designEntry(folder: string, design: Design): [string, string][] {
  const text = toJson(designFile(design));
  const present = earlier(join(folder, 'design.json'), (path) => parseDesign(readSource(path), () => undefined));
  return present && toJson(designFile(present)) === text ? [] : [['design.json', text]];
}

export function emitDesign(design: Design, options: OutputOptions): EmitResult {
  const folder = folderFor(design.name, options);
  const cores = lowerDesign(design);
  const described = manifestOf(design, cores);
  const benches = benchFiles(design, described, stimuliFor(design, cores, described));
  const sources = [
    ...rtlFiles(design, cores, headerFigures(design)),
    ...[...benches].map(([name, text]) => [`sim/${name}`, text] as const),
  ];
  const manifest = { ...described, files: sources.map(([path]) => path) };
  const files = new Map([...sources, ...designEntry(folder, design), ['manifest.json', toJson(manifest)]]);
  writeFolder(folder, files, earlier(join(folder, 'manifest.json'), readManifest)?.files);
  const summary = [
    ...designSummary(design),
    '',
    ...coreSummary([manifest.analysis, manifest.synthesis]),
    '',
    `Wrote ${folder}`,
  ];
  return { folder, design: designFile(design), manifest, summary: summary.join('\n') };
}

/** Reads a design, and warns of each demand that it carries and does not meet, as happens when its taps are edited. */
export function designFrom(source: Source, hooks: Hooks): Design {
  const design = parseDesign(source, messenger(hooks));
  [design, ...(design.tree?.deeper ?? [])].forEach(({ ladder, response }, depth) => {
    const subject = design.tree ? `level ${depth + 1}` : 'the design';
    for (const miss of response ? missesOf(response, responseTo(response, ladder)) : [])
      messenger(hooks)(`warning: ${subject} misses its own spec: ${describeMiss(miss)}`);
  });
  return design;
}

/** Writes design.json, manifest.json, rtl/ and sim/ for a design, given as a path or as the file's data. */
export const emit = (input: string | DesignFile, options: OutputOptions & Hooks = {}): EmitResult =>
  emitDesign(designFrom(sourceOf(input, 'the design'), options), options);
