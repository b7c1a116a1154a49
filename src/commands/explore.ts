import { join } from 'node:path';
import { InputError, UnmetSpecError } from '../errors.js';
import { checkWritable } from '../formats/output-folder.js';
import { sourceOf } from '../formats/source.js';
import { parseSweep, type SpecFile } from '../formats/spec-file.js';
import { meets, type Demands } from '../ladder/demands.js';
import type { Design } from '../ladder/design.js';
import { addersIn } from '../ladder/findings.js';
import { systemDelay } from '../ladder/ladder.js';
import { eachBand, type Pair } from '../ladder/response.js';
import type { Spec } from '../ladder/spec.js';
import { explorationSummary, type ExploredPoint } from '../report/exploration.js';
import { search } from '../search/search.js';
import { specFrom, withAccuracy, withTarget, writeDesign, type SearchOptions } from './design.js';
import { checkpoint, folderFor, messenger, type OutputOptions } from './options.js';

export type { ExploredPoint };

export interface ExploreOptions extends SearchOptions, OutputOptions {
  /** Changes to the spec's attenuation, in dB; -6, -3, 0, 3 and 6 if left out. */
  readonly db?: readonly number[];
  /** Delay limits; some on either side of the spec's if left out. */
  readonly delay?: readonly number[];
}

export interface ExploreResult {
  readonly attenuation: readonly ExploredPoint[];
  readonly delay: readonly ExploredPoint[];
  /** What the CLI prints. */
  readonly summary: string;
}

const DB_CHANGES = [-6, -3, 0, 3, 6];
const DELAY_FACTORS = [0.7, 0.85, 1, 1.2, 1.5];

const nameOf = ({ stopbandDb, maxDelay }: Demands): string =>
  `${[...new Set(stopbandDb)].join('-')}dB${maxDelay === undefined ? '' : `-delay${maxDelay}`}`;

/** A two-channel ladder's delay is odd. */
const delaysAround = (delay: number): number[] =>
  DELAY_FACTORS.map((factor) => 2 * Math.round((factor * delay - 1) / 2) + 1);

/** Searches each point once, and remembers the designs. */
class SweepCache {
  private readonly designs = new Map<string, Design | undefined>();

  constructor(
    private readonly spec: Spec,
    private readonly options: SearchOptions,
  ) {}

  async visit(response: Demands): Promise<void> {
    if (this.designs.has(nameOf(response))) return;
    const { jobs, signal, onProgress } = this.options;
    messenger(this.options)(`Designing ${nameOf(response)}`);
    const found = await search({ ...this.spec, response }, { jobs, signal, onProgress })
      .then((design) => withAccuracy(design, this.spec))
      .catch((error: unknown) => {
        if (error instanceof UnmetSpecError) return undefined;
        throw error;
      });
    signal?.throwIfAborted();
    this.designs.set(nameOf(response), found);
  }

  /** A design found for a harder point may be the cheapest for this one too. Its certificates do not carry over. */
  cheapestFor(response: Demands): Design | undefined {
    const own = this.designs.get(nameOf(response));
    const fitting = [own, ...this.designs.values()].flatMap((design) =>
      design && meets(response, design.ladder) ? [design] : [],
    );
    const best = fitting.sort((a, b) => addersIn(a) - addersIn(b)).at(0);
    if (best === own || !best?.search) return best;
    const steps = best.search.steps.map(({ adders, real }) => ({ adders, real, status: 'best found' as const }));
    return { ...best, response, search: { ...best.search, steps, progress: undefined, alternatives: undefined } };
  }
}

/** What more attenuation or less delay costs a spec. Each point's design is written under explore/ in the folder. */
export async function explore(input: string | SpecFile, options: ExploreOptions = {}): Promise<ExploreResult> {
  const spec = specFrom(sourceOf(input, 'the spec'), { ...options, effort: options.effort ?? 'quick' });
  if (spec.tree ?? spec.image)
    throw new InputError(`${spec.name}: explore takes one level of one dimension; remove transform from the spec`);
  const { response } = spec;
  const sweepCache = new SweepCache(spec, options);
  const folder = folderFor(spec.name, options);
  const { db = DB_CHANGES, delay } = parseSweep(options);
  checkWritable(folder, []);
  const ascending = (values: readonly number[]): number[] => [...new Set(values)].sort((a, b) => a - b);
  const changed = (change: number): Pair =>
    eachBand((band) => Number(Math.min(160, Math.max(1, response.stopbandDb[band] + change)).toFixed(6)));
  const byAttenuation = ascending(db).map((change) => ({ ...response, stopbandDb: changed(change) }));
  for (const point of byAttenuation) await sweepCache.visit(point);
  if (!delay && response.maxDelay === undefined) await sweepCache.visit(response);
  const unhurried = sweepCache.cheapestFor(response);
  const middle = response.maxDelay ?? (unhurried && systemDelay(unhurried.ladder));
  const byDelay = ascending(delay ?? (middle === undefined ? [] : delaysAround(middle))).map((maxDelay) => ({
    ...response,
    maxDelay,
  }));
  for (const point of byDelay) await sweepCache.visit(point);
  await checkpoint(options);

  const record = (point: Demands): ExploredPoint => {
    const { stopbandDb, maxDelay } = point;
    const design = sweepCache.cheapestFor(point);
    if (!design) return { stopbandDb, maxDelay };
    const place = join(folder, 'explore', nameOf(point));
    writeDesign(place, withTarget(design));
    return {
      stopbandDb,
      maxDelay,
      adders: addersIn(design),
      delay: systemDelay(design.ladder),
      design: join(place, 'design.json'),
    };
  };
  const points = { attenuation: byAttenuation.map(record), delay: byDelay.map(record) };
  return { ...points, summary: explorationSummary(points.attenuation, points.delay).join('\n') };
}
