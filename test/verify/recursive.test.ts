import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { limitCycleBounds } from '../../src/ladder/limit-cycles.js';
import { joined, largestMagnitude, silence } from '../../src/ladder/samples.js';
import { analysePieces } from '../../src/model/streaming/signal.js';
import { emit } from '../../src/commands/emit.js';
import { verify } from '../../src/commands/verify.js';
import { longVectors, noiseSignal } from '../../src/verify/long-vectors.js';
import { simulate } from '../../src/verify/simulate.js';
import { parsed } from '../fixtures/signals.js';
import { examplePath, inFullRun, tempFolder } from '../support.js';

const NOISE = 1_000_000;
const SILENCE = 80_000;

const RECURSIVE_EXAMPLES = readdirSync(examplePath(''), { recursive: true }).filter(
  (path) => path.endsWith('.json') && readFileSync(examplePath(path), 'utf8').includes('"feedback"'),
);

test.each(['verilator', ...inFullRun('builtin')])(
  'the allpass example is found, reports its loop, and passes in %s',
  async (sim) => {
    expect(RECURSIVE_EXAMPLES).toContain('liu-allpass.json');
    const { folder, summary, manifest } = emit(examplePath('liu-allpass.json'), { out: tempFolder() });
    const { loopDepth, verilog } = manifest.analysis;
    expect(summary).toMatch(new RegExp(`limit cycle +none +none.*loop ${loopDepth} adders deep`, 's'));
    expect(readFileSync(`${folder}/${verilog}`, 'utf8')).toMatch(
      new RegExp(`limit cycle.*Loop: +${loopDepth} adders`, 's'),
    );
    expect(await verify(folder, { sim })).toMatchObject({ passed: true });
  },
);

test.each(RECURSIVE_EXAMPLES)('a million samples of noise and a long silence pass through %s', async (path) => {
  const { folder, manifest, design: file } = emit(examplePath(path), { out: tempFolder() });
  const design = parsed(file);
  const noise = noiseSignal(design, NOISE, 1);
  const signal = { length: () => NOISE + SILENCE, pieces: () => [...noise.pieces(), ...silence(SILENCE)] };

  const pieces = [...analysePieces(design, signal.pieces())];
  manifest.analysis.outputs.forEach(({ width }, band) => {
    const samples = joined(pieces.map((bands) => bands[band]));
    expect(largestMagnitude(samples)).toBeLessThan(2 ** (width - 1));
    expect(largestMagnitude(samples)).toBeGreaterThan(2 ** (design.hardware.inputWidth - 2));
    expect(largestMagnitude(samples.subarray(-SILENCE / 4))).toBeLessThanOrEqual(limitCycleBounds(design.ladder)[band]);
  });

  const vectors = ['analysis', 'chain'].map((route) => longVectors(design, manifest, { route, name: 'long', signal }));
  const { checks } = await simulate({ folder, design, manifest, vectors, simulator: 'verilator', warn: expect.fail });
  expect(checks.map(({ beats, failure }) => failure ?? beats >= signal.length() / 2)).toEqual([true, true]);
});
