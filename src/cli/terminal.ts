import type { Hooks } from '../pipeline/options.js';

export const say = (message: string): void => console.error(message);

/** Hooks for a command that runs long. The first Ctrl-C asks it to stop; the second ends the process. */
export function interruptible(): Hooks {
  const controller = new AbortController();
  process.once('SIGINT', () => {
    controller.abort();
    process.once('SIGINT', () => process.exit(130));
  });
  return { onMessage: say, signal: controller.signal };
}
