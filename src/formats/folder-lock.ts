// One command at a time may write an output folder, or it could end with the cores of one design and the report of another.
import { AsyncLocalStorage } from 'node:async_hooks';
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { temporary } from './leftovers.js';
import { checkWritable } from './output-folder.js';
import { fileError } from './text-file.js';

const LOCK = '.liftgen-lock';
/** A lock that stays empty for longer than this was left by a full disk or a crash. */
const UNWRITTEN_MS = 5000;

/** The folders that the running command has locked, so that its own parts pass. */
const held = new AsyncLocalStorage<readonly string[]>();

function isAbandoned(path: string): boolean {
  const [pid, host] = readFileSync(path, 'utf8').split(' ');
  if (host === undefined) return Date.now() - statSync(path).mtimeMs > UNWRITTEN_MS;
  try {
    return host === hostname() && !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

function acquire(path: string, mayRetry = true): void {
  try {
    writeFileSync(path, `${process.pid} ${hostname()}`, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') {
      rmSync(path, { force: true });
      throw error;
    }
    if (!mayRetry || !isAbandoned(path))
      throw new InputError(
        `${dirname(path)}: another liftgen is writing here; wait for it, or choose another folder with -o. If none is, delete ${path}`,
      );
    rmSync(path, { force: true });
    acquire(path, false);
  }
}

/** Gives a way to release it, which also removes the folders that were made for it and stayed empty. */
function lock(folder: string): () => void {
  checkWritable(folder, []);
  try {
    return temporary(() => {
      const madeFrom = mkdirSync(folder, { recursive: true });
      acquire(join(folder, LOCK));
      return { path: join(folder, LOCK), madeFrom };
    }).remove;
  } catch (error) {
    throw fileError(folder, 'write', error);
  }
}

/** Runs a job with the folder to itself, until it returns or its promise settles. */
export function withFolder<T>(folder: string, job: () => T): T {
  const own = held.getStore() ?? [];
  if (own.includes(resolve(folder))) return job();
  const release = lock(folder);
  let result: T | undefined;
  try {
    result = held.run([...own, resolve(folder)], job);
    return result instanceof Promise ? (result.finally(release) as T) : result;
  } finally {
    if (!(result instanceof Promise)) release();
  }
}
