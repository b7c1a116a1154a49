import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { limitCycleBounds } from '../../src/ladder/limit-cycles.js';
import { signedWidth } from '../../src/math/interval.js';
import { seededRandom } from '../../src/math/random.js';
import { emit } from '../../src/pipeline/emit.js';
import { verify } from '../../src/pipeline/verify.js';
import { noise } from '../../src/verify/signals.js';
import { simulate } from '../../src/verify/simulate.js';
import { stimulusOf } from '../../src/verify/stimulus.js';
import { vectorsOf } from '../../src/verify/vectors.js';
import { parsed } from '../designs.js';
import { examplePath, tempFolder } from '../support.js';

const [NOISE_BEATS, SILENT_BEATS] = [500_000, 40_000];

const RECURSIVE_EXAMPLES = readdirSync(examplePath(''), { recursive: true }).filter(
  (path) => path.endsWith('.json') && readFileSync(examplePath(path), 'utf8').includes('"feedback"'),
);

test('the allpass example is found, reports its loop, and passes in the built-in simulator', async () => {
  expect(RECURSIVE_EXAMPLES).toContain('liu-allpass.json');
  const { folder, summary, manifest } = emit(examplePath('liu-allpass.json'), { out: tempFolder() });
  const { loopDepth, verilog } = manifest.analysis;
  expect(summary).toMatch(new RegExp(`limit cycle +none +none.*loop ${loopDepth} adders deep`, 's'));
  expect(readFileSync(`${folder}/${verilog}`, 'utf8')).toMatch(
    new RegExp(`limit cycle.*Loop: +${loopDepth} adders`, 's'),
  );
  expect(await verify(folder, { sim: 'builtin' })).toMatchObject({ passed: true });
});

test.each(RECURSIVE_EXAMPLES)('a million samples of noise and a long silence pass through %s', async (path) => {
  const { folder, manifest, design: file } = emit(examplePath(path), { out: tempFolder() });
  const [design, { inputs, outputs }] = [parsed(file), manifest.analysis];
  const beats = [...noise(inputs, NOISE_BEATS, seededRandom(1)), ...Array(SILENT_BEATS).fill([0n, 0n])];
  const stimuli = ['analysis', 'chain'].map((route) =>
    stimulusOf(design, manifest, { route, name: 'long', bursts: [{ channels: [beats] }] }),
  );

  const bands = stimuli[0].outputs.map(({ values }) => values);
  outputs.forEach(({ width }, band) => {
    const rangeOf = (some) => ({
      min: some.reduce((least, beat) => (beat[band] < least ? beat[band] : least), 0n),
      max: some.reduce((most, beat) => (beat[band] > most ? beat[band] : most), 0n),
    });
    expect(signedWidth(rangeOf(bands))).toBeLessThanOrEqual(width);
    const { min, max } = rangeOf(bands.slice(-SILENT_BEATS / 2));
    expect(Math.max(Number(-min), Number(max))).toBeLessThanOrEqual(limitCycleBounds(design.ladder)[band]);
  });

  const vectors = stimuli.map((stimulus) => vectorsOf(manifest, stimulus));
  const { checks } = await simulate({ folder, design, manifest, vectors, simulator: 'verilator', warn: expect.fail });
  expect(checks.map(({ beats, failure }) => failure ?? beats)).toEqual([beats.length, beats.length]);
});
