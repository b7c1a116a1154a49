import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseDesign } from '../src/formats/design-file.js';
import { readManifest } from '../src/formats/manifest-file.js';
import { readSource } from '../src/formats/source.js';
import { treeDelay, treeResponse } from '../src/ladder/tree-response.js';
import { levelsOf } from '../src/ladder/tree.js';
import { inScratch, measure } from './measure.js';
import { inTurn, section, type Cell } from './table.js';

const EXAMPLES = ['octave', 'uniform-4', 'uniform-32'];

const built = (example: string): Promise<Cell[]> =>
  inScratch(async (folder) => {
    const spec = fileURLToPath(new URL(`../examples/${example}.yaml`, import.meta.url));
    const cold = { CCACHE_DISABLE: '1' };
    const { seconds, megabytes } = await measure(['build', spec, '-o', folder, '--sim', 'verilator'], cold);
    const design = parseDesign(readSource(join(folder, 'design.json')), console.error);
    const { analysis, synthesis } = readManifest(join(folder, 'manifest.json'));
    const bands = treeResponse(design);
    const stored = fileURLToPath(new URL(`../examples/designs/${example}.json`, import.meta.url));
    return [
      example,
      bands.length,
      Math.min(...bands.map(({ stopbandDb = Infinity }) => stopbandDb)).toFixed(2),
      treeDelay(levelsOf(design)),
      2 * synthesis.outputs[0].lag,
      analysis.adders,
      readFileSync(stored, 'utf8') === readFileSync(join(folder, 'design.json'), 'utf8') ? 'yes' : 'no',
      seconds.toFixed(0),
      megabytes,
    ];
  });

/** Each tree example from its spec: the searches, the cores, and a Verilator run with nothing cached. */
export async function benchTrees(): Promise<string> {
  const header = [
    'Example',
    'Bands',
    'Worst stopband, dB',
    'Delay',
    'Lag, samples',
    'Adders',
    'As stored',
    'Seconds',
    'Peak MB',
  ];
  return section('Trees', header, await inTurn(EXAMPLES, built));
}
