import { expect } from 'vitest';
import { productOf } from '../../src/commands/product.js';
import { below, seededRandom } from '../../src/math/random.js';
import { noise, rails } from '../../src/verify/signals.js';
import { stimulusOf } from '../../src/verify/stimulus.js';
import { beatsInFrame, layoutsOf } from '../../src/verify/traffic.js';
import { parsed } from '../fixtures/signals.js';
import { expectNoFault } from '../passes/support.js';
import { interpret } from './interpreter.js';

/** Both netlists give the model's beats for noise and rails: in frames of these lengths, or in a stream of their sum. */
export function expectModelBeats(file, lengths) {
  const design = parsed(file);
  const random = seededRandom(1);
  const { cores, manifest } = productOf(design, expectNoFault);
  const isStream = design.hardware.boundary === 'none';
  for (const route of ['analysis', 'synthesis']) {
    const { input } = layoutsOf(manifest, route);
    const signal = (beats) =>
      below(random, 3)
        ? rails(input.port.lanes, 0, random, beats).slice(-beats)
        : noise(input.port.lanes, beats, random);
    const burst = (length) => ({
      channels: Array.from({ length: design.hardware.interleave ?? 1 }, () => signal(beatsInFrame(input, length))),
      length: isStream ? undefined : length,
    });
    const streamLength = lengths.reduce(
      (total, length) => total + length,
      design.ladder.channels * cores.synthesis.outputs[0].lag,
    );
    const bursts = (isStream ? [streamLength] : lengths).map(burst);
    const { inputs, outputs } = stimulusOf(design, manifest, { route, name: 'test', bursts, idles: true });
    const { results } = interpret(
      cores[route],
      inputs.map(({ values }) => values),
      inputs.map(({ pause }) => pause),
    );
    expect(results.map(String), route).toEqual(outputs.map(({ values }) => String(values)));
  }
}
