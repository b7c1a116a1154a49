import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { analyseImage, synthesiseImage } from '../src/model/image/transform.js';
import { testCard } from '../src/accuracy/image/test-images.js';
import { parseDesign } from '../src/formats/design-file.js';
import { imageFile } from '../src/formats/images/file.js';
import { readManifest } from '../src/formats/manifest-file.js';
import { readSource } from '../src/formats/source.js';
import type { SynthesisFile } from '../src/formats/synthesis-file.js';
import type { ImageDesign } from '../src/ladder/design.js';
import { inScratch, measure } from './measure.js';
import { inTurn, section, type Cell } from './table.js';

const EXAMPLES = ['jpeg2000-image', 'quincunx', 'quincunx-allpass', 'hexagonal', 'face-centred'];
const HD = [1920, 1080];

const examplePath = (name: string): string => fileURLToPath(new URL(`../examples/${name}.yaml`, import.meta.url));

/** Designs and emits the 5/3 for 8-bit pixels. */
async function jpeg2000(folder: string, levels: number, maxWidth: number): Promise<ImageDesign> {
  const hardware = { inputWidth: 8, unsignedInput: true, maxWidth };
  const spec = { name: 'bank', wavelet: 'jpeg2000-5/3', transform: { dimensions: 2, levels }, hardware };
  writeFileSync(join(folder, 'spec.json'), JSON.stringify(spec));
  await measure(['design', join(folder, 'spec.json'), '-o', folder]);
  await measure(['emit', join(folder, 'design.json'), '-o', folder]);
  return parseDesign(readSource(join(folder, 'design.json')), console.error) as ImageDesign;
}

/** The scan's own count, which the benches hold the cores to. */
function clocksAPixel(folder: string): string[] {
  const { analysis, synthesis } = readManifest(join(folder, 'manifest.json'));
  return [analysis, synthesis].map(({ blanking = [] }) =>
    HD.reduce((ratio, side, axis) => ratio * (1 + blanking[axis] / side), 1).toFixed(3),
  );
}

function medianSeconds(job: () => unknown): string {
  const seconds = [1, 2, 3].map(() => {
    const start = performance.now();
    job();
    return (performance.now() - start) / 1000;
  });
  return seconds.sort((a, b) => a - b)[1].toFixed(2);
}

const fiveLevels = (): Promise<string> =>
  inScratch(async (folder) => {
    const design = await jpeg2000(folder, 5, HD[0]);
    const frame = testCard(HD, 8);
    const path = join(folder, 'hd.pgm');
    writeFileSync(path, imageFile(path, design, { frames: [frame], bits: 8 }));
    const rows: Cell[][] = [
      ['The model alone, analysis', medianSeconds(() => analyseImage(design, frame)), '–'],
      ['The model alone, synthesis', medianSeconds(() => synthesiseImage(design, frame)), '–'],
    ];
    const commands = {
      '`run`, to `.npy` bands and a PNG mosaic': [
        'run',
        join(folder, 'design.json'),
        '--input',
        path,
        '-o',
        join(folder, 'bands'),
      ],
      '`verify --input`, with an empty cache': ['verify', folder, '--sim', 'verilator', '--input', path],
    };
    for (const [what, args] of Object.entries(commands)) {
      const { seconds, megabytes } = await measure(args, { LIFTGEN_CACHE: join(folder, 'cache'), CCACHE_DISABLE: '1' });
      rows.push([what, seconds.toFixed(1), megabytes]);
    }
    const [analysis, synthesis] = clocksAPixel(folder);
    return `${section('1920 x 1080 through five levels', ['Job', 'Seconds', 'Peak MB'], rows)}\n\nClocks a pixel: ${analysis} and ${synthesis}.`;
  });

const threeLevels = (maxWidth: number): Promise<Cell[][]> =>
  inScratch(async (folder) => {
    await jpeg2000(folder, 3, maxWidth);
    await measure(['synth', folder, '--target', 'ice40']);
    const { results }: SynthesisFile = JSON.parse(readFileSync(join(folder, 'synthesis.json'), 'utf8'));
    const manifest = readManifest(join(folder, 'manifest.json'));
    return (['analysis', 'synthesis'] as const).map((role, i) => {
      const { luts, flipFlops, rams, timing } = results[i];
      const rate = maxWidth === HD[0] ? clocksAPixel(folder)[i] : '–';
      return [
        role,
        maxWidth,
        rate,
        manifest[role].ramBits ?? 0,
        rams,
        luts,
        flipFlops,
        timing?.megahertz ?? 'does not fit',
      ];
    });
  });

export async function benchImages(): Promise<string> {
  const header = ['Core', 'Width', 'Clocks a pixel', 'RAM bits', 'Block RAMs', 'LUT4', 'Flip-flops', 'MHz'];
  const cores = (await inTurn([HD[0], 256], threeLevels)).flat();
  return `${await fiveLevels()}\n\n${section('Three levels on the iCE40', header, cores)}`;
}

/** Each must pass every stimulus in both languages, or this throws. */
export async function benchImageExamples(): Promise<string> {
  const rows = await inTurn(EXAMPLES, (name) =>
    inScratch(async (folder) => {
      await measure(['build', examplePath(name), '-o', folder, '--sim', 'verilator']);
      await measure(['verify', folder, '--sim', 'ghdl']);
      const { analysis, synthesis } = readManifest(join(folder, 'manifest.json'));
      return [name, analysis.adders, analysis.ramBits ?? 0, synthesis.ramBits ?? 0];
    }),
  );
  return section('Image examples', ['Example', 'Adders', 'RAM bits, analysis', 'RAM bits, synthesis'], rows);
}
