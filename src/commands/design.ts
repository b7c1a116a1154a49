import { join } from 'node:path';
import { predictedFailures, tunedTo } from '../accuracy/limits.js';
import { checkClock } from '../compile/clock.js';
import { coresOf, withPipeline } from '../compile/compile.js';
import { InputError, UnmetSpecError } from '../errors.js';
import { designFile, isDesign, parseDesign, type DesignFile } from '../formats/design-file.js';
import { withFolder } from '../formats/folder-lock.js';
import { toJson } from '../formats/json.js';
import { checkWritable, writeFolder } from '../formats/output-folder.js';
import { channelsIn } from '../formats/sections.js';
import { sourceOf, type Source } from '../formats/source.js';
import { parseChannelSpec, parseOverrides, parseSpec, type SpecFile } from '../formats/spec-file.js';
import { inputOf, isWaveletSpec, parseWaveletSpec, type WaveletSpecFile } from '../formats/wavelet-spec.js';
import type { Design } from '../ladder/design.js';
import { hasCores } from '../ladder/image/plan.js';
import { MissedDemandsError } from '../ladder/remedy.js';
import type { Effort, Spec } from '../ladder/spec.js';
import { countAdders } from '../netlist/counts.js';
import { costSummary } from '../report/cost.js';
import { designSummary } from '../report/summary.js';
import type { Progress } from '../search/halving.js';
import type { AnySpec } from '../structures/structure.js';
import { adviceFor, type Trial } from './advice.js';
import { checkDemands } from './demands.js';
import { findAnyDesign, findDesign, remediesIn, type FindControls } from './find.js';
import { idleKeyWarnings } from './idle-keys.js';
import { checkpoint, folderFor, messenger, type Hooks, type OutputOptions } from './options.js';
import { designWarnings } from './warnings.js';

export type { Effort, Progress };

export interface SearchOptions extends Hooks {
  /** These three take the place of the spec's search.seed, search.effort and hardware.maxAdderDepth. */
  readonly seed?: number;
  readonly effort?: Effort;
  readonly maxDepth?: number;
  /** Worker threads, one for each core if left out. The design does not depend on them. */
  readonly jobs?: number;
  readonly onProgress?: (progress: Progress) => void;
}

export interface DesignResult {
  readonly folder: string;
  readonly design: DesignFile;
  /** Those of the analysis core; 0 in more than three dimensions, where there is none. */
  readonly adders: number;
  /** What the CLI prints. */
  readonly summary: string;
}

export function specFrom(source: Source, options: SearchOptions): Spec {
  if (isDesign(source))
    throw new InputError(
      `${source.place([])}: this is a design, and a spec is needed; give it to liftgen emit or build`,
    );
  if (isWaveletSpec(source))
    throw new InputError(`${source.place([])}: this needs a spec with a response, not a wavelet`);
  if (channelsIn(source) > 2)
    throw new InputError(`${source.place(['transform', 'channels'])}: this needs a spec of two channels`);
  return overridden(parseSpec(source), options);
}

function overridden<T extends AnySpec>(spec: T, options: SearchOptions): T {
  const {
    seed = spec.search.seed,
    effort = spec.search.effort,
    maxDepth = spec.hardware.maxAdderDepth,
  } = parseOverrides(options);
  return { ...spec, search: { seed, effort }, hardware: { ...spec.hardware, maxAdderDepth: maxDepth } };
}

export const PARTIAL_DESIGN = 'design.partial.json';

export const writeDesign = (folder: string, design: Design, name = 'design.json'): void =>
  withFolder(folder, () => writeFolder(folder, new Map([[name, toJson(designFile(design))]])));

export function savePartial(folder: string, design: Design, hooks: Hooks): void {
  writeDesign(folder, design, PARTIAL_DESIGN);
  messenger(hooks)(`Stopped. The best design so far is in ${join(folder, PARTIAL_DESIGN)}`);
}

export function anySpecFrom(source: Source, options: SearchOptions): AnySpec {
  if (isDesign(source)) return specFrom(source, options);
  if (isWaveletSpec(source)) return overridden(parseWaveletSpec(source), options);
  return channelsIn(source) > 2 ? overridden(parseChannelSpec(source), options) : specFrom(source, options);
}

/** What is written must open again, and a search can find a ladder that is too long for a file or for an image. */
function readable(design: Design): Design {
  parseDesign(sourceOf(designFile(design), `the design for ${design.name}`), () => undefined);
  return design;
}

/** Chooses the guard bits and the offsets that the spec's limits ask for. A standard's are fixed. */
export async function withAccuracy(found: Design, spec: AnySpec): Promise<Design> {
  const { accuracy } = spec;
  if (!accuracy) return found;
  const isFixed =
    'wavelet' in spec &&
    !found.image?.lattice &&
    found.ladder.channels === 2 &&
    (await import('../structures/wavelet.js')).waveletOf(spec.wavelet).standard !== undefined;
  if (isFixed && accuracy.offsets)
    throw new InputError(`${spec.wavelet.subject} is a standard, whose bits are fixed; remove accuracy.offsets`);
  if (found.ladder.composition && accuracy.offsets)
    throw new InputError(`${found.name}: only a plain ladder's offsets can be chosen; remove accuracy.offsets`);
  const design = {
    ...(isFixed ? found : tunedTo(found, accuracy)),
    accuracy,
  };
  const violations = predictedFailures(design);
  if (violations.length > 0)
    throw new MissedDemandsError(`the design that was found misses its accuracy limits: ${violations.join('; ')}`, []);
  return design;
}

/** A new design's cores are made smallest in gates, unless its spec names a device. */
export const withTarget = (design: Design): Design =>
  hasCores(design)
    ? { ...design, hardware: { ...design.hardware, target: design.hardware.target ?? 'generic' } }
    : design;

/** A design that meets every demand of the spec. Keys that had no effect on it draw a warning. */
export async function designFor(source: Source, spec: AnySpec, controls: FindControls): Promise<Design> {
  const found = await findDesign(spec, controls);
  for (const warning of idleKeyWarnings(source, spec, found)) controls.say(`warning: ${warning}`);
  checkDemands(spec, readable(found.design));
  return withTarget(await withAccuracy(found.design, spec));
}

/** Searches, once it is known that the result can be saved. If aborted, it saves the best so far as a partial design. */
export async function searchInto(source: Source, options: SearchOptions & OutputOptions): Promise<Design> {
  const spec = anySpecFrom(source, options);
  const say = messenger(options);
  const folder = folderFor(spec.name, options);
  checkWritable(folder, ['design.json']);
  say(`Designing ${spec.name} (effort ${spec.search.effort}, seed ${spec.search.seed})`);
  const onAbort = (partial: Design): void => savePartial(folder, withTarget(partial), options);
  const { jobs, signal, onProgress } = options;
  try {
    return await designFor(source, spec, { jobs, signal, onProgress, onAbort, say });
  } catch (error) {
    if (!(error instanceof UnmetSpecError)) throw error;
    const trial: Trial = (changed, remedy) => {
      // An option would overrule the change.
      const changes = (key: string): boolean => remedy.some((change) => change.key === key);
      const maxDepth = changes('hardware.maxAdderDepth') ? undefined : options.maxDepth;
      const effort = changes('search.effort') ? undefined : options.effort;
      return findAnyDesign(anySpecFrom(changed, { ...options, maxDepth, effort }), { jobs, signal });
    };
    const advice = await adviceFor(source, remediesIn(error, spec), trial, say);
    throw new UnmetSpecError([`${source.file ?? spec.name}: ${error.message}`, ...advice].join('\n'));
  }
}

/** Finds the ladder with the fewest adders for a spec, given as a path or as the file's data, and writes design.json. */
export async function design(
  input: string | SpecFile | WaveletSpecFile,
  options: SearchOptions & OutputOptions = {},
): Promise<DesignResult> {
  const found = await searchInto(inputOf(input, 'the spec'), options);
  const folder = folderFor(found.name, options);
  // Frames and trees change the count, so it is taken from the core.
  const cores = hasCores(found) ? coresOf(found) : undefined;
  if (cores) checkClock(found, cores);
  const stored = cores ? withPipeline(found, cores) : found;
  const adders = cores ? countAdders(cores.analysis) : 0;
  for (const warning of cores ? designWarnings(found, cores) : []) messenger(options)(warning);
  await checkpoint(options).catch((error: unknown) => {
    savePartial(folder, found, options);
    throw error;
  });
  writeDesign(folder, stored);
  const summary = [
    ...designSummary(found, cores),
    '',
    ...(cores ? [...costSummary(found, cores), ''] : []),
    `${cores ? `${adders} adders` : 'For the model alone'}. Wrote ${join(folder, 'design.json')}`,
  ];
  return { folder, design: designFile(stored), adders, summary: summary.join('\n') };
}
