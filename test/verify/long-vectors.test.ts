import fc from 'fast-check';
import { expect, test } from 'vitest';
import { productOf } from '../../src/commands/product.js';
import { asBigInts } from '../../src/ladder/samples.js';
import { longVectors, noiseSignal } from '../../src/verify/long-vectors.js';
import { stimulusOf } from '../../src/verify/stimulus.js';
import { vectorsOf, vectorText } from '../../src/verify/vectors.js';
import { anyDesignFile, anyTreeFile, AWKWARD, parsed, withHardware } from '../fixtures/signals.js';

function expectPlainVectors(file, length) {
  const design = parsed(file);
  const manifest = productOf(design).manifest;
  const { boundary, interleave = 1 } = design.hardware;
  const signal = noiseSignal(design, length, 1);
  const samples = [...signal.pieces()].flatMap(asBigInts);
  for (const route of ['analysis', 'chain']) {
    const long = longVectors(design, manifest, { route, name: 'long', signal });
    const beats = long.inputs / interleave;
    expect(2 * (beats - manifest.synthesis.outputs[1].lag)).toBeGreaterThanOrEqual(length);
    const channels = Array.from({ length: interleave }, (_, c) =>
      Array.from({ length: beats }, (_, j) => [0, 1].map((lane) => samples[(2 * j + lane) * interleave + c] ?? 0n)),
    );
    const bursts = [{ channels, length: boundary === 'none' ? undefined : length }];
    const plain = vectorsOf(manifest, stimulusOf(design, manifest, { route, name: 'long', bursts }));
    for (const side of ['inputs', 'outputs'])
      expect([...vectorText([long], side)].join('')).toBe([...vectorText([plain], side)].join(''));
  }
}

test('streamed vectors are those of the plain model, byte for byte', () => {
  const anyHardware = fc.record({ boundary: fc.constantFrom('none', 'zero'), interleave: fc.constantFrom(1, 1, 3) });
  const anyLength = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 90 }));
  const holds = (file, hardware, length) => expectPlainVectors(withHardware(file, hardware), length);
  const anyFile = fc.oneof(anyDesignFile(30), anyTreeFile(3));
  fc.assert(fc.property(anyFile, anyHardware, anyLength, holds), { seed: 1, numRuns: 12 * (process.env.RUNS ?? 1) });
});

test('and over several pieces', () => {
  expectPlainVectors({ ...AWKWARD['one-sided steps'], transform: { levels: 2 } }, 16_384 + 77);
});
