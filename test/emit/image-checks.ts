import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { midScale } from '../../src/ladder/hardware.js';
import { seededRandom } from '../../src/math/random.js';
import { analyseImage, synthesiseImage } from '../../src/model/image/transform.js';
import { interpret } from '../../src/netlist/interpret.js';
import { ImageStimulusBuilder } from '../../src/verify/image/stimuli.js';
import { fieldsOf, portsOf } from '../../src/verify/ports.js';
import { simulate } from '../../src/verify/simulate.js';
import { readDeviceUnderTest } from '../../src/verify/device-under-test.js';
import { compileWithSanitizers } from './c-checks.js';
import { ROOT } from '../support.js';

const someSizes = ({ image }) =>
  [
    [1, 1, 1],
    [2, 1, 3],
    [1, 5, 2],
    [4, 3, 1],
    [7, 6, 3],
    [12, 9, 4],
  ].map((size) => size.slice(0, image.dimensions));

/** The C model in an output folder, compiled with sanitizers, gives the golden model's frames. */
export function expectBitTrueImageC(cwd, design, manifest) {
  compileWithSanitizers(cwd, join(ROOT, 'test/emit/image-c-driver.c'));
  const builder = new ImageStimulusBuilder(design, manifest);
  const middle = midScale(design.hardware);
  const asked = [];
  const expected = [];
  for (const [i, wanted] of someSizes(design).entries()) {
    const [pixels, bands] = ['analysis', 'synthesis'].map((route) => builder.noise(route, wanted, i % 2 === 0));
    // Bits above a pixel's width must not matter.
    const given = pixels.samples.map((pixel) => pixel + middle + (i % 3) * 2 ** design.hardware.inputWidth);
    asked.push([0, ...pixels.size, ...given], [1, ...bands.size, ...bands.samples]);
    expected.push(
      analyseImage(design, pixels).samples,
      synthesiseImage(design, bands).samples.map((pixel) => pixel + middle),
    );
  }
  const input = asked.flat().join(' ');
  const { stdout, stderr } = spawnSync(join(cwd, 'driver'), {
    input,
    encoding: 'utf8',
    env: { ASAN_OPTIONS: 'detect_leaks=0' },
  });
  expect([stderr, ...stdout.trimEnd().split('\n')]).toEqual(['', ...expected.map((frame) => ` ${frame.join(' ')}`)]);
}

/** Both netlists give the model's beats, for small frames back to back. */
export function expectModelFrames(design, cores, manifest, sizes = someSizes(design).slice(0, -1)) {
  const builder = new ImageStimulusBuilder(design, manifest);
  const random = seededRandom(1);
  for (const route of ['analysis', 'synthesis']) {
    // The last frame is there only to keep the interpreter running.
    const testFrames = [...sizes, sizes[0]].map((size) => builder.noise(route, size, random() < 0.6));
    const vectors = builder.vectors({ route, name: 'test', testFrames });
    const ports = portsOf(manifest, route);
    const [inputs, outputs] = [
      ['inputs', ports.input],
      ['outputs', ports.output],
    ].map(([side, port]) =>
      [...[...vectors.lines(side)].join('').matchAll(/ (\w+)\n/g)].map(([, hex]) =>
        fieldsOf(port).map(({ lsb, bits, zero }, i) => {
          const field = BigInt(`0x${hex}`) >> BigInt(lsb);
          return i === 0 ? BigInt.asIntN(bits, field - BigInt(zero)) : BigInt.asUintN(bits, field);
        }),
      ),
    );
    const count = outputs.length - testFrames.at(-1).samples.length;
    expect(interpret(cores[route], inputs).slice(0, count).map(String), route).toEqual(
      outputs.slice(0, count).map(String),
    );
  }
}

/** Plays only these scripts, which `write` makes with an author's help, and returns the failures. */
export async function failuresOf(folder, simulator, write) {
  const device = readDeviceUnderTest(folder, expect.fail);
  const builder = new ImageStimulusBuilder(device.design, device.manifest);
  const vectors = write(builder).map((script) => builder.vectors(script));
  const { checks } = await simulate({ ...device, simulator, vectors, warn: expect.fail });
  return checks.flatMap(({ route, stimulus, failure }) => (failure ? [`${route}/${stimulus}: ${failure}`] : []));
}
