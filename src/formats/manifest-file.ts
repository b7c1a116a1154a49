import { z } from 'zod';
import { list, mustBe, number, whole } from './fields.js';
import { identifier } from './names.js';
import { checked, readSource } from './source.js';

const paths = list(z.string(mustBe('a path')), 1, 1000);
const lane = {
  name: identifier,
  lsb: number(whole(0, 1_000_000)),
  width: number(whole(1, 100_000)),
  lag: number(whole(0, 1_000_000)),
};
const lanes = list(z.object(lane, mustBe('a lane')), 1, 1000);

const coreSchema = z.object(
  {
    top: z.string(mustBe('a name')).regex(/^[A-Za-z]\w*$/, mustBe('a name')),
    verilog: paths,
    vhdl: paths,
    adders: number(whole(0, 10_000_000)),
    latency: number(whole(1, 1_000_000)),
    inputs: lanes,
    outputs: lanes,
  },
  mustBe('the description of a core'),
);

const manifestSchema = z.object(
  {
    generator: z.string().optional(),
    analysis: coreSchema,
    synthesis: coreSchema,
    /** Every file that was written with the manifest. */
    files: z.array(z.string()).default([]),
  },
  mustBe('a manifest written by liftgen emit'),
);

export type Manifest = z.output<typeof manifestSchema>;
export type CoreEntry = Manifest['analysis'];

export const readManifest = (path: string): Manifest => checked(readSource(path), manifestSchema);
