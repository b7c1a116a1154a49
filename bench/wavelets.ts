// Wavelets at the default tolerance: what the search saves against plain rounding, and how long it takes.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseDesign } from '../src/formats/design-file.js';
import { sourceOf } from '../src/formats/source.js';
import { design, type SearchOptions, type WaveletSpecFile } from '../src/index.js';
import { exceeded, lossOf } from '../src/ladder/loss.js';
import { alignedTo, filtersOf, pairOfSteps } from '../src/ladder/pair.js';
import type { Origin } from '../src/ladder/tolerance.js';
import { span, sum } from '../src/math/integers.js';
import { stepsOf, designOrWaveletOf } from '../src/commands/design-or-wavelet.js';
import { plainStep } from '../src/search/wavelet/shape.js';
import { ladderOfSteps, transposedStepAdders } from '../src/search/wavelet/whole-steps.js';
import { inScratch } from './measure.js';
import { inTurn, section, type Cell } from './table.js';

const EXAMPLE = fileURLToPath(new URL('../examples/cdf-9-7.yaml', import.meta.url));
const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const PRINT_CPU_TIME = 'data:text/javascript,process.on("exit",()=>console.log(JSON.stringify(process.cpuUsage())))';
const EXACT = ['haar', 'jpeg2000-5/3', 'ccsds-9/7', 'vc2-5', 'vc2-6', 'bior3.3', 'coifman-6-6', 'coifman-12-12'];
const QUANTISED = ['cdf-9/7', 'bior6.8', 'near-coiflet-1', 'three-step-4-2', 'db2', 'db4', 'sym8', 'coif3', 'db10'];
const SEEDS = 10;

async function designed(input: string | WaveletSpecFile, options: SearchOptions = {}) {
  const start = process.cpuUsage();
  const result = await inScratch((out) => design(input, { ...options, out }));
  const { user, system } = process.cpuUsage(start);
  const { ladder, wavelet } = parseDesign(sourceOf(result.design, 'the design'), console.error);
  return { adders: result.adders, seconds: (user + system) / 1e6, ladder, origin: wavelet as Origin };
}

/** The best-conditioned steps, all rounded to the word length that is cheapest within the tolerance. */
function plainRounding(input: string, origin: Origin): Cell {
  const real = stepsOf(designOrWaveletOf(input, {}));
  const aligned = { ...origin, ideal: alignedTo(filtersOf(pairOfSteps(real)), origin.ideal) };
  const costs = span(2, 24).flatMap((bits) => {
    const round = (tap: number): number => Math.round(tap * 2 ** bits) / 2 ** bits;
    const steps = real.map(plainStep).map((step) => ({ ...step, taps: step.taps.map(round) }));
    const holds = origin.tolerance && exceeded(lossOf(ladderOfSteps(steps), aligned), origin.tolerance).length === 0;
    return holds ? [sum(steps.map(({ taps }) => transposedStepAdders(taps)))] : [];
  });
  return costs.length > 0 ? Math.min(...costs) : '–';
}

async function exactRow(name: string): Promise<Cell[]> {
  const { adders, ladder } = await designed(name);
  const { stdout } = await inScratch(async (out) =>
    spawnSync(process.execPath, ['--import', PRINT_CPU_TIME, CLI, 'design', name, '-o', out], { encoding: 'utf8' }),
  );
  const { user, system } = JSON.parse(stdout.slice(stdout.lastIndexOf('{')));
  return [`\`${name}\``, ladder.steps.length, adders, ((user + system) / 1e6).toFixed(2)];
}

async function quantisedRow(input: string): Promise<Cell[]> {
  const [quick, normal] = await inTurn(['quick', 'normal'] as const, (effort) => designed(input, { effort }));
  const { origin, ladder } = normal;
  const tolerance = { ...origin.tolerance, exactDc: true };
  const blocking = await designed({ wavelet: origin.name, tolerance }, { effort: 'quick' });
  return [
    input === EXAMPLE ? '`examples/cdf-9-7.yaml`' : `\`${input}\``,
    origin.ideal.map(({ taps }) => taps.length).join('/'),
    plainRounding(input, origin),
    quick.adders,
    normal.adders,
    blocking.adders,
    lossOf(ladder, origin).codingGainLossDb.toFixed(3),
    quick.seconds.toFixed(1),
    normal.seconds.toFixed(1),
  ];
}

export async function benchWavelets(): Promise<string> {
  const seeded = await inTurn(span(1, SEEDS), (seed) => designed(EXAMPLE, { seed }));
  return [
    section('Exact wavelets', ['Wavelet', 'Steps', 'Adders', 'CPU s, whole command'], await inTurn(EXACT, exactRow)),
    section(
      'Quantised wavelets',
      [
        'Wavelet',
        'Taps',
        'Plain rounding',
        'Quick',
        'Normal',
        'Exact DC, quick',
        'dB lost',
        'Quick CPU s',
        'Normal CPU s',
      ],
      await inTurn([EXAMPLE, ...QUANTISED], quantisedRow),
    ),
    `\`examples/cdf-9-7.yaml\` with the seeds 1 to ${SEEDS}: ${seeded.map(({ adders }) => adders).join(', ')} adders.`,
  ].join('\n\n');
}
