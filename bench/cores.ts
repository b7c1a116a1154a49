// Compiles a design in memory, and measures its cores with the tools that liftgen synth uses.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { productOf } from '../src/commands/product.js';
import type { Core } from '../src/compile/compile.js';
import { parseDesign } from '../src/formats/design-file.js';
import { sourceOf } from '../src/formats/source.js';
import type { Area } from '../src/formats/synthesis-file.js';
import type { DesignFile } from '../src/index.js';
import type { TargetName } from '../src/ladder/hardware.js';
import type { Role } from '../src/ladder/ladder.js';
import { countCells, measureArea } from '../src/synth/area.js';
import { measureTiming } from '../src/synth/timing.js';
import { chooseYosys } from '../src/tools/yosys.js';

export type HardwareKeys = Partial<DesignFile['hardware']>;

export const exampleDesign = (path: string): DesignFile =>
  JSON.parse(readFileSync(new URL(`../examples/${path}.json`, import.meta.url), 'utf8')) as DesignFile;

export const withKeys = (file: DesignFile, keys: HardwareKeys): DesignFile =>
  ({ ...file, hardware: { ...file.hardware, ...keys } }) as DesignFile;

export interface Compiled {
  readonly core: Core;
  readonly sources: Map<string, string>;
}

export function compiled(file: DesignFile): Record<Role, Compiled> {
  const { cores, rtl } = productOf(parseDesign(sourceOf(file, file.name), () => undefined));
  const files = rtl();
  const of = (core: Core): Compiled => ({
    core,
    sources: new Map([['core.v', String(files.get(`rtl/${core.name}.v`))]]),
  });
  return { analysis: of(cores.analysis), synthesis: of(cores.synthesis) };
}

export interface MeasuredCore extends Area {
  /** In the unit of the target's estimate. */
  readonly area: number;
  readonly megahertz?: number;
}

/** The LUTs that a small RAM or a shift register takes. */
const lutsAsMemory = ({ cells }: Area): number =>
  countCells(cells, /^SRL/) +
  2 * countCells(cells, /^RAM(32|64)X1D/) +
  4 * countCells(cells, /^RAM(32M|64M|128X1D)/) +
  6 * countCells(cells, /^TRELLIS_DPR/);

/** `seeds` is the number of placements, on an iCE40 that the core fits. */
export async function measured({ core, sources }: Compiled, target: TargetName, seeds = 0): Promise<MeasuredCore> {
  const yosys = chooseYosys('native');
  const { area } = await measureArea(yosys, sources, core.name, target);
  const timing =
    seeds > 0 && target === 'ice40' ? await measureTiming(yosys, sources, core.name, { seeds }) : undefined;
  return {
    ...area,
    area: area.logicCells ?? area.gateEquivalents ?? area.luts + lutsAsMemory(area),
    megahertz: timing && 'megahertz' in timing ? timing.megahertz : undefined,
  };
}

/** No figure here is a time, so the tools may share the cores. */
export async function sideBySide<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  let next = 0;
  const worker = async (): Promise<void> => {
    for (let i = next++; i < items.length; i = next++) results[i] = await work(items[i]);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  return results;
}
