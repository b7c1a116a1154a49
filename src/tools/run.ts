// The one runner of outside programs. When a call returns or throws, nothing that it started is still running.
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { basename } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { HAS_GROUPS, killGroup, tiedToThisProcess } from './process-group.js';

export interface RunSettings {
  /** A scratch folder, which also takes the program's temporary files. */
  readonly cwd: string;
  /** Seconds for each program; no limit if left out. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

/** What a program printed, and what went wrong if it did not run to its end. */
export interface Transcript {
  readonly output: string;
  readonly trouble?: string;
}

export interface ProgramResult extends Transcript {
  /** Its standard error. */
  readonly errors: string;
  readonly isTimedOut: boolean;
}

/** Of a program that prints without end, the start and the latest part are kept. */
const MAX_OUTPUT = 2 ** 24;
const MAX_TIMER_MS = 2 ** 31 - 1;
/** How long a program's children may keep its output open after it has ended. */
const LINGER_MS = 1000;

export const timedOut = (program: string, seconds: number): string =>
  `${program} was stopped after ${seconds} s; if it was only slow, raise --timeout`;

/** Whether a `trouble` tells of a time limit or of a kill from outside, as for want of memory, and so of no verdict. */
export const isCutShort = (trouble: string): boolean =>
  /was killed by SIG(KILL|TERM|INT|HUP)|was stopped after [\d.]+ s/.test(trouble);

function collect(stream: Readable | null): () => string {
  let text = '';
  stream?.setEncoding('utf8').on('data', (piece: string) => {
    text += piece;
    if (text.length > MAX_OUTPUT) text = text.slice(0, MAX_OUTPUT / 4) + text.slice(-MAX_OUTPUT / 4);
  });
  return () => text;
}

async function feed(pipe: Writable, pieces: Iterable<Buffer>): Promise<void> {
  // A program that ends early closes its end, and is judged by what it printed.
  pipe.on('error', () => undefined);
  for (const piece of pieces) if (await new Promise((resolve) => pipe.write(piece, resolve))) return;
  pipe.end();
}

/** Settles when the program and all that shared its output have ended. It gives how the program failed, if it did. */
function endOf(child: ChildProcess, kill: () => void): Promise<string | undefined> {
  return new Promise((resolve) => {
    let timer: NodeJS.Timeout | undefined;
    child.on('error', (error) => resolve(`did not start: ${error.message}`));
    child.on('exit', () => {
      timer = setTimeout(() => {
        kill();
        // A daemon that has left the group may still hold the pipes.
        timer = setTimeout(() => child.stdio.forEach((stream) => stream?.destroy()), LINGER_MS);
      }, LINGER_MS);
    });
    child.on('close', (status, killer) => {
      clearTimeout(timer);
      if (killer) resolve(`was killed by ${killer}`);
      else resolve(status === 0 ? undefined : 'failed');
    });
  });
}

/** The `feeds` go to the program's descriptors from 3 on. It throws the signal's reason if that is aborted. */
export async function runProgram(
  [program, ...args]: readonly string[],
  { cwd, timeout, signal }: RunSettings,
  feeds: readonly Iterable<Buffer>[] = [],
): Promise<ProgramResult> {
  signal?.throwIfAborted();
  const stdio = ['ignore' as const, ...Array<'pipe'>(2 + feeds.length).fill('pipe')];
  const { child, untie } = tiedToThisProcess(() =>
    spawn(program, args, { cwd, env: { ...process.env, TMPDIR: cwd }, stdio, detached: HAS_GROUPS }),
  );
  const { pid } = child;
  const kill = (): void => {
    if (pid !== undefined && (HAS_GROUPS || child.exitCode === null)) killGroup(pid);
  };
  const output = collect(child.stdout);
  const errors = collect(child.stderr);
  const ended = endOf(child, kill);

  let isTimedOut = false;
  const expire = (): void => {
    isTimedOut = true;
    kill();
  };
  const timer = timeout === undefined ? undefined : setTimeout(expire, Math.min(1000 * timeout, MAX_TIMER_MS));
  signal?.addEventListener('abort', kill);
  let failure: string | undefined;
  try {
    [failure] = await Promise.all([ended, ...feeds.map((pieces, i) => feed(child.stdio[3 + i] as Writable, pieces))]);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', kill);
    kill();
    await ended;
    await untie();
  }
  signal?.throwIfAborted();

  const name = basename(program);
  const result = { output: output(), errors: errors(), isTimedOut };
  if (isTimedOut) return { ...result, trouble: timedOut(name, timeout ?? 0) };
  if (failure === undefined) return result;
  const lines = (result.errors.trim() || result.output.trim()).split('\n').slice(0, 8).join('\n');
  return { ...result, trouble: lines ? `${name} ${failure}:\n${lines}` : `${name} ${failure}` };
}

/** Stops at the first that fails. */
export async function runInTurn(commands: readonly (readonly string[])[], settings: RunSettings): Promise<Transcript> {
  let transcript: Transcript = { output: '' };
  for (const command of commands) if (!transcript.trouble) transcript = await runProgram(command, settings);
  return transcript;
}

/** For a short question, such as a version, from a caller that cannot wait for a promise. It gives all that was printed. */
export function askProgram([program, ...args]: readonly string[], seconds: number): string {
  const options = { encoding: 'utf8', timeout: 1000 * seconds, killSignal: 'SIGKILL', detached: HAS_GROUPS } as const;
  const { pid, stdout, stderr } = spawnSync(program, args, options);
  if (pid && HAS_GROUPS) killGroup(pid);
  return `${stdout ?? ''}${stderr ?? ''}`;
}
