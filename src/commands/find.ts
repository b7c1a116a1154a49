// Runs the search of a spec's structure, and is the one place that deals with its being stopped.
import { UnmetSpecError } from '../errors.js';
import type { Design } from '../ladder/design.js';
import { deeperAdders, MissedDemandsError } from '../ladder/remedy.js';
import type { Spec } from '../ladder/spec.js';
import type { SearchControls } from '../search/search.js';
import { withTwoBands, type AnySpec, type FoundDesign, type StructureControls } from '../structures/structure.js';
import { checkDemands } from './demands.js';

export interface FindControls extends StructureControls {
  /** Gets the best design so far, if there is one, before a search that was stopped throws. */
  readonly onAbort: (partial: Design) => void;
}

const ignore = (): void => undefined;

export async function findDesign(spec: AnySpec, { onAbort, ...controls }: FindControls): Promise<FoundDesign> {
  // The searches take long to load, and most commands need none.
  const { searchFor } = await import('../structures/registry.js');
  const found = await searchFor(spec)(controls);
  if (controls.signal?.aborted) onAbort(found.design);
  controls.signal?.throwIfAborted();
  return found;
}

/** The adder graphs know nothing of specs, and fail only for want of depth. */
export const remediesIn = (error: UnmetSpecError, spec: AnySpec): MissedDemandsError['remedies'] =>
  error instanceof MissedDemandsError ? error.remedies : deeperAdders(spec.hardware);

/** Stops a search as soon as it has any design. */
async function firstFound<T>(
  search: (controls: StructureControls) => Promise<T>,
  { jobs, signal }: SearchControls,
): Promise<T> {
  const enough = new AbortController();
  const found = await search({
    jobs,
    signal: AbortSignal.any(signal ? [signal, enough.signal] : [enough.signal]),
    onProgress: ({ adders }) => adders !== undefined && enough.abort(),
    say: ignore,
  });
  signal?.throwIfAborted();
  return found;
}

/** Shows that a spec can be met, at a small part of the cost of a search for few adders. */
export async function findAnyDesign(spec: AnySpec, controls: SearchControls): Promise<Design> {
  const { search } = await import('../search/search.js');
  const { searchFor } = await import('../structures/registry.js');
  const { searchTree } = await import('../structures/tree.js');
  const searchLevel = (level: Spec): ReturnType<typeof search> => firstFound((own) => search(level, own), controls);
  const pair = withTwoBands(spec);
  try {
    const design = pair?.tree
      ? await searchTree(pair, pair.tree, { say: ignore, searchLevel })
      : (await firstFound(searchFor(spec), controls)).design;
    checkDemands(spec, design);
    return design;
  } catch (error) {
    throw error instanceof UnmetSpecError ? new MissedDemandsError(error.message, remediesIn(error, spec)) : error;
  }
}
