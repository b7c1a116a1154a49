// Running other programs: in a scratch folder, for a limited time.
import { spawn } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Writable } from 'node:stream';
import { fileError } from '../formats/text-file.js';

/** What a simulator is given, by file name. */
export type SourceFiles = ReadonlyMap<string, string | Buffer>;

/** What a bench printed, and what went wrong if it did not run to its end. */
export interface Transcript {
  readonly output: string;
  readonly trouble?: string;
}

export interface Place {
  readonly cwd: string;
  /** Seconds for each program. */
  readonly timeout: number;
  readonly signal?: AbortSignal;
}

/** Of a program that prints without end, the start and the latest part are kept. */
const MOST_OUTPUT = 2 ** 24;

export const timedOut = (program: string, seconds: number): string =>
  `${program} was stopped after ${seconds} s; if it was only slow, raise --timeout`;

/** Whether a simulator was ended from outside, as for want of memory, and not by anything in the cores. */
export const wasKilled = (
  simulations: readonly { readonly checks: readonly { readonly failure?: string }[] }[],
): boolean =>
  simulations.some(({ checks }) => checks.some(({ failure = '' }) => /was killed by SIG(KILL|TERM)/.test(failure)));

async function feed(pipe: Writable, pieces: Iterable<Buffer>): Promise<void> {
  // A program that ends early closes its end, and is judged by what it printed.
  pipe.on('error', () => undefined);
  for (const piece of pieces) if (await new Promise((resolve) => pipe.write(piece, resolve))) return;
  pipe.end();
}

/** The `feeds` go to the program's descriptors from 3 on. */
export async function runProgram(
  [program, ...args]: readonly string[],
  { cwd, timeout, signal }: Place,
  feeds: readonly Iterable<Buffer>[] = [],
): Promise<Transcript> {
  signal?.throwIfAborted();
  const stdio = ['ignore' as const, ...Array<'pipe'>(2 + feeds.length).fill('pipe')];
  const child = spawn(program, args, { cwd, env: { ...process.env, TMPDIR: cwd }, stdio });
  const [name, said] = [basename(program), ['', '']];
  [child.stdout, child.stderr].forEach((stream, i) =>
    stream?.setEncoding('utf8').on('data', (text: string) => {
      said[i] += text;
      if (said[i].length > MOST_OUTPUT) said[i] = said[i].slice(0, MOST_OUTPUT / 4) + said[i].slice(-MOST_OUTPUT / 4);
    }),
  );
  // A simulator caught in a loop may ignore any gentler signal, and a child of its own may hold the pipes open.
  const stop = (): void => {
    child.kill('SIGKILL');
    for (const stream of child.stdio) stream?.destroy();
  };
  let trouble: string | undefined;
  const timer = setTimeout(() => ((trouble = timedOut(name, timeout)), stop()), Math.min(1000 * timeout, 2 ** 31 - 1));
  signal?.addEventListener('abort', stop);
  const ended = new Promise<void>((resolve) => {
    child.on('error', (error) => ((trouble ??= `${name} did not start: ${error.message}`), resolve()));
    child.on('close', (status, killer) => {
      const lines = (said[1].trim() || said[0].trim()).split('\n').slice(0, 8).join('\n');
      if (status !== 0) trouble ??= `${name} ${killer ? `was killed by ${killer}` : 'failed'}:\n${lines}`;
      resolve();
    });
  });
  try {
    await Promise.all([ended, ...feeds.map((pieces, i) => feed(child.stdio[3 + i] as Writable, pieces))]);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    stop();
  }
  signal?.throwIfAborted();
  return { output: said[0], trouble };
}

/** Stops at the first that fails. */
export async function runInTurn(commands: readonly (readonly string[])[], place: Place): Promise<Transcript> {
  let transcript: Transcript = { output: '' };
  for (const command of commands) if (!transcript.trouble) transcript = await runProgram(command, place);
  return transcript;
}

/** Works on copies of the files, in a folder whose path is plain enough for Verilator's makefiles. */
export async function inScratch<T>(files: SourceFiles, job: (cwd: string) => Promise<T>): Promise<T> {
  const root = /^[\w/\\:.~-]+$/.test(tmpdir()) ? tmpdir() : '/tmp';
  let scratch: string | undefined;
  try {
    scratch = mkdtempSync(join(root, 'liftgen-'));
    for (const [name, text] of files) writeFileSync(join(scratch, name), text);
    return await job(scratch);
  } catch (error) {
    throw fileError(root, 'write', error);
  } finally {
    // The children of a stopped compiler may still write here, and only this form lists the folder again on a retry.
    if (scratch) await rm(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}
