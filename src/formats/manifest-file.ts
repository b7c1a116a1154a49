import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../errors.js';
import { TARGETS } from '../ladder/hardware.js';
import { choice, flag, listOf, mustBe, number, wholeNumber } from './fields.js';
import { identifier } from './names.js';
import { checked, complaint, readSource } from './source.js';
import { checkVersion } from './version.js';

const SIDEBAND_NAMES = ['tlast', 'tkeep', 'tid', 'tuser', 'tdest', 'width', 'height', 'depth', 'error'] as const;

const paths = listOf(z.string(mustBe('a path')), 1, 1000);
const lane = {
  name: identifier,
  lsb: number(wholeNumber(0, 1_000_000)),
  width: number(wholeNumber(1, 100_000)),
  lag: number(wholeNumber(0, 1_000_000)),
};
const moduleName = z.string(mustBe('a name')).regex(/^[A-Za-z]\w*$/, mustBe('a name'));
/** Room above a band's width, filled with its sign, so that the lane lies where the synthesis core's wider one does. */
const headroomBits = number(wholeNumber(0, 1000)).optional();
const lanes = listOf(z.object({ ...lane, unsigned: flag().optional(), headroomBits }, mustBe('a lane')), 1, 1000);
const sidebands = listOf(
  z.object(
    { name: choice(...SIDEBAND_NAMES), width: number(wholeNumber(1, 100_000)), isFlag: flag().optional() },
    mustBe('a port'),
  ),
  0,
  SIDEBAND_NAMES.length,
);
const point = listOf(number(wholeNumber(0, 100_000_000)), 2, 3);
const band = z.object(
  {
    name: identifier,
    path: z.string(mustBe('a path such as LLH')).regex(/^[LH]+$/, mustBe('a path such as LLH')),
    first: number(wholeNumber(0, 1000)),
    count: number(wholeNumber(1, 1000)),
    lag: lane.lag,
  },
  mustBe('a band'),
);

const amount = number(wholeNumber(0, Number.MAX_SAFE_INTEGER));
const estimate = z.object(
  {
    target: choice(...TARGETS),
    area: amount,
    unit: choice('cells', 'LUTs', 'gates'),
    flipFlops: amount,
    blockRams: amount,
    megahertz: amount,
  },
  mustBe('an estimate'),
);

const coreSchema = z.object(
  {
    top: moduleName,
    /** The core with one sample a beat. Its input must be idle for `roundGap` clocks after each round. */
    wrapper: z
      .object({ top: moduleName, roundGap: number(wholeNumber(1, 64)).optional() }, mustBe('a wrapper'))
      .optional(),
    verilog: paths,
    vhdl: paths,
    adders: number(wholeNumber(0, 10_000_000)),
    latency: number(wholeNumber(1, 100_000_000)),
    frameGap: number(wholeNumber(0, 100_000_000)).optional(),
    loopDepth: number(wholeNumber(1, 1_000_000)).optional(),
    /** For images: the clocks after each line, the lines after each plane, and so on, in which no pixel passes. */
    blanking: point.optional(),
    ramBits: number(wholeNumber(1, Number.MAX_SAFE_INTEGER)).optional(),
    registerBits: amount.optional(),
    estimate: estimate.optional(),
    inputs: lanes,
    outputs: lanes,
    sidebands: z.object({ inputs: sidebands, outputs: sidebands }, mustBe('inputs and outputs')).optional(),
  },
  mustBe('the description of a core'),
);

const manifestSchema = z.object(
  {
    generator: z.string().optional(),
    analysis: coreSchema,
    synthesis: coreSchema,
    interleave: number(wholeNumber(1, 64)).optional(),
    /** False if narrowing the bands can lose bits. */
    lossless: flag().optional(),
    /** For each band's lane, the input lane that has as many samples in a frame; its own, if this is absent. */
    phases: listOf(number(wholeNumber(0, 1000)), 2, 1000).optional(),
    /** The longest frame, in samples. */
    maxLength: number(wholeNumber(1, 100_000_000)).optional(),
    /** How a tree's bands share the lanes between the cores. */
    block: z
      .object({ beats: number(wholeNumber(1, 1000)), bands: listOf(band, 2, 1000) }, mustBe('a block'))
      .optional(),
    /** An image's bands, by their numbers on tdest. A sample leaves when the scan is `lag` pixels past its place. */
    bands: listOf(z.object({ name: identifier, width: lane.width, lag: point }, mustBe('a band')), 2, 1000).optional(),
    /** Every file that was written with the manifest. */
    files: z.array(z.string()).default([]),
  },
  mustBe('a manifest written by liftgen emit'),
);

export type Manifest = z.output<typeof manifestSchema>;
export type CoreEntry = Manifest['analysis'];

type Lanes = CoreEntry['inputs'];

const roomOf = ({ width, headroomBits = 0 }: Lanes[number]): number => width + headroomBits;

const layout = (lanes: Lanes): string => lanes.map((lane) => `${roomOf(lane)}@${lane.lsb}`).join();

const isPacked = (lanes: Lanes): boolean =>
  lanes.every(({ lsb }, i) => lsb === (i === 0 ? 0 : lanes[i - 1].lsb + 8 * Math.ceil(roomOf(lanes[i - 1]) / 8)));

/** Reads a manifest whose two cores can be wired to each other. */
export function readManifest(path: string): Manifest {
  const source = checkVersion(readSource(path));
  const manifest = checked(source, manifestSchema);
  const { analysis, synthesis } = manifest;
  const refuse = (keys: string[], rule: string): never => {
    throw new InputError(complaint(source, keys, `must ${rule}; run liftgen emit again`));
  };
  for (const side of ['inputs', 'outputs'] as const) {
    const other = side === 'inputs' ? 'outputs' : 'inputs';
    if (!isPacked(analysis[side])) refuse(['analysis', side], 'lie side by side in whole bytes');
    if (analysis[side].length !== analysis[other].length) refuse(['analysis', side], `be as many as the ${other}`);
    if (layout(synthesis[other]) !== layout(analysis[side])) refuse(['synthesis', other], `match analysis.${side}`);
  }
  if (manifest.phases?.toSorted((a, b) => a - b).join() !== (manifest.phases && [...analysis.outputs.keys()].join()))
    refuse(['phases'], 'name each lane once');
  const { beats = 0, bands = [] } = manifest.block ?? {};
  const ends = [0, ...bands.map(({ first, count }) => first + count)];
  if ([...bands.map(({ first }) => first), 2 * beats].join() !== ends.join())
    refuse(['block', 'bands'], 'fill the block in order');
  return manifest;
}

/** The manifest of an output folder. */
export function manifestIn(folder: string): Manifest {
  if (existsSync(join(folder, 'manifest.json'))) return readManifest(join(folder, 'manifest.json'));
  throw new InputError(`${folder}: there is no manifest.json here; give the folder that liftgen emit or build wrote`);
}
