// A draft is an output folder in a scratch folder, where it is checked before it replaces the real one.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { toJson } from '../formats/json.js';
import { REPORT_FILES, writeFolder, type Content } from '../formats/output-folder.js';
import type { SourceFiles } from '../tools/scratch.js';
import type { Simulation } from '../verify/simulate.js';
import type { Emission } from './emit.js';

export const hasOutput = (folder: string): boolean => existsSync(join(folder, 'manifest.json'));

/** An emission leaves design.json out where the folder's own says the same. */
export const draftFiles = ({ files, result }: Emission): SourceFiles =>
  new Map([['design.json', toJson(result.design)], ...files]);

/** Writes the emission, and with it the reports and waveforms that were made in the draft: all of them or none. */
export function publishDraft(
  draft: string,
  folder: string,
  { files, obsolete }: Emission,
  simulations: readonly Simulation[],
): void {
  const waveforms = simulations.map(({ simulator }) => `waves/${simulator}.vcd`);
  const made = [...REPORT_FILES, ...waveforms].filter((path) => existsSync(join(draft, path)));
  const copies = made.map((path) => [path, { copyOf: join(draft, path) }] as const);
  writeFolder(folder, new Map<string, Content>([...files, ...copies]), [...obsolete, ...waveforms]);
}
