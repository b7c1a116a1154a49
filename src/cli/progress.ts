import type { SearchOptions } from '../commands/design.js';
import { interruptible, say } from './terminal.js';

const PLAIN_LINES = 5;

const best = (adders?: number): string => (adders === undefined ? 'no design yet' : `best ${adders} adders`);

/** Runs a search with a progress bar on a terminal, and with a few plain lines elsewhere. */
export async function withProgress<T>(job: (hooks: SearchOptions) => Promise<T>): Promise<T> {
  const hooks = interruptible();
  if (!process.stderr.isTTY) {
    let shown = 0;
    return job({
      ...hooks,
      onProgress: ({ done, adders }) => {
        const part = Math.floor(done * PLAIN_LINES + 1e-9);
        if (part > shown) say(`  ${Math.round(100 * done)}%, ${best(adders)}`);
        shown = part;
      },
    });
  }
  const { SingleBar } = await import('cli-progress');
  const bar = new SingleBar({
    format: '  [{bar}] {percentage}%, {best}',
    clearOnComplete: true,
    linewrap: true,
    gracefulExit: false,
  });
  try {
    return await job({
      ...hooks,
      onMessage: (message) => {
        bar.stop();
        say(message);
      },
      onProgress: ({ done, adders }) => {
        if (!bar.isActive) bar.start(1, 0, { best: best(adders) });
        bar.update(done, { best: best(adders) });
      },
    });
  } finally {
    bar.stop();
  }
}
