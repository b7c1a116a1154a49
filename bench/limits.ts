// Designs of ten times the usual size, and files past a limit.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { span } from '../src/math/integers.js';
import { below, seededRandom } from '../src/math/random.js';
import { CLI, inScratch, measure } from './measure.js';
import { inTurn, section, type Cell } from './table.js';

function designOf({ steps = 2, taps = 8, channels = 2, ...rest }) {
  const random = seededRandom(1);
  const step = (i: number) => ({
    target: (i + 1) % channels,
    source: i % channels,
    sign: i % 2 ? 1 : -1,
    first: -(taps >> 1),
    offset: 0,
    taps: span(1, taps).map(() => below(random, 255) - 127),
    shift: 7 + Math.ceil(Math.log2(taps)),
  });
  return JSON.stringify({
    format: 1,
    name: 'bank',
    transform: { channels },
    steps: span(0, steps - 1).map(step),
    hardware: { inputWidth: 16 },
    ...rest,
  });
}

const LARGE = {
  'The usual': {},
  '80 taps': { taps: 80 },
  '80 taps, mirrored frames': { taps: 80, hardware: { inputWidth: 16, boundary: 'mirror' } },
  '80 taps, with a target': { taps: 80, hardware: { inputWidth: 16, target: 'ice40' } },
  '20 steps': { steps: 20 },
  '20 channels and 40 steps': { channels: 20, steps: 40 },
  '8 levels': { transform: { levels: 8 } },
  '8 levels, with a target': { transform: { levels: 8 }, hardware: { inputWidth: 16, target: 'ice40' } },
  '32 bits, `preShift` 32, 64 signals': { preShift: 32, hardware: { inputWidth: 32, interleave: 64 } },
  '8 levels of 32 taps': { taps: 32, transform: { levels: 8 } },
  '256 bands of 64 signals, mirrored': {
    taps: 2,
    transform: { levels: 8, split: 'all' },
    hardware: { inputWidth: 16, boundary: 'mirror', interleave: 64 },
  },
  'An image 8192 wide, 6 levels': {
    transform: { dimensions: 2, levels: 6 },
    hardware: { inputWidth: 16, maxWidth: 8192 },
  },
};

const REFUSED = {
  '257 taps': designOf({ taps: 257 }),
  '65 steps of 256 taps': designOf({ steps: 65, taps: 256 }),
  '33 channels': designOf({ channels: 33 }),
  '64 steps of 16 taps': designOf({ steps: 64, taps: 16 }),
  'Nested 100,000 deep': '['.repeat(100_000),
  '100 MB': ' '.repeat(1e8),
};

const withFile = <T>(text: string, job: (args: string[]) => Promise<T>): Promise<T> =>
  inScratch((folder) => {
    writeFileSync(join(folder, 'd.json'), text);
    return job(['emit', join(folder, 'd.json'), '-o', join(folder, 'out')]);
  });

export async function benchLimits(): Promise<string> {
  const large = await inTurn(Object.entries(LARGE), async ([name, size]): Promise<Cell[]> => {
    const { seconds, megabytes } = await withFile(designOf(size), measure);
    return [name, seconds.toFixed(1), megabytes];
  });
  const refused = await inTurn(Object.entries(REFUSED), ([name, text]) =>
    withFile(text, async (args): Promise<Cell[]> => {
      const start = performance.now();
      if (spawnSync(process.execPath, [CLI, ...args]).status !== 2) throw new Error(`${name} was not refused`);
      return [`Refused: ${name}`, ((performance.now() - start) / 1000).toFixed(1), '–'];
    }),
  );
  return section('Limits', ['Design', 'Seconds', 'Peak MB'], [...large, ...refused]);
}
