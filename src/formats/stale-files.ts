import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { leftOver, type Files } from './output-folder.js';
import { readBytes } from './text-file.js';

export interface StaleFile {
  readonly path: string;
  readonly reason: string;
}

/** Git may check a file out with either line end. */
function firstDifference(path: string, text: string): number | undefined {
  const found = readBytes(path).toString().replaceAll('\r\n', '\n');
  if (found === text) return undefined;
  const have = found.split('\n');
  const want = text.split('\n');
  const line = want.findIndex((wanted, i) => have[i] !== wanted);
  return line < 0 ? want.length : line + 1;
}

/** Where a folder differs from what `writeFolder` would leave. Files that `mayLack` count only if they are there. */
export function staleFiles(
  folder: string,
  files: Files,
  obsolete: readonly string[],
  mayLack: (path: string) => boolean,
): StaleFile[] {
  const wrong = [...files].flatMap(([relative, text]) => {
    const path = join(folder, relative);
    if (!existsSync(path)) return mayLack(relative) ? [] : [{ path, reason: 'is missing' }];
    const line = firstDifference(path, text);
    return line === undefined ? [] : [{ path, reason: `differs from line ${line} on` }];
  });
  const surplus = leftOver(folder, obsolete).filter((path) => !files.has(path));
  return [...wrong, ...surplus.map((path) => ({ path: join(folder, path), reason: 'is left from another design' }))];
}
