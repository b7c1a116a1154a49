import { join } from 'node:path';
import { expect, onTestFailed, test } from 'vitest';
import { assessImage } from '../../../src/accuracy/image/assessment.js';
import { CERTIFICATE_FILE, readCertificate } from '../../../src/formats/certificate-file.js';
import { emit } from '../../../src/commands/emit.js';
import { prove } from '../../../src/commands/prove.js';
import { verify } from '../../../src/commands/verify.js';
import { checkCertificate } from '../../../src/prove/proofs.js';
import { parsed } from '../../fixtures/signals.js';
import { expectNoWarning } from '../../emit/checks.js';
import { expectBitTrueImageC } from '../../emit/image-checks.js';
import { tempFolder } from '../../support.js';
import { drawImage, LONGEST_DRAW_MS, seedsOf } from './draws.js';

test.for(seedsOf('images'))(
  'image draw %i lints clean, is certified, and is bit-exact in Verilog, VHDL and C',
  { timeout: LONGEST_DRAW_MS },
  async (seed) => {
    const file = drawImage(seed);
    onTestFailed(() => console.error(`npm run soak -- --images 1 ${seed} draws this again:\n${JSON.stringify(file)}`));
    const design = parsed(file);
    const { folder, manifest } = emit(file, { out: tempFolder() });
    expectNoWarning({ folder, cores: [manifest.analysis, manifest.synthesis] });
    expectBitTrueImageC(folder, design, manifest);
    const certificate = readCertificate(join(folder, CERTIFICATE_FILE));
    for (const role of ['analysis', 'synthesis']) {
      const core = certificate[role];
      const { sums, widths } = checkCertificate(core, design, role);
      expect([sums.failure, widths.failure]).toEqual([undefined, undefined]);
    }
    // The event simulators are slow over the blanking of deep transforms.
    const isSmall = manifest.synthesis.blanking.reduce((clocks, gap) => clocks * (gap + 4), 1) < 1500;
    for (const [sim, until] of isSmall ? [['icarus'], ['ghdl']] : [['verilator'], ['ghdl', 'analysis/noise']]) {
      const { passed, summary } = await verify(folder, { sim, seed, until });
      expect(passed, summary).toBe(true);
    }
    if (seed % 4 === 0) expect(assessImage(design).failures).toEqual([]);
    if (seed % 8 === 3) {
      const { passed, summary } = await prove(folder);
      expect(passed, summary).toBe(true);
    }
  },
);
