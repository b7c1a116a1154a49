import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { seededRandom } from '../../src/math/random.js';
import { noise, rails } from '../../src/verify/signals.js';
import { answerTo, beatsInFrame, layoutsOf } from '../../src/verify/traffic.js';
import { execute, ROOT } from '../support.js';

export const STRICT_C = ['-std=c99', '-pedantic', '-Wall', '-Wextra', '-Wconversion', '-Wshadow', '-Werror'];
const SANITIZERS = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'];

/** Leaves the program `driver` in the output folder. */
export function compileWithSanitizers(cwd, driver) {
  const sources = ['-Ic', 'c/bank_model.c', driver, '-o', 'driver'];
  expect(execute('gcc', [...STRICT_C, ...SANITIZERS, ...sources], { cwd })).toMatchObject({ stderr: '', status: 0 });
}

/** The C model in an output folder, compiled with sanitizers, gives the beats that the cores must. */
export function expectBitTrueC(cwd, design, manifest) {
  compileWithSanitizers(cwd, join(ROOT, 'test/emit/c-driver.c'));
  const play = (input) =>
    spawnSync(join(cwd, 'driver'), {
      input,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      env: { ASAN_OPTIONS: 'detect_leaks=0' },
    });
  const limbs = Number(play('').stdout);
  const asLimbs = (value) =>
    Array.from({ length: limbs }, (_, k) => BigInt.asUintN(32, value >> BigInt(32 * k)).toString(16));
  const random = seededRandom(1);
  const isStream = design.hardware.boundary === 'none';
  const block = design.ladder.channels * (manifest.block?.beats ?? 1);
  const streamed = block * Math.ceil((200 + design.ladder.channels * manifest.synthesis.outputs[0].lag) / block);
  const { maxLength = Infinity } = design.hardware;
  const frames = [1, 2, 3, 4, 5, 6, 7, 9, 12, 17, 30, 3 * block + 1, 200, 201].map((length) =>
    Math.min(length, maxLength),
  );
  const lengths = isStream ? [streamed, streamed] : frames;
  const middle = design.hardware.unsignedInput ? 1n << BigInt(design.hardware.inputWidth - 1) : 0n;
  const asked = [];
  const expected = [`${limbs}`];
  for (const [undoes, route] of ['analysis', 'synthesis'].entries()) {
    const { input } = layoutsOf(manifest, route);
    const { lanes } = input.port;
    lengths.forEach((length, i) => {
      const count = beatsInFrame(input, length);
      const beats = i % 2 ? noise(lanes, count, random) : rails(lanes, 0, random, count).slice(-count);
      const [answer] = answerTo(design, manifest, route, {
        channels: [beats],
        length: isStream ? undefined : length,
      }).channels;
      const onPort = (samples) => samples.slice(0, length).map((sample) => sample + middle);
      // Bits above a lane's width must not matter.
      const given = beats.flatMap((beat) => beat.map((value, c) => value ^ (BigInt(i % 3) << BigInt(lanes[c].width))));
      const values = undoes ? given.flatMap(asLimbs) : onPort(given);
      asked.push([undoes, length, block * Math.ceil(length / block), ...values].join(' '));
      expected.push(['', ...(undoes ? onPort(answer.flat()) : answer.flat().flatMap(asLimbs))].join(' '));
    });
  }
  const { stdout, stderr, status } = play(asked.join('\n'));
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  expect(stdout.trimEnd().split('\n')).toEqual(expected);
}
