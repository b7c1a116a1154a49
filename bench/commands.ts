import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inScratch, measure } from './measure.js';
import { inTurn, section } from './table.js';

const SPEC = fileURLToPath(new URL('../examples/lowdelay.yaml', import.meta.url));
const REPEATS = 5;

async function medianSeconds(args: readonly string[]): Promise<string> {
  const runs = await inTurn(Array<readonly string[]>(REPEATS).fill(args), (given) => measure(given));
  const seconds = runs.map((run) => run.seconds).sort((a, b) => a - b);
  return seconds[REPEATS >> 1].toFixed(2);
}

/** The main job on Mao 5.1, with nothing cached, and the commands that should feel instant. */
export const benchCommands = (): Promise<string> =>
  inScratch(async (folder) => {
    const cold = { CCACHE_DISABLE: '1', XDG_CACHE_HOME: join(folder, 'cache') };
    const out = ['-o', join(folder, 'out')];
    const build = await measure(['build', SPEC, ...out, '--sim', 'verilator'], cold);
    const quick = await measure(['design', SPEC, '-o', join(folder, 'quick'), '--effort', 'quick']);
    return section(
      'Commands',
      ['Command', 'Seconds', 'Peak MB'],
      [
        ['`build`, the Verilator build included', build.seconds.toFixed(1), build.megabytes],
        ['`design --effort quick`', quick.seconds.toFixed(1), quick.megabytes],
        ['`emit`', await medianSeconds(['emit', join(folder, 'out', 'design.json'), ...out]), '–'],
        ['`--help`', await medianSeconds(['--help']), '–'],
      ],
    );
  });
