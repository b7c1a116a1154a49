import { toJson } from '../formats/json.js';
import type { Hooks } from '../pipeline/options.js';
import type { JsonFlag } from './flags.js';

export const say = (message: string): void => console.error(message);

/** Hooks for a command that runs long. The first Ctrl-C asks it to stop; the second ends the process. */
export function interruptible(): Hooks {
  const controller = new AbortController();
  process.once('SIGINT', () => {
    controller.abort();
    process.once('SIGINT', () => process.exit(130));
  });
  // A cancelled CI job must not leave a simulator running.
  process.once('SIGTERM', () => controller.abort());
  return { onMessage: say, signal: controller.signal };
}

/** Prints no faster than the reader takes it, and stops if the reader goes away. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    if (await new Promise((resolve) => process.stdout.write(piece, resolve))) return;
  }
}

interface Outcome {
  readonly summary: string;
  readonly passed?: boolean;
}

/** Prints a command's summary, or all else in its result as JSON. One that did not pass ends with status 1. */
export function conclude({ summary, ...result }: Outcome, { json }: JsonFlag): void {
  process.stdout.write(json ? toJson(result) : `${summary}\n`);
  if (result.passed === false) process.exitCode = 1;
}
