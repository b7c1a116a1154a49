import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { design, emit, synth, verify, type DesignFile, type SynthResult } from '../src/index.js';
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

interface Measured {
  readonly name: string;
  readonly results: Results;
}

const roleOf = ({ core }: Results[number]): string => core.replace(/.*_/, '');

const ice40Cells = ({ luts, flipFlops, timing }: Results[number]): Cell[] => [
  luts,
  flipFlops,
  timing?.megahertz ?? '–',
];

async function measureAll(): Promise<Measured[]> {
  const plain = await measurePlain(example('mao-published.json'));
  return [
    {
      name: '`jpeg2000-5/3`, `backpressure: false`',
      results: await measureSpec({ name: 'jpeg', wavelet: 'jpeg2000-5/3', hardware: { backpressure: false } }),
    },
    {
      name: '`examples/cdf-9-7.yaml`',
      results: await measureSpec(example('cdf-9-7.yaml')),
    },
    { name: 'Mao 5.1, searched', results: await measureDesign(example('designs/lowdelay.json')) },
    { name: 'Mao 5.1, published taps', results: await measureDesign(example('mao-published.json')) },
    { name: 'Mao 5.1, published taps written with `*`', results: plain },
  ];
}

/** Area and clock rate at 16 bits, with every option that is not named at its default. */
export async function benchSynthesis(): Promise<string> {
  const measured = await measureAll();
  const rows = (target: string, cells: (result: Results[number]) => Cell[]): Cell[][] =>
    measured.flatMap(({ name, results }) =>
      results.filter((result) => result.target === target).map((r) => [name, roleOf(r), ...cells(r)]),
    );
  return [
    section('iCE40 HX8K', ['Design', 'Core', 'LUT4', 'Flip-flops', 'MHz'], rows('ice40', ice40Cells)),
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
