import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { design } from '../../src/commands/design.js';
import { parsed } from '../fixtures/signals.js';
import { emitted, expectNoWarning } from '../emit/checks.js';
import { examplePath, inFullRun, tempFolder } from '../support.js';
import { expectBitTrueImageC, failuresOf } from '../emit/image-checks.js';

// In full, the event simulators would take minutes over these. The benchmark does that.
test.each(['jpeg2000-image', ...inFullRun('quincunx', 'quincunx-allpass', 'hexagonal', 'face-centred')])(
  'examples/%s.yaml gives clean cores that are bit-exact in both languages, and a bit-true C model',
  async (example) => {
    const spec = { ...parse(readFileSync(examplePath(`${example}.yaml`), 'utf8')), name: 'bank' };
    const { design: file } = await design(spec, { out: tempFolder(), effort: 'quick' });
    const { folder, cores } = emitted(file);
    expectNoWarning({ folder, cores });
    expectBitTrueImageC(folder, parsed(file), JSON.parse(readFileSync(`${folder}/manifest.json`, 'utf8')));
    const size = [9, 6, 3].slice(0, spec.transform.dimensions);
    const scripts = (builder) =>
      ['analysis', 'synthesis'].map((route) => ({
        route,
        name: 'noise',
        testFrames: [builder.noise(route, size)],
        stalls: true,
      }));
    for (const simulator of ['icarus', 'ghdl']) expect(await failuresOf(folder, simulator, scripts)).toEqual([]);
  },
);
