// A target changes a core's area and latency, and nothing else.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coresOf } from '../../src/compile/compile.js';
import { prove } from '../../src/commands/prove.js';
import { certificateOf } from '../../src/emit/certificate.js';
import { TARGETS } from '../../src/ladder/hardware.js';
import { countAdders } from '../../src/netlist/counts.js';
import { checkCertificate } from '../../src/prove/proofs.js';
import { emitted, expectNoWarning, expectPass } from '../emit/checks.js';
import { anyBoundary, anyDesignFile, anyRecursiveFile, anyTreeFile } from '../fixtures/signals.js';
import { designFile, LEGALL_STEPS, parsed, step, withHardware } from '../fixtures/signals.js';
import { inFullRun } from '../support.js';
import { expectModelBeats } from './agreement.js';

const anyHardware = fc.record({
  target: fc.constantFrom(...TARGETS),
  clock: fc.constantFrom(undefined, 40e6, 120e6),
  boundary: fc.oneof(fc.constant('none'), anyBoundary),
  interleave: fc.constantFrom(1, 1, 7),
});

const lanesOf = ({ outputs }) => outputs.map(({ name, lsb, width, lag }) => [name, lsb, width, lag]);

test.each([5, ...inFullRun(150)])(
  '%i drawn designs keep their bits, lanes and adders, and are certified',
  (numRuns) => {
    const holds = (plain, { target, clock, ...hardware }) => {
      const file = withHardware(plain, { ...hardware, target, clock });
      expectModelBeats(file, [1, 2, 7, 3, 20]);
      const cores = coresOf(parsed(file));
      const untargeted = coresOf(parsed(withHardware(plain, hardware)));
      for (const role of ['analysis', 'synthesis']) {
        expect(lanesOf(cores[role])).toEqual(lanesOf(untargeted[role]));
        const adders = ({ graph }) => graph.nodes.filter(({ op }) => 'left' in op).length;
        expect(countAdders(cores[role])).toBeLessThanOrEqual(adders(untargeted[role]));
        const { sums, widths } = checkCertificate(certificateOf(cores)[role], parsed(file), role);
        expect([sums.failure, widths.failure]).toEqual([undefined, undefined]);
      }
    };
    const files = fc.oneof(anyDesignFile(), anyDesignFile(), anyRecursiveFile(), anyTreeFile(2));
    fc.assert(fc.property(files, anyHardware, holds), { seed: numRuns, numRuns });
  },
);

test('inverted words, offsets in registers and rings lint clean, are proved, and are bit-exact in both languages', async () => {
  const steps = [step(1, -1, -3, [3, -7, 0, 5], 4, 8), step(0, 1, -1, [-3, 5], 3, 4)];
  const cores = emitted(designFile(steps, { inputWidth: 8, target: 'ice40', clock: '110 MHz', interleave: 12 }));
  expect(cores.cores[0].ramBits).toBeGreaterThan(0);
  expectNoWarning(cores);
  expect((await prove(cores.folder)).passed).toBe(true);
  for (const sim of ['icarus', 'ghdl']) await expectPass(cores, sim);
});

test('the same design gives the same cores, whatever was compiled before', () => {
  const design = (inputWidth) => parsed(designFile(LEGALL_STEPS, { inputWidth, boundary: 'mirror', target: 'ice40' }));
  const certificates = [9, 10, 9].map((width) => certificateOf(coresOf(design(width))));
  expect(certificates[2]).toEqual(certificates[0]);
  expect(certificates[1]).not.toEqual(certificates[0]);
});
