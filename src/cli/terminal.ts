import { fstatSync, writeFileSync } from 'node:fs';
import { toJson } from '../formats/json.js';
import { fileError } from '../formats/text-file.js';
import type { Hooks } from '../commands/options.js';
import type { JsonFlag } from './flags.js';
import { stopSignal } from './stop.js';

const CANNOT_WRITE = 2;

export const say = (message: string): void => console.error(message);

/** Hooks for a command that runs long. */
export const interruptible = (): Hooks => ({ onMessage: say, signal: stopSignal() });

let hasOutputFailed = false;

function onOutputError(error: NodeJS.ErrnoException): void {
  if (hasOutputFailed) return;
  hasOutputFailed = true;
  // A reader such as `head` has taken all that it wants, so the command has not failed.
  if (error.code === 'EPIPE' || error.code === 'ECONNRESET') {
    say('liftgen: standard output was closed before all was printed');
    return;
  }
  say(`liftgen: ${(fileError('standard output', 'write', error) as Error).message}`);
  process.exitCode = CANNOT_WRITE;
}

/** A standard output that is full or closed gives one line. For standard error there is nowhere to say so. */
export function watchOutput(): void {
  process.stdout.on('error', onOutputError);
  process.stderr.on('error', () => undefined);
}

/** Settles when the reader has taken the text, or has gone. */
export async function print(text: string): Promise<void> {
  if (hasOutputFailed) return;
  try {
    // Node's own stream would not notice a write that a full disk cuts short.
    if (fstatSync(process.stdout.fd).isFile()) writeFileSync(process.stdout.fd, text);
    else await new Promise<void>((done, fail) => process.stdout.write(text, (error) => (error ? fail(error) : done())));
  } catch (error) {
    onOutputError(error as NodeJS.ErrnoException);
  }
}

/** Prints no faster than the reader takes it, and stops if the reader goes away. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    await print(piece);
    if (hasOutputFailed) return;
  }
}

export interface CommandOutcome {
  readonly summary: string;
  readonly passed?: boolean;
}

/** Prints a command's summary, or all else in its result as JSON. One that did not pass ends with status 1. */
export function printOutcome({ summary, ...result }: CommandOutcome, { json }: JsonFlag): void {
  if (result.passed === false) process.exitCode = 1;
  void print(json ? toJson(result) : `${summary}\n`);
}
