import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseDesign } from '../src/formats/design-file.js';
import { SignalWriter } from '../src/formats/signals/writer.js';
import { readSource } from '../src/formats/source.js';
import { analysePieces } from '../src/model/streaming/signal.js';
import { noiseSignal } from '../src/verify/long-vectors.js';
import { inScratch, measure } from './measure.js';
import { section, type Cell } from './table.js';

const DESIGN = fileURLToPath(new URL('../examples/designs/lowdelay.json', import.meta.url));
const SAMPLES = 10_000_000;

const design = (): ReturnType<typeof parseDesign> => parseDesign(readSource(DESIGN), console.error);

const rowOf = (what: string, samples: number, seconds: number, megabytes: Cell): Cell[] => [
  what,
  samples / 1e6 || '–',
  seconds.toFixed(2),
  samples ? (samples / 1e6 / seconds).toFixed(1) : '–',
  megabytes,
];

/** From samples in memory to bands in memory, in this process: the median of three runs. */
function modelAlone(): Cell[] {
  const pieces = [...noiseSignal(design(), SAMPLES, 1).pieces()];
  const seconds = [1, 2, 3].map(() => {
    const start = performance.now();
    let made = 0;
    for (const bands of analysePieces(design(), pieces)) made += bands[0].length + bands[1].length;
    if (made < SAMPLES) throw new Error('the model lost samples');
    return (performance.now() - start) / 1000;
  });
  return rowOf('The model alone', SAMPLES, seconds.sort((a, b) => a - b)[1], '–');
}

function writeNoise(folder: string, format: 'wav' | 'csv', samples: number): string {
  const path = join(folder, `noise.${format}`);
  const writer = new SignalWriter(path, { path, format, width: 16, channels: 1 });
  for (const piece of noiseSignal(design(), samples, 1).pieces()) writer.write(piece);
  writer.finish();
  return path;
}

/** Mao 5.1 at 16 bits on full-scale noise. Each command is timed whole, with its start and its files. */
export const benchThroughput = (): Promise<string> =>
  inScratch(async (folder) => {
    const cores = join(folder, 'cores');
    const bands = join(folder, 'bands');
    const rows = [modelAlone()];
    const time = async (what: string, samples: number, args: string[]): Promise<void> => {
      const { seconds, megabytes } = await measure(args, { LIFTGEN_CACHE: join(folder, 'cache'), CCACHE_DISABLE: '1' });
      rows.push(rowOf(what, samples, seconds, megabytes));
    };
    const verify = ['verify', cores, '--sim', 'verilator'];
    await measure(['emit', DESIGN, '-o', cores]);
    await time('`verify`, with an empty cache', 0, verify);
    await time('`verify` again', 0, verify);
    appendFileSync(join(cores, 'rtl', 'lowdelay_analysis.v'), '// An edit.\n');
    await time('`verify` after an edit', 0, verify);
    await time('`run`, CSV to CSV', SAMPLES, [
      'run',
      DESIGN,
      '--input',
      writeNoise(folder, 'csv', SAMPLES),
      '-o',
      join(folder, 'csv'),
    ]);
    for (const samples of [SAMPLES, 10 * SAMPLES]) {
      const input = ['--input', writeNoise(folder, 'wav', samples)];
      await time('`run`, WAV to `.npy`', samples, ['run', DESIGN, ...input, '-o', bands, '--format', 'npy']);
      await time('`verify --input`', samples, [...verify, ...input]);
    }
    return section('Throughput', ['Job', 'Million samples', 'Seconds', 'Million a second', 'Peak MB'], rows);
  });
