// Lattices and banks of many channels: what the search saves against plain rounding, and every structure on one spec.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { coresOf } from '../src/compile/compile.js';
import { parseDesign } from '../src/formats/design-file.js';
import { sourceOf } from '../src/formats/source.js';
import { synth, type SpecFile, type WaveletSpecFile } from '../src/index.js';
import { measureChannels } from '../src/ladder/channels.js';
import { runsBackward, systemDelay } from '../src/ladder/ladder.js';
import { orthogonalityDb } from '../src/ladder/orthogonality.js';
import { measureResponse } from '../src/ladder/response.js';
import { countAdders } from '../src/netlist/counts.js';
import { inScratch, measure, measureDesign } from './measure.js';
import { inTurn, section, type Cell } from './table.js';

const EXAMPLES = [
  'neville-4',
  'lattice-paraunitary',
  'lattice-linear-phase',
  'lattice-4-channel',
  'modulated-8',
  'quincunx-orthogonal',
  'butterworth',
];

const exampleRow = (name: string): Promise<Cell[]> =>
  inScratch(async (folder) => {
    const spec = fileURLToPath(new URL(`../examples/${name}.yaml`, import.meta.url));
    const runs = [
      await measure(['build', spec, '-o', folder, '--sim', 'verilator']),
      await measure(['verify', folder, '--sim', 'ghdl']),
    ];
    const seconds = runs[0].seconds + runs[1].seconds;
    const megabytes = Math.max(...runs.map((run) => run.megabytes));
    const read = (file: string) => JSON.parse(readFileSync(join(folder, file), 'utf8'));
    const { adders } = read('manifest.json').analysis;
    const { circuit } = read('design.json').search;
    const { plain } = circuit;
    const constants = circuit.constantAdders + adders - circuit.adders;
    const { results } = await synth(folder, { target: ['xilinx'] });
    const saved = `${Math.round(100 * (1 - constants / plain.constantAdders))}%`;
    const dsp = Math.max(...results.map((result) => result.dsps));
    return [
      `\`${name}\``,
      plain.adders,
      adders,
      plain.constantAdders,
      constants,
      saved,
      dsp,
      Math.round(seconds),
      megabytes,
    ];
  });

export const benchCircuits = async (): Promise<string> =>
  section(
    'Lattices and many channels',
    [
      'Example',
      'Plain',
      'liftgen',
      'Plain, constants',
      'liftgen, constants',
      'Saved',
      'DSP blocks',
      'Seconds',
      'Peak MB',
    ],
    await inTurn(EXAMPLES, exampleRow),
  );

const response = { passbandEdge: 0.3, stopbandDb: 35, passbandRippleDb: 0.5 };
const linear = { ...response, phase: 'linear' as const };

const PAIRS: Record<string, SpecFile | WaveletSpecFile> = {
  'Two-step': { response, structure: { family: 'two-step' } },
  'Two-step, linear phase': { response: linear, structure: { family: 'two-step' } },
  'Two-step, delay at most 9': { response: { ...response, maxDelay: 9 }, structure: { family: 'two-step' } },
  'Two-step, recursive': { response, structure: { recursive: true, forms: ['allpass', 'iir'] } },
  'Triplet, linear phase': { response: linear, structure: { family: 'triplet' } },
  'Multi-plet, linear phase': { response: linear, structure: { family: 'multiplet' } },
  'Linear-phase lattice, odd': { response: linear, structure: { family: 'linear-phase', parity: 'odd' } },
  'Linear-phase lattice, even': { response: linear, structure: { family: 'linear-phase', parity: 'even' } },
  'The same at full precision': {
    response: linear,
    structure: { family: 'linear-phase', arithmetic: 'full-precision' },
  },
  'Paraunitary lattice': { response, structure: { family: 'paraunitary' } },
  'The same at full precision ': { response, structure: { family: 'paraunitary', arithmetic: 'full-precision' } },
  '`butterworth-7`': { wavelet: 'butterworth-7' },
};

const transform = { channels: 8 };
const BANKS: Record<string, SpecFile | WaveletSpecFile> = {
  Modulated: { transform, response: { codingGainDb: 9.1 }, structure: { family: 'modulated' } },
  'Linear-phase lattice, paraunitary': {
    transform,
    response: { codingGainDb: 9.1 },
    structure: { family: 'paraunitary' },
  },
  'Linear-phase lattice': { transform, response: { codingGainDb: 9.1 }, structure: { family: 'linear-phase' } },
  '`neville-4-4`': { transform, wavelet: 'neville-4-4' },
};

const depth = (decibels: number): Cell => (decibels === Infinity ? 'exact' : decibels < 20 ? '–' : decibels.toFixed(0));

async function choiceRow([name, spec]: [string, SpecFile | WaveletSpecFile]): Promise<Cell[]> {
  const design = parseDesign(sourceOf((await measureDesign(spec)).design, name), console.error);
  const { ladder } = design;
  const { analysis, synthesis } = coresOf(design);
  const figure =
    ladder.channels > 2
      ? measureChannels(ladder).codingGainDb.toFixed(2)
      : Math.min(...measureResponse(ladder, [0.3, 0.3]).stopbandDb).toFixed(1);
  const bits = Math.max(...analysis.outputs.map(({ width }) => width));
  const delay = runsBackward(ladder) ? 'a frame' : systemDelay(ladder);
  return [
    name.trim(),
    countAdders(analysis),
    countAdders(synthesis),
    delay,
    bits,
    figure,
    depth(orthogonalityDb(ladder)),
  ];
}

export async function benchChoices(): Promise<string> {
  const header = (figure: string): string[] => [
    'Structure',
    'Adders',
    'Adders, synthesis core',
    'Delay',
    'Band bits',
    figure,
    'Orthogonality dB',
  ];
  return [
    section('Two channels', header('Stopband dB'), await inTurn(Object.entries(PAIRS), choiceRow)),
    section('Eight channels', header('Coding gain dB'), await inTurn(Object.entries(BANKS), choiceRow)),
  ].join('\n\n');
}
