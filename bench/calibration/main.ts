// npm run calibrate [-- TARGET...]: fits each target's model to what Yosys and nextpnr make of a corpus of cores, and writes the figures
// to src/target/calibration.ts.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { resourcesOf, totalArea } from '../../src/estimate/area.js';
import { builtWords, type BuiltWord } from '../../src/estimate/logic.js';
import { criticalPathOf } from '../../src/estimate/timing.js';
import { TARGETS, type TargetName } from '../../src/ladder/hardware.js';
import type { Netlist } from '../../src/netlist/netlist.js';
import { AREAS, ICE40_DELAY } from '../../src/target/calibration.js';
import type { AreaModel, DelayModel } from '../../src/target/target.js';
import { targetOf } from '../../src/target/targets.js';
import { measured, sideBySide, type MeasuredCore } from '../cores.js';
import { corpusFor } from './corpus.js';
import { fitted } from './fit.js';
import { NOMINAL_AREAS, NOMINAL_ICE40_DELAY } from './nominal.js';

const FILE = fileURLToPath(new URL('../../src/target/calibration.ts', import.meta.url));
const PLACEMENTS = 3;

interface Sample extends MeasuredCore {
  readonly core: Netlist;
  readonly built: readonly BuiltWord[];
}

const samplesFor = (target: TargetName): Promise<Sample[]> =>
  sideBySide(corpusFor(target), async (own) => ({
    ...(await measured(own, target, PLACEMENTS)),
    core: own.core,
    built: builtWords(own.core),
  }));

const areaErrors = (samples: readonly Sample[], name: TargetName) => (area: AreaModel) => {
  const target = { ...targetOf({ target: name }), area };
  return samples.map((own) => Math.log(totalArea(target, resourcesOf(own.core, own.built, target)) / own.area));
};

const delayErrors = (samples: readonly Sample[]) => (delay: DelayModel) => {
  const target = { ...targetOf({ target: 'ice40' }), delay };
  return samples.flatMap(({ core, built, megahertz }) =>
    megahertz ? Math.log((criticalPathOf(core, built, target).period * megahertz) / 1000) : [],
  );
};

function fit<Key extends string>(
  title: string,
  nominal: Readonly<Record<Key, number>>,
  errorsOf: (figures: Record<Key, number>) => number[],
): Record<Key, number> {
  const figures = fitted(nominal, errorsOf);
  const errors = errorsOf(figures);
  const percent = (error: number): string => `${(100 * Math.expm1(error)).toFixed(1)}%`;
  console.log(
    `${title}: ${errors.length} cores, off by ${percent(Math.min(...errors))} to ${percent(Math.max(...errors))}`,
  );
  return figures;
}

const named = process.argv.slice(2);
const chosen = TARGETS.filter((target) => named.length === 0 || named.includes(target));
if (chosen.length < named.length) {
  console.error(`usage: npm run calibrate [-- TARGET...], of ${TARGETS.join(', ')}`);
  process.exit(2);
}
const areas = { ...AREAS };
let delay = ICE40_DELAY;
for (const target of chosen) {
  const samples = await samplesFor(target);
  areas[target] = fit(`${target}, area`, NOMINAL_AREAS[target], areaErrors(samples, target));
  if (target === 'ice40') delay = fit(`${target}, period`, NOMINAL_ICE40_DELAY, delayErrors(samples));
}

const source = `// Written by npm run calibrate, from what Yosys and nextpnr make of a corpus of cores.
import type { TargetName } from '../ladder/hardware.js';
import type { AreaModel, DelayModel } from './target.js';

export const AREAS: Readonly<Record<TargetName, AreaModel>> = ${JSON.stringify(areas, undefined, 2)};

export const ICE40_DELAY: DelayModel = ${JSON.stringify(delay, undefined, 2)};
`;
writeFileSync(FILE, await format(source, { ...(await resolveConfig(FILE)), filepath: FILE }));
console.log(`Wrote ${FILE}`);
