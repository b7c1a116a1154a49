// What a target and a clock gain over the cores without them, and how near the estimates come.
import { readdirSync } from 'node:fs';
import type { DesignFile } from '../src/index.js';
import { TARGETS } from '../src/ladder/hardware.js';
import { ROLES } from '../src/ladder/ladder.js';
import { span } from '../src/math/integers.js';
import { compiled, exampleDesign, measured, sideBySide, withKeys, type Compiled, type HardwareKeys } from './cores.js';
import { randomLadder } from './random-ladders.js';
import { section, type Cell } from './table.js';

const PLACEMENTS = 3;
/** A larger core, or one with more RAMs, is not placed. */
const HX8K = { cells: 7000, rams: 32 };

const percent = (share: number): string => `${Math.round(100 * share)}%`;
const signedPercent = (ratio: number): string => `${ratio >= 0.995 ? '+' : ''}${percent(ratio - 1)}`.replace('+-', '+');

const PLAIN: HardwareKeys = { target: undefined, clock: undefined };

/** Its cells and clock rate, and by how much the estimate of each is off. */
async function onIce40(own: Compiled): Promise<{ cells: number; figures: Cell[] }> {
  const { estimate } = own.core;
  const fits = estimate.area <= HX8K.cells && estimate.blockRams <= HX8K.rams;
  const { area, rams, megahertz } = await measured(own, 'ice40', fits ? PLACEMENTS : 0);
  const timing = megahertz ? [megahertz, signedPercent(estimate.megahertz / megahertz)] : ['–', '–'];
  return { cells: area, figures: [area, signedPercent(estimate.area / area), rams, ...timing] };
}

const FIGURES = ['Cells', 'Estimate', 'RAMs', 'MHz', 'Estimate'];

async function comparedRows(
  designs: readonly { name: string; file: DesignFile; keys: HardwareKeys }[],
  roles: readonly (typeof ROLES)[number][],
): Promise<Cell[][]> {
  const cores = designs.flatMap(({ name, file, keys }) => {
    const plain = compiled(withKeys(file, PLAIN));
    const targeted = compiled(withKeys(file, { target: 'ice40', ...keys }));
    return roles.map((role) => ({ name, role, plain: plain[role], targeted: targeted[role] }));
  });
  return sideBySide(cores, async ({ name, role, plain, targeted }) => {
    const before = (await measured(plain, 'ice40')).area;
    const { cells, figures } = await onIce40(targeted);
    return [name, role, before, percent(cells / before), ...figures];
  });
}

const COMPARED = ['Core', 'Cells without a target', 'Share of that', ...FIGURES];

export async function benchRandomLadders(): Promise<string> {
  const designs = span(1, 10).map((seed) => {
    const file = randomLadder(seed);
    const { inputWidth, boundary } = file.hardware;
    return {
      name: `${seed}: ${inputWidth} bits, ${boundary === 'none' ? 'stream' : boundary}`,
      file,
      keys: { clock: 125e6 },
    };
  });
  return section('Random ladders', ['Ladder', ...COMPARED], await comparedRows(designs, ROLES));
}

/** Yosys takes many minutes over each of these. */
const TOO_LARGE = ['uniform-32'];

export async function benchExamples(): Promise<string> {
  const names = readdirSync(new URL('../examples/designs', import.meta.url)).map((file) => file.replace(/\.json$/, ''));
  const designs = names
    .filter((name) => !TOO_LARGE.includes(name))
    .map((name) => ({ name, file: exampleDesign(`designs/${name}`), keys: {} }));
  return section('Examples', ['Design', ...COMPARED], await comparedRows(designs, ['analysis']));
}

/** The other targets, on a stream and on frames. */
export async function benchTargets(): Promise<string> {
  const cases = ['lowdelay', 'cdf-9-7'].flatMap((name) =>
    TARGETS.filter((target) => target !== 'ice40').map((target) => ({ name, target })),
  );
  const rows = await sideBySide(cases, async ({ name, target }) => {
    const file = exampleDesign(`designs/${name}`);
    const { analysis } = compiled(withKeys(file, { target }));
    const before = await measured(compiled(withKeys(file, PLAIN)).analysis, target);
    const after = await measured(analysis, target);
    const { unit, area } = analysis.core.estimate;
    return [
      name,
      `${target}, ${unit}`,
      before.area,
      before.flipFlops,
      after.area,
      after.flipFlops,
      signedPercent(area / after.area),
    ];
  });
  const header = ['Design', 'Target', 'Area without a target', 'Flip-flops', 'Area', 'Flip-flops', 'Estimate'];
  return section('Other targets', header, rows);
}
