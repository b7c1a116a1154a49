// What the stimuli reach of the RTL, in Verilator.
import { fileURLToPath } from 'node:url';
import { build } from '../src/index.js';
import { inScratch } from './measure.js';
import { inTurn, section } from './table.js';

const EXAMPLES = [
  'legall.json',
  'designs/lowdelay.json',
  'designs/allpass.json',
  'designs/cdf-9-7.json',
  'designs/octave.json',
  'jpeg2000-image.yaml',
];

export async function benchCoverage(): Promise<string> {
  const rows = await inTurn(EXAMPLES, (name) =>
    inScratch(async (out) => {
      const path = fileURLToPath(new URL(`../examples/${name}`, import.meta.url));
      const [{ coverage = [] }] = (await build(path, { out, coverage: true, report: false })).simulations;
      const share = (kind: 'line' | 'toggle'): string => {
        const [covered, total] = (['covered', 'total'] as const).map((key) =>
          coverage.reduce((all, file) => all + file[kind][key], 0),
        );
        return `${covered} of ${total}`;
      };
      return [name, share('line'), share('toggle')];
    }),
  );
  return section('Coverage', ['Example', 'Lines and branches', 'Bits that toggle'], rows);
}
