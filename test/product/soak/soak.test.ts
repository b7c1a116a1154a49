import { join } from 'node:path';
import { expect, onTestFailed, test } from 'vitest';
import { assess } from '../../../src/accuracy/assessment.js';
import { CERTIFICATE_FILE, readCertificate } from '../../../src/formats/certificate-file.js';
import { hardwareSection } from '../../../src/formats/sections.js';
import { emit } from '../../../src/commands/emit.js';
import { prove } from '../../../src/commands/prove.js';
import { verify } from '../../../src/commands/verify.js';
import { checkCertificate } from '../../../src/prove/proofs.js';
import { parsed } from '../../fixtures/signals.js';
import { expectBitTrueC } from '../../emit/c-checks.js';
import { expectNoWarning } from '../../emit/checks.js';
import { tempFolder } from '../../support.js';
import { drawDesign, drawImage, drawWithoutTarget, LONGEST_DRAW_MS, seedsOf } from './draws.js';

/** The SAT proofs of a large draw take as long as all its other checks. */
const SEEDS_A_PROOF = 8;

test.each(seedsOf('signals'))(
  'draw %i lints clean, is certified, and is bit-exact in Verilog, VHDL and C',
  async (seed) => {
    const file = drawDesign(seed);
    onTestFailed(() => console.error(`npm run soak -- 1 ${seed} draws this again:\n${JSON.stringify(file)}`));
    const { folder, manifest } = emit(file, { out: tempFolder() });
    expectNoWarning({ folder, cores: [manifest.analysis, manifest.synthesis] });
    expect(assess(parsed(file)).failures).toEqual([]);
    expectBitTrueC(folder, parsed(file), manifest);
    const certificate = readCertificate(join(folder, CERTIFICATE_FILE));
    for (const role of ['analysis', 'synthesis']) {
      const { sums, widths } = checkCertificate(certificate[role], parsed(file), role);
      expect([sums.failure, widths.failure]).toEqual([undefined, undefined]);
    }
    if (seed % SEEDS_A_PROOF === 0) {
      const { passed, summary } = await prove(folder);
      expect(passed, summary).toBe(true);
    }
    for (const sim of ['icarus', 'ghdl']) {
      const { passed, summary } = await verify(folder, { sim, seed, samples: 1 + (seed % 97) });
      expect(passed, summary).toBe(true);
    }
  },
  LONGEST_DRAW_MS,
);

test('the draws vary every key of hardware', () => {
  const plain = Array.from({ length: 40 }, (_, seed) => drawWithoutTarget(seed));
  const drawn = [...plain, ...[2, 4, 5].map(drawDesign), drawImage(1)].map((file) => file.hardware);
  const fixed = Object.keys(hardwareSection.shape).filter(
    (key) => new Set(drawn.map((hardware) => JSON.stringify(hardware[key]))).size < 2,
  );
  expect(fixed, 'add them to test/product/soak/draws.ts').toEqual([]);
});
