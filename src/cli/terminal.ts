import type { Hooks } from '../pipeline/options.js';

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
