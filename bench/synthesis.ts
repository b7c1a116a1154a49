import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { design, emit, synth, verify, type DesignFile, type SynthResult } from '../dist/index.js';
import { inScratch } from './measure.js';
import { plainCore } from './plain-core.js';
import { inTurn, section, type Cell } from './table.js';

type Results = SynthResult['results'];

const example = (name: string): string => fileURLToPath(new URL(`../examples/${name}`, import.meta.url));
const TARGETS = { target: ['ice40', 'xilinx'] } as const;

const measureSpec = (spec: Parameters<typeof design>[0]): Promise<Results> =>
  inScratch(async (out) => {
    emit((await design(spec, { out })).design, { out });
    return (await synth(out, TARGETS)).results;
  });

const measureDesign = (path: string): Promise<Results> =>
  inScratch(async (out) => (await synth(emit(path, { out }).folder, TARGETS)).results);

/** The plain core takes the place of liftgen's, and must pass the same vectors before it is measured. */
const measurePlain = (path: string): Promise<Results> =>
  inScratch(async (out) => {
    const { design: file, manifest } = emit(path, { out });
    writeFileSync(join(out, manifest.analysis.verilog[0]), plainCore(file, manifest));
    const { passed, summary } = await verify(out, { sim: 'icarus' });
    if (!passed) throw new Error(`the core written with * is wrong:\n${summary}`);
    return (await synth(out, TARGETS)).results.filter(({ core }) => core === manifest.analysis.top);
  });

/** For the analysis core: the best open core that is known, and what liftgen's is to reach. */
interface Goal {
  readonly open: string;
  readonly luts: number;
  readonly megahertz?: number;
}

interface Measured {
  readonly name: string;
  readonly results: Results;
  readonly goal?: Goal;
}

const roleOf = ({ core }: Results[number]): string => core.replace(/.*_/, '');

const ice40Cells = ({ luts, flipFlops, timing }: Results[number]): Cell[] => [
  luts,
  flipFlops,
  timing?.megahertz ?? '–',
];

function goalCells(result: Results[number], goal?: Goal): Cell[] {
  if (!goal || roleOf(result) !== 'analysis') return ['', '', ''];
  const { open, luts, megahertz = 0 } = goal;
  const isMet = result.luts <= luts && (result.timing?.megahertz ?? 0) >= megahertz;
  return [open, `${luts} LUT4${megahertz > 0 ? `, ${megahertz} MHz` : ''}`, isMet ? 'met' : 'missed'];
}

async function measureAll(): Promise<Measured[]> {
  const plain = await measurePlain(example('mao-published.json'));
  const [{ luts }] = plain;
  const mao = { open: `${luts} LUT4`, luts: Math.floor(0.6 * luts) };
  return [
    {
      name: '`jpeg2000-5/3`, `backpressure: false`',
      results: await measureSpec({ name: 'jpeg', wavelet: 'jpeg2000-5/3', hardware: { backpressure: false } }),
      goal: { open: '143 LUT4, 142 MHz', luts: 140, megahertz: 145 },
    },
    {
      name: '`examples/cdf-9-7.yaml`',
      results: await measureSpec(example('cdf-9-7.yaml')),
      goal: { open: '1156 LUT4, 91 MHz', luts: 570, megahertz: 125 },
    },
    { name: 'Mao 5.1, searched', results: await measureDesign(example('designs/lowdelay.json')), goal: mao },
    { name: 'Mao 5.1, published taps', results: await measureDesign(example('mao-published.json')), goal: mao },
    { name: 'Mao 5.1, published taps written with `*`', results: plain },
  ];
}

/** Area and clock rate at 16 bits, with every option that is not named at its default. */
export async function benchSynthesis(): Promise<string> {
  const measured = await measureAll();
  const rows = (target: string, cells: (result: Results[number], goal?: Goal) => Cell[]): Cell[][] =>
    measured.flatMap(({ name, results, goal }) =>
      results.filter((result) => result.target === target).map((r) => [name, roleOf(r), ...cells(r, goal)]),
    );
  return [
    section(
      'iCE40 HX8K',
      ['Design', 'Core', 'LUT4', 'Flip-flops', 'MHz', 'To beat', 'Goal', ''],
      rows('ice40', (result, goal) => [...ice40Cells(result), ...goalCells(result, goal)]),
    ),
    section(
      'Xilinx 7-series',
      ['Design', 'Core', 'LUTs', 'Flip-flops', 'CARRY4', 'Shift registers', 'DSP48'],
      rows('xilinx', ({ luts, flipFlops, carries, lutRams, dsps }) => [luts, flipFlops, carries, lutRams, dsps]),
    ),
  ].join('\n\n');
}

const PIPELINES = [
  {},
  { addersPerStage: 2 },
  { addersPerStage: 4 },
  { addersPerStage: 'unlimited' },
  { registeredReady: true },
  { backpressure: false },
] as const;

/** What the options for the pipeline do to the analysis core of the 9/7. */
export async function benchPipelining(): Promise<string> {
  const file = JSON.parse(readFileSync(example('designs/cdf-9-7.json'), 'utf8')) as DesignFile;
  const rows = await inTurn(PIPELINES, (options) =>
    inScratch(async (out) => {
      const { manifest } = emit({ ...file, hardware: { ...file.hardware, ...options } }, { out });
      const [analysis] = (await synth(out, { target: ['ice40'] })).results;
      const names = Object.entries(options).map(([key, value]) => `\`${key}: ${value}\``);
      return [names.join() || 'The defaults', manifest.analysis.latency, ...ice40Cells(analysis)];
    }),
  );
  return section('Pipelining on the iCE40 HX8K', ['Option', 'Latency', 'LUT4', 'Flip-flops', 'MHz'], rows);
}
