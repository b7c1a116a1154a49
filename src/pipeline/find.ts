// Sends each kind of spec to its search.
import { UnmetSpecError } from '../errors.js';
import type { Design } from '../ladder/design.js';
import { deeperAdders, MissedDemandsError } from '../ladder/remedy.js';
import type { ChannelSpec, Spec } from '../ladder/spec.js';
import type { WaveletSpec } from '../ladder/wavelet-spec.js';
import type { SearchControls } from '../search/search.js';
import { checkDemands } from './demands.js';

export type AnySpec = Spec | WaveletSpec | ChannelSpec;

export interface FindControls extends SearchControls {
  readonly onAbort: (partial: Design) => void;
  readonly say: (message: string) => void;
}

export interface Found {
  readonly design: Design;
  /** The design of one dimension that the search made, which a design on a lattice no longer shows. */
  readonly line?: Design;
}

const ignore = (): void => undefined;

async function searchLine(spec: Spec | WaveletSpec, { say, jobs, ...watch }: FindControls): Promise<Design> {
  if ('wavelet' in spec) return (await import('./wavelet.js')).searchWavelet(spec, { ...watch, say });
  if (spec.tree) return (await import('./tree.js')).searchTree(spec, spec.tree, { ...watch, jobs, say });
  return (await import('../search/search.js')).search(spec, { ...watch, jobs });
}

export async function findDesign(spec: AnySpec, controls: FindControls): Promise<Found> {
  const { signal, onProgress, onAbort } = controls;
  if ('channels' in spec && (spec.channels ?? 2) > 2)
    return { design: await (await import('./channels.js')).designChannels(spec, { signal, onProgress, onAbort }) };
  const pair = spec as Spec | WaveletSpec;
  let line: Design | undefined;
  const recordedSearch = async (own: Spec | WaveletSpec, onAbort: FindControls['onAbort']): Promise<Design> =>
    (line = await searchLine(own, { ...controls, onAbort }));
  const design = pair.image
    ? await (
        await import('./image/design.js')
      ).designImage(pair, pair.image, { signal, onProgress, onAbort, searchLine: recordedSearch })
    : await recordedSearch(pair, onAbort);
  return { design, line };
}

/** The adder graphs know nothing of specs, and fail only for want of depth. */
export const remediesIn = (error: UnmetSpecError, spec: AnySpec): MissedDemandsError['remedies'] =>
  error instanceof MissedDemandsError ? error.remedies : deeperAdders(spec.hardware);

/** Stops a search as soon as it has any design. */
async function firstDesign(
  search: (controls: FindControls) => Promise<Design>,
  { jobs, signal }: SearchControls,
): Promise<Design> {
  const enough = new AbortController();
  let first: Design | undefined;
  try {
    return await search({
      jobs,
      signal: AbortSignal.any(signal ? [signal, enough.signal] : [enough.signal]),
      onProgress: ({ adders }) => adders !== undefined && enough.abort(),
      onAbort: (partial) => (first = partial),
      say: ignore,
    });
  } catch (error) {
    if (first && !signal?.aborted) return first;
    throw error;
  }
}

/** Shows that a spec can be met, at a small part of the cost of a search for few adders. */
export async function findAnyDesign(spec: AnySpec, controls: SearchControls): Promise<Design> {
  const { search } = await import('../search/search.js');
  const { searchTree } = await import('./tree.js');
  const searchLevel = (level: Spec): Promise<Design> => firstDesign((own) => search(level, own), controls);
  try {
    const design =
      'response' in spec && 'tree' in spec && spec.tree
        ? await searchTree(spec, spec.tree, { say: ignore, searchLevel })
        : await firstDesign(async (own) => (await findDesign(spec, own)).design, controls);
    checkDemands(spec, design);
    return design;
  } catch (error) {
    throw error instanceof UnmetSpecError ? new MissedDemandsError(error.message, remediesIn(error, spec)) : error;
  }
}
