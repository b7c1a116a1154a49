// Built files, kept under a digest of all that went into them. No name or date is trusted, so no edit can be missed.
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { SourceFiles } from '../tools/scratch.js';

const MAX_BYTES = 2 ** 28;
const DIGEST_BYTES = 32;

const cacheFolder = (): string =>
  process.env.LIFTGEN_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'liftgen');

const digest = (content: string | Buffer): Buffer => createHash('sha256').update(content).digest();

export const cacheKey = (...parts: readonly (string | Buffer)[]): string =>
  digest(Buffer.concat(parts.map(digest))).toString('hex');

/** Undefined if the sources include other files, whose edits the key would miss. */
export function sourcesKey(sources: SourceFiles, ...recipe: readonly string[]): string | undefined {
  if ([...sources.values()].some((text) => text.includes('`include') || text.includes('$readmem'))) return undefined;
  return cacheKey(...recipe, ...[...sources].flat());
}

/** A cache that cannot be read or written only costs time. */
function attempt(action: () => boolean): boolean {
  try {
    return action();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === undefined) throw error;
    return false;
  }
}

/** Writes the file that was stored under a key, if it is there and whole. */
export const restore = (key: string | undefined, path: string): boolean =>
  key !== undefined &&
  attempt(() => {
    const entry = join(cacheFolder(), key);
    const stored = readFileSync(entry);
    const content = stored.subarray(DIGEST_BYTES);
    if (!digest(content).equals(stored.subarray(0, DIGEST_BYTES))) return false;
    writeFileSync(path, content, { mode: 0o700 });
    attempt(() => (utimesSync(entry, new Date(), new Date()), true));
    return true;
  });

/** Those longest unused go first. Files of other names are not ours. */
function prune(folder: string): void {
  const entries = readdirSync(folder)
    .filter((name) => /^[\da-f]{64}(\.[\da-f-]{36})?$/.test(name))
    .map((name) => ({ path: join(folder, name), ...statSync(join(folder, name)) }))
    .sort((a, b) => b.mtimeMs - a.mtimeMs);
  let bytes = 0;
  for (const { path, size } of entries) if ((bytes += size) > MAX_BYTES) rmSync(path, { force: true });
}

export const store = (key: string | undefined, path: string): boolean =>
  key !== undefined &&
  attempt(() => {
    const folder = cacheFolder();
    const content = readFileSync(path);
    const draft = join(folder, `${key}.${randomUUID()}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(draft, Buffer.concat([digest(content), content]));
    renameSync(draft, join(folder, key));
    prune(folder);
    return true;
  });
