import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { signalCores } from '../../src/compile/compile.js';
import { lookAhead, systemDelay } from '../../src/ladder/ladder.js';
import { signedWidth } from '../../src/math/interval.js';
import { seededRandom } from '../../src/math/random.js';
import { analyse, sampleAt, synthesise } from '../../src/model/model.js';
import { countAdders } from '../../src/netlist/counts.js';
import { extremes, noise, rails } from '../../src/verify/signals.js';
import {
  ALLPASS_STEPS,
  anyDesignFile,
  anyRecursiveFile,
  AWKWARD,
  designFile,
  LEGALL_STEPS,
  parsed,
  step,
} from '../fixtures/signals.js';
import { PUBLISHED_BANKS } from '../../bench/published-banks.js';
import { interpret } from './interpreter.js';

function bothCores(file) {
  const { analysis, synthesis } = signalCores(parsed(file));
  return [analysis, synthesis];
}
const isAdder = ({ operation, width }) => width > 0 && 'left' in operation;

/** The interpreter cuts every word to its width, so agreement shows that the widths are enough. */
function expectAgreement(design, core, beats) {
  const tracks = core.inputs.map(({ lag }, c) => ({ first: -lag, samples: beats.map((beat) => beat[c]) }));
  const wanted = (core.role === 'analysis' ? analyse : synthesise)(design, tracks);
  const { results } = interpret(core, beats);
  const lines = beats.map((_, j) => core.outputs.map(({ lag }, c) => sampleAt(wanted[c], j - lag)).join());
  expect(results.map(String)).toEqual(lines);
}

describe('for any ladder and any adder graph', () => {
  test.each([
    ['FIR', anyDesignFile(), 150],
    ['recursive', anyRecursiveFile(), 80],
  ])('%s netlists give the bits of the model, on the inputs that push each word furthest', (_, files, numRuns) => {
    const holds = (file) => {
      const design = parsed(file);
      const random = seededRandom(1);
      for (const core of bothCores(file)) {
        const { inputs } = core;
        expectAgreement(design, core, [
          ...noise(inputs, 30, random),
          ...extremes(core.graph, inputs),
          ...rails(inputs, 4, random),
        ]);
      }
    };
    fc.assert(fc.property(files, holds), { seed: 1, numRuns });
  });

  test('a lag is look-ahead, never pipeline depth', () => {
    const holds = (file) => {
      const { ladder } = parsed(file);
      const [analysis, synthesis] = bothCores(file).map((core) => Math.max(...core.outputs.map(({ lag }) => lag)));
      expect(analysis).toBeLessThanOrEqual(Math.ceil(Math.max(...lookAhead(ladder)) / 2));
      expect(synthesis).toBeLessThanOrEqual(Math.ceil(systemDelay(ladder) / 2) + 1);
    };
    fc.assert(fc.property(anyDesignFile(), holds), { seed: 2, numRuns: 100 });
  });
});

describe('widths', () => {
  test('are enough for every run of three beats at two bits', () => {
    const design = parsed(designFile([step(1, -1, 0, [3, 2], 2, 3), step(0, 1, -1, [-1, 3], 1, 1)], { inputWidth: 2 }));
    const sample = (run, i) => BigInt.asIntN(2, BigInt(run >> (2 * i)));
    const runs = Array.from({ length: 4 ** 6 }, (_, run) => [0, 2, 4].map((i) => [sample(run, i), sample(run, i + 1)]));
    expectAgreement(design, signalCores(design).analysis, runs.flat());
  });

  test.each(PUBLISHED_BANKS.slice(0, 4))('are the least for $source: each adder needs its top bit', ({ steps }) => {
    for (const core of bothCores(designFile(steps))) {
      const { reached } = interpret(core, extremes(core.graph, core.inputs));
      const roomy = core.words.filter((word, i) => isAdder(word) && signedWidth(reached[i]) < word.width);
      expect(roomy.map(({ name }) => name)).toEqual([]);
    }
  });

  test('are the least for a loop that rings, whose tail counts', () => {
    // Poles at radius 0.97: the gain is 2 over the first few samples, and over 20 in all.
    const [core] = bothCores(designFile([{ ...step(1, 1, 0, [16], 4, 8), feedback: [-16, 15] }]));
    const { reached } = interpret(core, extremes(core.graph, core.inputs));
    const w = core.words.findIndex(({ name }) => name === 'step1_w');
    expect([core.words[w].width, signedWidth(reached[w])]).toEqual([21, 21]);
    expect(Number(reached[w].max) / Number(core.words[w].range.max)).toBeCloseTo(1, 3);
  });

  test('come from the composed filter, so a step that takes another back costs no bit', () => {
    const [analysis] = bothCores(designFile([step(1, 1, 0, [100, 100]), step(1, -1, 0, [100, 100])]));
    expect(analysis.outputs.map(({ width }) => width)).toEqual([16, 16]);
  });

  test('allow for rounding', () => {
    // Without rounding the second step takes the first back; with it, −1 is left of each odd sample.
    const [analysis] = bothCores(designFile([step(1, 1, 0, [1], 1, 0), step(1, -1, 0, [1], 1, 1)]));
    expect(analysis.outputs.map(({ width }) => width)).toEqual([16, 17]);
  });
});

describe('adders', () => {
  test('are 4 for the 5/3, whose rounding offset does not count', () => {
    expect(bothCores(designFile(LEGALL_STEPS)).map(countAdders)).toEqual([4, 4]);
  });

  test("are those of a step's own graph, and one to lift", () => {
    expect(bothCores(AWKWARD['sums shared across delays']).map(countAdders)).toEqual([10, 10]);
  });

  test('are 9 a step for an allpass with three constants, whatever its gain', () => {
    for (const one of ALLPASS_STEPS) expect(bothCores(designFile([one])).map(countAdders)).toEqual([9, 9]);
  });

  test("are at most those of a recursive step's own graph, and one to lift", () => {
    const holds = (file) => {
      const steps = file.steps.slice(-1);
      fc.pre(steps[0].graph !== undefined);
      for (const core of bothCores(designFile(steps)))
        expect(countAdders(core)).toBeLessThanOrEqual(steps[0].graph.adders.length + 1);
    };
    fc.assert(fc.property(anyRecursiveFile(), holds), { seed: 3, numRuns: 30 });
  });

  test('never follow each other within a clock, but as deep as is reported in a loop', () => {
    for (const { words, loopDepth } of Object.values(AWKWARD).flatMap(bothCores)) {
      const depth = ({ operation: { kind, left, right, from } }) => {
        if (['external', 'concat', 'logic', 'register'].includes(kind)) return 0;
        const before = Math.max(...[left, right, from].filter(Boolean).map(({ word }) => depth(words[word])));
        return before + (['resize', 'wrap', 'shiftRight', 'invert'].includes(kind) ? 0 : 1);
      };
      expect(Math.max(...words.map(depth))).toBeLessThanOrEqual(loopDepth || 1);
      expect(Math.max(...words.map(depth))).toBeGreaterThanOrEqual(loopDepth);
    }
  });
});

test('names and notes tell what a word holds, not the sign and shift that were left outside it', () => {
  const [{ words, sections }] = bothCores(AWKWARD['cascades and common factors']);
  const notes = Object.fromEntries(words.map(({ name, note }) => [name, note]));
  expect(notes).toMatchObject({ step1_part1: 'taps 1, 1', step1_sum: 'taps 5, 15, 15, 5' });
  const { description } = sections.find(({ title }) => title === 'Step 1');
  expect(description.map((line) => line.text ?? line).join()).toMatch(/-20, -60, -60, -20.*forms -sum \/ 4/);
});
