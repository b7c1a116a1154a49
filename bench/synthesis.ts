import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { emit, synth, verify, type DesignFile } from '../src/index.js';
import { ROLES } from '../src/ladder/ladder.js';
import { frequencyText } from '../src/math/units.js';
import { compiled, exampleDesign, measured, sideBySide, withKeys, type HardwareKeys } from './cores.js';
import { inScratch } from './measure.js';
import { plainCore } from './plain-core.js';
import { section, type Cell } from './table.js';

const PLACEMENTS = 3;

/** The plain core takes the place of liftgen's, and must pass the same vectors before it is measured. */
const plainRow = (design: DesignFile): Promise<Cell[]> =>
  inScratch(async (out) => {
    const { design: file, manifest } = emit(design, { out });
    writeFileSync(join(out, manifest.analysis.verilog[0]), plainCore(file, manifest));
    // It has one stage for each step, and the benches check the latency that the manifest gives.
    const analysis = { ...manifest.analysis, latency: file.steps.length };
    writeFileSync(join(out, 'manifest.json'), JSON.stringify({ ...manifest, analysis }));
    const { passed, summary } = await verify(out, { sim: 'icarus' });
    if (!passed) throw new Error(`the core written with * is wrong:\n${summary}`);
    const [{ logicCells = '–', luts, flipFlops, timing }] = (await synth(out, { target: ['ice40'] })).results;
    return [
      'Mao 5.1, published taps written with `*`',
      '–',
      'analysis',
      logicCells,
      luts,
      flipFlops,
      timing?.megahertz ?? '–',
    ];
  });

/** Area and clock rate at 16 bits, with every option that is not named at its default. */
export async function benchSynthesis(): Promise<string> {
  const legall = withKeys(exampleDesign('legall'), { boundary: 'mirror', backpressure: false });
  const designs = [
    { name: '5/3, mirrored frames, no `tready`', file: legall, clocks: [140e6, 175e6] },
    { name: '9/7, mirrored frames', file: exampleDesign('designs/cdf-9-7'), clocks: [100e6, 140e6] },
    { name: 'Mao 5.1, searched', file: exampleDesign('designs/lowdelay'), clocks: [120e6, 145e6] },
    { name: 'Mao 5.1, published taps', file: exampleDesign('mao-published'), clocks: [120e6] },
  ];
  const cores = designs.flatMap(({ name, file, clocks }) =>
    clocks.flatMap((clock) => {
      const both = compiled(withKeys(file, { target: 'ice40', clock }));
      return ROLES.map((role) => ({ head: [name, frequencyText(clock), role], own: both[role] }));
    }),
  );
  const plain = await plainRow(exampleDesign('mao-published'));
  const rows = await sideBySide(cores, async ({ head, own }) => {
    const { area, luts, flipFlops, megahertz = '–' } = await measured(own, 'ice40', PLACEMENTS);
    return [...head, area, luts, flipFlops, megahertz];
  });
  const header = ['Design', 'Clock asked for', 'Core', 'Logic cells', 'LUT4', 'Flip-flops', 'MHz'];
  return section('iCE40 HX8K', header, [...rows, plain]);
}

const PIPELINES: readonly HardwareKeys[] = [
  { target: undefined },
  {},
  { addersPerStage: 2 },
  { clock: '60 MHz' },
  { addersPerStage: 'unlimited' },
  { registeredReady: true },
  { backpressure: false },
];

/** What the options for the pipeline do to the analysis core of the 9/7. */
export async function benchPipelining(): Promise<string> {
  const rows = await sideBySide(PIPELINES, async (keys) => {
    const { analysis } = compiled(withKeys(exampleDesign('designs/cdf-9-7'), { target: 'ice40', ...keys }));
    const { area, flipFlops, megahertz = '–' } = await measured(analysis, 'ice40', PLACEMENTS);
    const names = Object.entries(keys).map(([key, value]) =>
      value === undefined ? `No ${key}` : `\`${key}: ${JSON.stringify(value).replaceAll('"', '')}\``,
    );
    return [names.join() || 'The defaults', analysis.core.latency, area, flipFlops, megahertz];
  });
  return section('Pipelining on the iCE40 HX8K', ['Option', 'Latency', 'Logic cells', 'Flip-flops', 'MHz'], rows);
}
