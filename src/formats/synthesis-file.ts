// synthesis.json: what liftgen synth measured, and of which Verilog.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { TARGETS } from '../ladder/hardware.js';
import type { Manifest } from './manifest-file.js';
import { checked, readSource } from './source.js';
import { readBytes } from './text-file.js';

export const SYNTHESIS_FILE = 'synthesis.json';

const count = z.number();
const areaSchema = z.object({
  /** Only the iCE40 has them. Each holds a LUT, a flip-flop or both. */
  logicCells: count.optional(),
  /** For the generic target: a two-input NAND or NOR is 1, an inverter a half and a flip-flop 6. */
  gateEquivalents: count.optional(),
  /** On an ECP5, with the two in each carry cell. */
  luts: count,
  /** Only the generic target has them. */
  gates: count,
  flipFlops: count,
  carries: count,
  /** Block RAMs. */
  rams: count,
  /** Cells that use LUTs as a RAM or as a shift register. */
  lutRams: count,
  dsps: count,
  cells: z.record(z.string(), count),
});
/** The median, and what each seed gave. */
const timingSchema = z.object({ megahertz: z.number(), bySeed: z.array(z.number()) });
const fileSchema = z.object({
  generator: z.literal('liftgen'),
  yosys: z.string(),
  verilogSha256: z.string(),
  results: z.array(
    z.object({
      core: z.string(),
      target: z.enum(TARGETS),
      ...areaSchema.shape,
      timing: timingSchema.optional(),
      noTiming: z.string().optional(),
    }),
  ),
});

export type Area = z.output<typeof areaSchema>;
export type Timing = z.output<typeof timingSchema>;
export type SynthesisFile = z.output<typeof fileSchema>;

export const verilogDigest = (folder: string, { analysis, synthesis }: Manifest): string =>
  [...analysis.verilog, ...synthesis.verilog]
    .reduce((hash, path) => hash.update(readBytes(resolve(folder, path))), createHash('sha256'))
    .digest('hex');

/** A folder's figures, unless there are none or they are not those of the Verilog in `rtlFolder`. */
export function readSynthesis(folder: string, manifest: Manifest, rtlFolder = folder): SynthesisFile | undefined {
  if (!existsSync(join(folder, SYNTHESIS_FILE))) return undefined;
  const file = checked(readSource(join(folder, SYNTHESIS_FILE)), fileSchema);
  return file.verilogSha256 === verilogDigest(rtlFolder, manifest) ? file : undefined;
}
