// The record of how many stages a design's cores have. With a target a search chooses them, and a later version's search
// may choose others, so they are stored. The digest tells whether the design has been edited since.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { Role } from '../ladder/ladder.js';
import { number, section, text, wholeNumber } from './fields.js';
import { withSortedKeys } from './json.js';

type Stages = Readonly<Record<Role, number>>;

const stages = number(wholeNumber(1, 1_000_000));

export const pipelineSection = section({ analysis: stages, synthesis: stages, digest: text() });

/** The keys, at any depth, that say where a design came from and change nothing in its cores. */
const NOTES = ['format', 'generator', 'name', 'response', 'treeResponse', 'accuracy', 'wavelet', 'bank', 'search'];

const canonical = (key: string, value: unknown): unknown =>
  NOTES.includes(key) ? undefined : withSortedKeys(key, value);

export function pipelineEntry({ analysis, synthesis }: Stages, file: object): z.output<typeof pipelineSection> {
  const hash = createHash('sha256').update(JSON.stringify([analysis, synthesis, file], canonical));
  return { analysis, synthesis, digest: hash.digest('hex').slice(0, 16) };
}

/** The stages of a record, unless it or its design has been edited. */
export function storedPipeline(entry: unknown, file: object): Stages | undefined {
  const { data } = pipelineSection.safeParse(entry);
  if (!data || pipelineEntry(data, file).digest !== data.digest) return undefined;
  return { analysis: data.analysis, synthesis: data.synthesis };
}
