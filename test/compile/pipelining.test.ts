import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { signalCores } from '../../src/compile/compile.js';
import { countAdders } from '../../src/netlist/counts.js';
import { isClocked, readsOf } from '../../src/netlist/netlist.js';
import {
  anyBoundary,
  anyDesignFile,
  anyRecursiveFile,
  anyTreeFile,
  designFile,
  LEGALL_STEPS,
  parsed,
  step,
  withHardware,
} from '../fixtures/signals.js';
import { emitted, expectNoWarning, expectPass } from '../emit/checks.js';
import { PUBLISHED_BANKS } from '../../bench/published-banks.js';
import { execute } from '../support.js';
import { expectModelBeats } from './agreement.js';

const anyHardware = fc.record({
  boundary: fc.oneof(fc.constant('none'), anyBoundary),
  interleave: fc.constantFrom(1, 1, 2),
  addersPerStage: fc.constantFrom(2, 3, 'unlimited'),
});

/** The most additions on any path between two registers. */
function longestChain({ words }) {
  const depths = new Map();
  const depthOf = (word) => {
    const { operation } = words[word];
    if (isClocked(operation)) return 0;
    const own = Number(['add', 'subtract', 'addConstant', 'saturate'].includes(operation.kind));
    if (!depths.has(word)) depths.set(word, own + Math.max(0, ...readsOf(operation).words.map(depthOf)));
    return depths.get(word);
  };
  return Math.max(...words.map(({ width }, word) => (width > 0 ? depthOf(word) : 0)));
}

describe('addersPerStage', () => {
  test('changes no bit, and no path is longer but in a loop', () => {
    const holds = (plain, hardware) => {
      const file = withHardware(plain, hardware);
      expectModelBeats(file, [1, 2, 7, 3, 20]);
      const { analysis, synthesis } = signalCores(parsed(file));
      for (const core of hardware.addersPerStage === 'unlimited' ? [] : [analysis, synthesis])
        expect(longestChain(core)).toBeLessThanOrEqual(Math.max(hardware.addersPerStage, core.loopDepth));
    };
    const files = fc.oneof(anyDesignFile(), anyRecursiveFile(), anyTreeFile(2));
    fc.assert(fc.property(files, anyHardware, holds), { seed: 1, numRuns: 45 });
  });

  test('trades latency for depth, down to one clock, with the same adders and lanes', () => {
    const cores = [1, 2, 3, 'unlimited'].map(
      (addersPerStage) => signalCores(parsed(designFile(PUBLISHED_BANKS[0].steps, { addersPerStage }))).analysis,
    );
    const facts = (core) => [countAdders(core), core.outputs.map(({ width, lag }) => [width, lag])];
    expect(cores.slice(0, 3).map(longestChain)).toEqual([1, 2, 3]);
    cores.slice(1).forEach((core, i) => {
      expect(core.latency).toBeLessThan(cores[i].latency);
      expect(facts(core)).toEqual(facts(cores[0]));
    });
    expect(cores[3].latency).toBe(1);
  });

  test("lets null beats push a frame's end through a single stage", () =>
    expectModelBeats(designFile([step(1, 1, 5, [1])], { boundary: 'zero', addersPerStage: 'unlimited' }), [2]));

  test.each([0, 1.5, 'none'])('is refused as %j', (addersPerStage) => {
    expect(() => parsed(designFile([], { addersPerStage }))).toThrow(
      /addersPerStage is .*; it must be a whole number from 1 to 64, or unlimited/,
    );
  });
});

describe('registeredReady', () => {
  const hardware = { inputWidth: 5, boundary: 'mirror', interleave: 2, addersPerStage: 'unlimited' };
  const file = (registeredReady) => designFile(LEGALL_STEPS, { ...hardware, registeredReady });

  test('lints clean and is bit-exact under stalls, with every sideband', async () => {
    const cores = emitted(file(true));
    expectNoWarning(cores);
    for (const sim of ['icarus', 'ghdl']) await expectPass(cores, sim);
  });

  test.each([
    [true, []],
    [false, ['s_axis_tready']],
  ])('as %s leaves paths from the inputs to %j', (registeredReady, reached) => {
    const { folder: cwd, cores } = emitted(file(registeredReady));
    for (const { verilog } of cores) {
      const script = `read_verilog ${verilog}; proc; select -list i:* %co*:-$dff o:* %i`;
      const { stdout } = execute('yosys', ['-p', script], { cwd });
      expect(stdout.match(/(?<=^\w+\/)\w+$/gm) ?? []).toEqual(reached);
    }
  });
});
