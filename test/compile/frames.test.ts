import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { signalCores } from '../../src/compile/compile.js';
import { span } from '../../src/math/integers.js';
import { signedInterval } from '../../src/math/interval.js';
import { analyse, deinterleave } from '../../src/model/model.js';
import { edgeBounds } from '../../src/dataflow/ranges/edge-bounds.js';
import { countAdders } from '../../src/netlist/counts.js';
import {
  ALLPASS_STEPS,
  anyBoundary,
  anyDesignFile,
  anyRecursiveFile,
  designFile,
  LEGALL_STEPS,
  parsed,
  step,
  withHardware,
} from '../fixtures/signals.js';
import { PUBLISHED_BANKS } from '../../bench/published-banks.js';
import { expectModelBeats } from './agreement.js';

const MAO = PUBLISHED_BANKS[0].steps;
const anyLengths = fc.array(fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 40 })), {
  minLength: 8,
  maxLength: 12,
});
const analysisOf = (steps, boundary) => signalCores(parsed(designFile(steps, { boundary }))).analysis;

test.each([
  ['FIR', anyDesignFile(), 80],
  ['recursive', anyRecursiveFile(), 40],
])('netlists of any %s ladder give the bits of the model, for frames of any lengths', (_, files, runs) => {
  const holds = (file, boundary, interleave, lengths) =>
    expectModelBeats(withHardware(file, { boundary, interleave }), lengths);
  fc.assert(fc.property(files, anyBoundary, fc.constantFrom(1, 1, 1, 2, 3), anyLengths, holds), {
    seed: 1,
    numRuns: runs,
  });
});

test('an output takes no register from a step that was dropped for adding nothing', () => {
  const steps = [
    { ...step(0, 1, 0, [1], 3), feedback: [-1], guardBits: 1 },
    { ...step(1, 1, 0, [0, 1], 4), feedback: [-2, -1], guardBits: 2 },
  ];
  expectModelBeats(designFile(steps, { inputWidth: 2, boundary: 'mirror', interleave: 2 }), [1, 1, 5, 8]);
});

test('interleaved streams give the bits of the model, with their delays in registers or in RAM', () => {
  const holds = (file, interleave) => expectModelBeats(withHardware(file, { interleave }), [24]);
  const files = fc.oneof(anyDesignFile(), anyRecursiveFile());
  fc.assert(fc.property(files, fc.constantFrom(2, 5, 16, 17), holds), { seed: 2, numRuns: 20 });
});

describe('the bound on a band at the edges', () => {
  test("is 2.57 times the input for the high band of Mao's bank when mirrored, and a frame reaches it", () => {
    const design = parsed(designFile(MAO, { boundary: 'mirror' }));
    const input = signedInterval(16);
    const { range, worst } = edgeBounds(design.ladder.steps, 'mirror', [input, input])[1];
    expect(Number(range.max) / 2 ** 15).toBeCloseTo(2.57, 2);
    const [, high] = analyse(
      design,
      deinterleave(
        worst.map((sign) => (sign > 0 ? input.max : input.min)),
        2,
      ),
    );
    expect(Number(range.max) - Math.max(...high.samples.map(Number))).toBeLessThan(4);
    expect(['none', 'mirror'].map((boundary) => analysisOf(MAO, boundary).outputs[1].width)).toEqual([17, 18]);
  });

  test('holds for every frame of up to six samples of two bits', () => {
    const holds = (file, boundary) => {
      const design = parsed({ ...withHardware(file, { boundary, inputWidth: 2 }), preShift: 0 });
      const bounds = edgeBounds(design.ladder.steps, boundary, [signedInterval(2), signedInterval(2)]);
      const { target } = design.ladder.steps.at(-1);
      const values = span(1, 6).flatMap((length) =>
        span(0, 4 ** length - 1).flatMap((bits) => {
          const frame = span(0, length - 1).map((i) => BigInt.asIntN(2, BigInt(bits >> (2 * i))));
          return analyse(design, deinterleave(frame, 2))[target].samples;
        }),
      );
      expect(bounds).toHaveLength(file.steps.length);
      expect(values.filter((value) => value < bounds.at(-1).range.min || value > bounds.at(-1).range.max)).toEqual([]);
    };
    const files = anyDesignFile(3).filter(({ steps }) => steps.length > 0);
    fc.assert(fc.property(files, anyBoundary, holds), { seed: 3, numRuns: 12 });
  });
});

describe('frames cost no adder', () => {
  test.each([
    ['the 5/3', LEGALL_STEPS],
    ["Mao's bank", MAO],
    ['two allpasses', ALLPASS_STEPS],
    [
      'a product that is stored as a transposed chain',
      [
        {
          ...step(1, 1, 0, [7, 7], 4),
          graph: {
            adders: [
              [
                [0, 8, 0],
                [0, -1, 0],
              ],
              [
                [1, 1, 0],
                [1, 1, 1],
              ],
            ],
            output: [2, 1, 0],
          },
        },
      ],
    ],
  ])('for %s', (_, steps) => {
    expect(countAdders(analysisOf(steps, 'mirror'))).toBe(countAdders(analysisOf(steps, 'none')));
  });
});
