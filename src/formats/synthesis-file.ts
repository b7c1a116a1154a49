// synthesis.json: what liftgen synth measured, and of which Verilog.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import type { Manifest } from './manifest-file.js';
import { checked, readSource } from './source.js';
import { readBytes } from './text-file.js';

export const SYNTHESIS_FILE = 'synthesis.json';
export const TARGETS = ['ice40', 'ecp5', 'xilinx', 'generic'] as const;
export type Target = (typeof TARGETS)[number];

const count = z.number();
const areaSchema = z.object({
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
    z.object({ core: z.string(), target: z.enum(TARGETS), ...areaSchema.shape, timing: timingSchema.optional() }),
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
