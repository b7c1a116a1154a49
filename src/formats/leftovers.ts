// Locks, staging folders and scratch folders are listed here, so that they go even when their owner cannot finish.
import { readdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

export interface Leftover {
  readonly path: string;
  /** The outermost folder that was made to hold it. The folders up to that one go too, if they are empty. */
  readonly madeFrom?: string;
}

const pending = new Set<Leftover>();

export function removeLeftover({ path, madeFrom }: Leftover): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });
  if (madeFrom === undefined) return;
  let folder = dirname(resolve(path));
  while (folder.startsWith(resolve(madeFrom)) && readdirSync(folder).length === 0) {
    rmdirSync(folder);
    folder = dirname(folder);
  }
}

function removeAll(): void {
  for (const leftover of [...pending].reverse()) removeLeftover(leftover);
}

/** Gives the function that removes a path. If the process exits before that is called, the path is removed then. */
export function temporary(leftover: Leftover): () => void {
  if (pending.size === 0) process.on('exit', removeAll);
  pending.add(leftover);
  return () => {
    pending.delete(leftover);
    if (pending.size === 0) process.off('exit', removeAll);
    removeLeftover(leftover);
  };
}
