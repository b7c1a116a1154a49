// Locks, staging folders and scratch folders are listed here, so that they go even when their owner cannot finish.
import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

export interface Leftover {
  readonly path: string;
  /** The outermost folder that was made to hold it. The folders up to that one go too, if they are empty. */
  readonly madeFrom?: string;
}

/** Another thread that may end this one at any moment, and must then clean up for it. */
export interface Supervisor {
  /** Runs a short job during which this thread is not ended. */
  shielded<T>(job: () => T): T;
  /** Learns all that there is to remove, each time that changes. */
  track(leftovers: readonly Leftover[]): void;
  /** Learns that output is about to be replaced, after which this thread is left to finish. */
  commit(): void;
}

const pending = new Set<Leftover>();
let supervisor: Supervisor | undefined;

export function superviseWith(chosen: Supervisor): void {
  supervisor = chosen;
}

/** Comes before the first change to a user's files. */
export const beginCommit = (): void => supervisor?.commit();

const shielded = <T>(job: () => T): T => (supervisor ? supervisor.shielded(job) : job());

function removeLeftover({ path, madeFrom }: Leftover): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });
  if (madeFrom === undefined) return;
  let folder = dirname(resolve(path));
  while (folder.startsWith(resolve(madeFrom)) && existsSync(folder) && readdirSync(folder).length === 0) {
    rmdirSync(folder);
    folder = dirname(folder);
  }
}

/** The latest goes first, since it may lie in a folder that was made for an earlier one. */
export const removeLeftovers = (leftovers: Iterable<Leftover>): void =>
  [...leftovers].reverse().forEach(removeLeftover);

const removePending = (): void => removeLeftovers(pending);

/** Makes a file or a folder that must not outlive the command. If the process exits before `remove`, it goes then. */
export function temporary(make: () => Leftover): { readonly path: string; readonly remove: () => void } {
  return shielded(() => {
    const leftover = make();
    if (pending.size === 0) process.on('exit', removePending);
    pending.add(leftover);
    supervisor?.track([...pending]);
    const remove = (): void => {
      pending.delete(leftover);
      if (pending.size === 0) process.off('exit', removePending);
      supervisor?.track([...pending]);
      removeLeftover(leftover);
    };
    return { path: leftover.path, remove: () => shielded(remove) };
  });
}
