// The faults that the soak has found.
import { expect, test } from 'vitest';
import { assess } from '../../../src/accuracy/assessment.js';
import { emit } from '../../../src/commands/emit.js';
import { prove } from '../../../src/commands/prove.js';
import { verify } from '../../../src/commands/verify.js';
import { simulate } from '../../../src/verify/simulate.js';
import { stimulusOf } from '../../../src/verify/stimulus.js';
import { readDeviceUnderTest } from '../../../src/verify/device-under-test.js';
import { vectorsOf } from '../../../src/verify/vectors.js';
import { designFile, parsed, step } from '../../fixtures/signals.js';
import { emitted } from '../../emit/checks.js';
import { tempFolder } from '../../support.js';
import { drawWithoutTarget } from './draws.js';

test('a word whose operand is not built, since only low bits are read, is probed with its true value', () => {
  const narrowOutput = { width: 5, shift: 35, rounding: 'floor' };
  const steps = [
    step(0, -1, 2, [47269813335929, -29933373406223, 8815520739012, -24200150010921], 45),
    step(1, 1, 1, [-1, -41129252859740], 9, 511),
  ];
  const file = designFile(steps, { inputWidth: 5, overflow: 'wrap', boundary: 'clamp', narrowOutput }, 5);
  expect(assess(parsed(file)).failures).toEqual([]);
});

test('a chain of wrappers may lose its look-ahead after each frame, and still passes', async () => {
  const steps = [step(0, 1, -1, [1, 0, 0, 0, 0, 3], 2, 1)];
  const hardware = {
    samplesPerBeat: 1,
    boundary: 'clamp',
    interleave: 3,
    addersPerStage: 'unlimited',
    registeredReady: true,
  };
  const device = readDeviceUnderTest(emitted(designFile(steps, hardware)).folder, expect.fail);
  const frame = { length: 21, channels: Array(3).fill(Array(11).fill([1n, 2n])) };
  const stimulus = stimulusOf(device.design, device.manifest, {
    route: 'chain',
    name: 'frames',
    bursts: Array(20).fill(frame),
  });
  const vectors = [vectorsOf(device.manifest, stimulus)];
  const { checks } = await simulate({ ...device, simulator: 'icarus', vectors, warn: expect.fail });
  expect(checks).toMatchObject([{ beats: 1260 }]);
  expect(checks[0].failure).toBeUndefined();
});

test('a multiplexer of many inputs is proved within the time limit', async () => {
  expect((await prove(emitted(drawWithoutTarget(496)).folder)).passed).toBe(true);
});

test('frames that each wait for a long flush behind a wrapper are given the time', async () => {
  const hardware = { inputWidth: 4, boundary: 'zero', interleave: 2, samplesPerBeat: 1 };
  const { folder } = emit(designFile([step(1, 1, 12, [1])], hardware), { out: tempFolder() });
  const { passed, summary } = await verify(folder, { sim: 'icarus', until: 'analysis/short-frames' });
  expect(passed, summary).toBe(true);
});
