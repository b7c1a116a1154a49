import { join } from 'node:path';
import { checkClock } from '../compile/clock.js';
import { withPipeline, type Cores } from '../compile/compile.js';
import { certificateOf } from '../emit/certificate.js';
import { packageFiles } from '../emit/packaging.js';
import { InputError } from '../errors.js';
import { CERTIFICATE_FILE } from '../formats/certificate-file.js';
import { designFile, parseDesign, type DesignFile } from '../formats/design-file.js';
import { withFolder } from '../formats/folder-lock.js';
import { toJson } from '../formats/json.js';
import { readManifest, type Manifest } from '../formats/manifest-file.js';
import { leftOver, REPORT_FILES, writeFolder, type Files } from '../formats/output-folder.js';
import { earlier, readSource, type Source } from '../formats/source.js';
import { staleFiles, type StaleFile } from '../formats/stale-files.js';
import { quoted } from '../formats/text-file.js';
import { describeViolation } from '../ladder/demands.js';
import type { Design } from '../ladder/design.js';
import { describeNarrowing } from '../ladder/hardware.js';
import { latticeViolations } from '../ladder/image/demands.js';
import { onLattice } from '../ladder/image/plan.js';
import { violationsOfLevel } from '../ladder/level.js';
import { printed } from '../passes/inspect.js';
import { PASS_NAMES } from '../passes/passes.js';
import { costSummary } from '../report/cost.js';
import { coreSummary, designSummary } from '../report/summary.js';
import { indented } from '../report/table.js';
import { simFiles } from '../verify/bench-files.js';
import { designSource } from './design-input.js';
import { folderFor, messenger, type Hooks, type OutputOptions } from './options.js';
import { productOf } from './product.js';
import { designWarnings } from './warnings.js';

export interface EmitOptions extends OutputOptions, Hooks {
  /** Write nothing, and list the files that would change. */
  readonly check?: boolean;
  /** Write nothing, and give both cores as the compiler has them after this pass; after `true`, each pass. */
  readonly dumpIr?: string | boolean;
}

export interface EmitResult {
  readonly folder: string;
  readonly design: DesignFile;
  readonly manifest: Manifest;
  /** With `check`: that no file is stale. */
  readonly passed?: boolean;
  /** With `check`: the files that are not what the design gives. */
  readonly stale?: readonly StaleFile[];
  /** What the CLI prints. */
  readonly summary: string;
}

/** design.json, unless the folder's own already says the same: that one may be hand-written, and stays as it is. */
function designEntry(folder: string, design: Design): [string, string][] {
  const textOf = (own: Design): string => toJson(designFile(own));
  const present = earlier(join(folder, 'design.json'), (path) => parseDesign(readSource(path), () => undefined));
  const isSame = present && textOf({ ...present, pipeline: present.pipeline ?? design.pipeline }) === textOf(design);
  return isSame ? [] : [['design.json', textOf(design)]];
}

interface Contents {
  readonly cores: Cores;
  readonly manifest: Manifest;
  /** All that belongs in the folder. */
  readonly files: Files;
  /** What the last run put there. */
  readonly before: readonly string[];
}

function contentsOf(folder: string, design: Design): Contents {
  const { cores, manifest: described, rtl, cModel, vectors } = productOf(design);
  checkClock(design, cores);
  const benches = simFiles(design, described, vectors());
  const sources = [
    ...rtl(),
    ...cModel(),
    ...packageFiles(design, cores, described),
    [CERTIFICATE_FILE, toJson(certificateOf(cores))] as const,
    ...[...benches].map(([name, text]) => [`sim/${name}`, text] as const),
  ];
  const manifest = { ...described, files: sources.map(([path]) => path) };
  const files = new Map([
    ...sources,
    ...designEntry(folder, withPipeline(design, cores)),
    ['manifest.json', toJson(manifest)],
  ]);
  return { cores, manifest, files, before: earlier(join(folder, 'manifest.json'), readManifest)?.files ?? [] };
}

/** What docs/ci.md tells a project to commit. Any other file counts only where it exists. */
const isCommitted = (path: string): boolean =>
  ['design.json', 'manifest.json'].includes(path) || path.startsWith('rtl/');

function checkDesign(design: Design, options: OutputOptions): EmitResult {
  const folder = folderFor(design.name, options);
  const { manifest, files, before } = contentsOf(folder, design);
  const stale = staleFiles(folder, files, before, (path) => !isCommitted(path));
  const summary =
    stale.length === 0
      ? [`PASS ${folder} is what the design gives`]
      : [
          `FAIL ${folder} is not what the design gives; run liftgen emit without --check, and commit the result`,
          ...indented(stale.map(({ path, reason }) => `${path} ${reason}`)),
        ];
  return {
    folder,
    design: designFile(design),
    manifest,
    passed: stale.length === 0,
    stale,
    summary: summary.join('\n'),
  };
}

function dumpDesign(design: Design, options: EmitOptions): EmitResult {
  const { dumpIr, check } = options;
  if (check) throw new InputError('--dump-ir and --check each print their own result; give one of them');
  if (typeof dumpIr === 'string' && !PASS_NAMES.includes(dumpIr))
    throw new InputError(`--dump-ir: there is no pass ${quoted(dumpIr)}; choose from ${PASS_NAMES.join(', ')}`);
  const texts: string[] = [];
  const { manifest } = productOf(design, (pass, result) => {
    if (dumpIr === true || dumpIr === pass) texts.push(`after ${pass}: ${printed(result)}`);
  });
  return {
    folder: folderFor(design.name, options),
    design: designFile(design),
    manifest,
    summary: texts.join('\n').trimEnd(),
  };
}

/** What `emit` would do to a folder, and say. */
export interface Emission {
  readonly files: Files;
  readonly obsolete: readonly string[];
  readonly result: EmitResult;
}

export function planEmission(folder: string, design: Design, hooks: Hooks): Emission {
  const { cores, manifest, files, before } = contentsOf(folder, design);
  designWarnings(design, cores).forEach((warning) => messenger(hooks)(warning));
  const reports = leftOver(folder, REPORT_FILES);
  const isOutdated = reports.length > 0 && staleFiles(folder, files, [], () => false).length > 0;
  const loss = manifest.lossless === false && design.hardware.narrowOutput;
  const summary = [
    ...designSummary(design, cores),
    '',
    ...coreSummary([manifest.analysis, manifest.synthesis]),
    ...indented(loss ? [`No longer lossless: the bands are ${describeNarrowing(loss)}.`] : []),
    '',
    ...costSummary(design, cores),
    '',
    `Wrote ${folder}`,
  ];
  return {
    files,
    obsolete: isOutdated ? [...before, ...reports] : before,
    result: { folder, design: designFile(withPipeline(design, cores)), manifest, summary: summary.join('\n') },
  };
}

export function emitDesign(design: Design, options: OutputOptions & Hooks): EmitResult {
  const folder = folderFor(design.name, options);
  return withFolder(folder, () => {
    const { files, obsolete, result } = planEmission(folder, design, options);
    writeFolder(folder, files, obsolete);
    return result;
  });
}

/** Reads a design, and warns of each demand that it carries and does not meet, as happens when its taps are edited. */
export function designFrom(source: Source, hooks: Hooks): Design {
  const design = parseDesign(source, messenger(hooks));
  const masks = onLattice(design);
  [design, ...(design.tree?.deeper ?? [])].forEach((level, depth) => {
    const subject = design.tree ? `level ${depth + 1}` : 'the design';
    const violations = masks ? latticeViolations(masks) : violationsOfLevel(level);
    for (const violation of violations)
      messenger(hooks)(`warning: ${subject} misses its own spec: ${describeViolation(violation)}`);
  });
  return design;
}

/** Writes design.json, manifest.json, rtl/, c/ and sim/ for a design: a path, the file's data, or a wavelet's name. */
export function emit(input: string | DesignFile, options: EmitOptions = {}): EmitResult {
  const design = designFrom(designSource(input, options), options);
  if (options.dumpIr) return dumpDesign(design, options);
  return options.check ? checkDesign(design, options) : emitDesign(design, options);
}
