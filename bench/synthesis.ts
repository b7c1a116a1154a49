import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { design, emit, synth, verify, type SynthResult } from '../dist/index.js';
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

const CORES: Record<string, () => Promise<Results>> = {
  '`jpeg2000-5/3`, `backpressure: false`': () =>
    measureSpec({ name: 'jpeg', wavelet: 'jpeg2000-5/3', hardware: { backpressure: false } }),
  '`examples/cdf-9-7.yaml`': () => measureSpec(example('cdf-9-7.yaml')),
  'Mao 5.1, searched': () => measureDesign(example('designs/lowdelay.json')),
  'Mao 5.1, published taps': () => measureDesign(example('mao-published.json')),
  'Mao 5.1, published taps written with `*`': () => measurePlain(example('mao-published.json')),
};

/** Area and clock rate at 16 bits, with every option that is not named at its default. */
export async function benchSynthesis(): Promise<string> {
  const measured = await inTurn(Object.entries(CORES), async ([name, measure]) => ({ name, results: await measure() }));
  const rows = (target: string, cells: (result: Results[number]) => Cell[]): Cell[][] =>
    measured.flatMap(({ name, results }) =>
      results.filter((result) => result.target === target).map((r) => [name, r.core.replace(/.*_/, ''), ...cells(r)]),
    );
  return [
    section(
      'iCE40 HX8K',
      ['Design', 'Core', 'LUT4', 'Flip-flops', 'MHz'],
      rows('ice40', ({ luts, flipFlops, timing }) => [luts, flipFlops, timing?.megahertz ?? '–']),
    ),
    section(
      'Xilinx 7-series',
      ['Design', 'Core', 'LUTs', 'Flip-flops', 'CARRY4', 'Shift registers', 'DSP48'],
      rows('xilinx', ({ luts, flipFlops, carries, lutRams, dsps }) => [luts, flipFlops, carries, lutRams, dsps]),
    ),
  ].join('\n\n');
}
