import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { temporary } from '../formats/leftovers.js';
import { fileError } from '../formats/text-file.js';
import { onDeath } from './watchdog.js';

/** What a program is given, by file name. */
export type SourceFiles = ReadonlyMap<string, string | Buffer>;

/** Verilator's makefiles, and Yosys when it starts ABC, do not quote paths. */
function scratchRoot(): string {
  const root = resolve(tmpdir());
  return /^[\w/\\:.~-]+$/.test(root) ? root : '/tmp';
}

/** Runs a job in a new folder that holds the files, and removes the folder however the job ends. */
export async function inScratch<T>(files: SourceFiles, job: (cwd: string) => Promise<T>): Promise<T> {
  const root = scratchRoot();
  try {
    const { path: folder, remove } = temporary(() => ({ path: mkdtempSync(join(root, 'liftgen-')) }));
    // The pause lets the programs that work here be killed first.
    const { dismiss } = onDeath('command -p sleep 1; command -p rm -rf -- "$1"', folder);
    try {
      for (const [name, text] of files) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
      }
      return await job(folder);
    } finally {
      try {
        remove();
      } finally {
        await dismiss();
      }
    }
  } catch (error) {
    throw fileError(root, 'write', error);
  }
}
