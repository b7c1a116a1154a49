import fc from 'fast-check';
import { expect, it } from 'vitest';
import { signalCores } from '../../src/compile/compile.js';
import { below, seededRandom } from '../../src/math/random.js';
import { analyse, deinterleave, synthesise } from '../../src/model/model.js';
import { interpret } from '../../src/netlist/interpret.js';
import { designFile, LEGALL_STEPS, parsed, step } from '../fixtures/signals.js';

const section = (channel, backward) => ({ channel, backward, coefficients: [3 + 2 * channel], shift: 3, offset: 4 });
const BUTTERFLY = [step(1, -1, 0, [1]), step(0, 1, 0, [1], 1)];

const allpassFile = (directions, hardware) => ({
  ...designFile(BUTTERFLY, { inputWidth: 8, boundary: 'zero', lengthCheck: true, ...hardware }),
  allpass: directions.map((backward, channel) => section(channel, backward)),
});

/** Each frame's beats as [first lane, second lane, error]. Every lane of these cores has two bytes or one. */
function play(core, frames) {
  const laneBytes = core.inputs[1].lsb / 8;
  const keep = (lanes) => (1n << BigInt(lanes === 1 ? laneBytes : 2 * laneBytes + 1)) - 1n;
  const beats = frames.flatMap((frame) =>
    Array.from({ length: Math.ceil(frame.length / 2) }, (_, j) => {
      const lanes = frame.slice(2 * j, 2 * j + 2);
      return [lanes[0], lanes[1] ?? 0n, BigInt(2 * j + 2 >= frame.length), keep(lanes.length)];
    }),
  );
  const pauses = beats.map((_, j) => (j % 7 === 0 ? j % 5 : 0));
  const results = [[]];
  for (const [first, second, last, , error] of interpret(core, beats, { pauses })) {
    results.at(-1).push([first, second, error]);
    if (last) results.push([]);
  }
  return results.slice(0, -1);
}

it('flags every frame that is too long and no other, and leaves its neighbours whole', () => {
  const directions = fc.tuple(fc.boolean(), fc.boolean());
  const maxLength = fc.oneof(fc.integer({ min: 2, max: 18 }), fc.constantFrom(127, 128));
  const addersPerStage = fc.constantFrom(1, 'unlimited');
  const property = fc.property(directions, maxLength, addersPerStage, (directions, maxLength, addersPerStage) => {
    const design = parsed(allpassFile(directions, { maxLength, addersPerStage }));
    const cores = signalCores(design);
    const random = seededRandom(maxLength);
    const lengths = [1, 0, 2, -1, 1 - maxLength, 1, 1, 3, 0, 3 * maxLength + 4, 2 - maxLength, 0].map(
      (excess) => maxLength + excess,
    );
    const frames = lengths.map((length) => Array.from({ length }, () => BigInt(below(random, 256) - 128)));
    for (const [role, model] of Object.entries({ analysis: analyse, synthesis: synthesise })) {
      const reverses = directions.includes(role === 'analysis');
      const expected = frames.map((frame) => {
        const [first, second] = model(design, deinterleave(frame, 2));
        const isTooLong = frame.length > maxLength;
        if (isTooLong && reverses) return first.samples.map(() => [0n, 0n, 1n]);
        const error = (j) => BigInt(isTooLong && 2 * j + 2 > maxLength);
        return first.samples.map((sample, j) => [sample, second.samples[j] ?? 0n, error(j)]);
      });
      expect(play(cores[role], frames), role).toEqual(expected);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

it('adds no port unless it is asked for', () => {
  const { synthesis } = signalCores(parsed(allpassFile([false, false], { maxLength: 8, lengthCheck: false })));
  expect(synthesis.sidebands.outputs.map(({ name }) => name)).toEqual(['tlast', 'tkeep']);
});

it('is refused where frames have no limit', () => {
  expect(() => parsed(designFile(LEGALL_STEPS, { boundary: 'zero', lengthCheck: true }))).toThrow(
    /hardware.lengthCheck is for allpass sections/,
  );
});
