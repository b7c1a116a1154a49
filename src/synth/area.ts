// Maps a core onto each family of devices, and sorts the cells into the kinds that a user budgets.
import { InputError } from '../errors.js';
import type { Area } from '../formats/synthesis-file.js';
import type { TargetName } from '../ladder/hardware.js';
import { sum } from '../math/integers.js';
import type { SourceFiles } from '../tools/scratch.js';
import { RESULT, type Yosys } from '../tools/yosys.js';
import { DROP_SCOPES, ice40Script, logicCellsOf, packedByPlacer, type MappedFile } from './ice40.js';

type Kind = Exclude<keyof Area, 'cells' | 'logicCells' | 'gateEquivalents'>;

const FLOWS: Record<TargetName, { readonly command: string; readonly kinds: Partial<Record<Kind, RegExp>> }> = {
  ice40: {
    command: 'synth_ice40',
    kinds: { luts: /^SB_LUT4/, flipFlops: /^SB_DFF/, carries: /^SB_CARRY/, rams: /^SB_RAM/, dsps: /^SB_MAC/ },
  },
  ecp5: {
    command: 'synth_ecp5',
    kinds: {
      luts: /^LUT4/,
      flipFlops: /^TRELLIS_FF/,
      carries: /^CCU2/,
      rams: /^P?DPW?16KD/,
      lutRams: /^TRELLIS_DPR/,
      dsps: /^MULT/,
    },
  },
  xilinx: {
    command: 'synth_xilinx -family xc7 -flatten -noiopad -noclkbuf',
    kinds: {
      luts: /^(LUT\d|INV)/,
      flipFlops: /^FD/,
      carries: /^CARRY/,
      rams: /^RAMB/,
      lutRams: /^(RAM\d|SRL)/,
      dsps: /^DSP/,
    },
  },
  generic: {
    command: 'synth -flatten',
    kinds: { gates: /^\$_(?!.*DFF)/, flipFlops: /DFF/ },
  },
};

interface Statistics {
  readonly creator: string;
  readonly design: { readonly num_cells_by_type: Record<string, number> };
}

type CellCounts = Readonly<Record<string, number>>;

export const countCells = (cells: CellCounts, pattern?: RegExp): number =>
  sum(Object.entries(cells).map(([type, count]) => (pattern?.test(type) ? count : 0)));

async function resultFrom(yosys: Yosys, sources: SourceFiles, top: string, script: readonly string[]): Promise<string> {
  const outcome = await yosys(sources, script);
  if ('trouble' in outcome)
    throw new InputError(`${top}: ${outcome.trouble}\nMend the file, or run liftgen emit again`);
  return outcome.result;
}

interface Mapped {
  readonly creator: string;
  readonly cells: CellCounts;
  readonly logicCells?: number;
}

async function mapped(yosys: Yosys, sources: SourceFiles, top: string, command: string): Promise<Mapped> {
  const script = [command, DROP_SCOPES, `tee -q -o ${RESULT} stat -json`];
  const { creator, design } = JSON.parse(await resultFrom(yosys, sources, top, script)) as Statistics;
  return { creator, cells: design.num_cells_by_type };
}

async function packed(yosys: Yosys, sources: SourceFiles, top: string, signal?: AbortSignal): Promise<Mapped> {
  const json = await resultFrom(yosys, sources, top, ice40Script(top));
  const { creator, modules } = JSON.parse(json) as MappedFile;
  const cells: Record<string, number> = {};
  for (const type of Object.values(modules[top].cells)
    .map((cell) => cell.type)
    .sort())
    cells[type] = (cells[type] ?? 0) + 1;
  return { creator, cells, logicCells: (await packedByPlacer(json, signal)) ?? logicCellsOf(modules[top]) };
}

async function gateEquivalents(yosys: Yosys, sources: SourceFiles, top: string): Promise<number> {
  const { cells } = await mapped(
    yosys,
    sources,
    top,
    `synth -flatten -noabc -top ${top}; abc -fast -g cmos2; opt_clean`,
  );
  return Math.round(
    countCells(cells, /^\$_(NAND|NOR)_/) + countCells(cells, /^\$_NOT_/) / 2 + 6 * countCells(cells, /DFF/),
  );
}

export async function measureArea(
  yosys: Yosys,
  sources: SourceFiles,
  top: string,
  target: TargetName,
  signal?: AbortSignal,
): Promise<{ area: Area; version: string }> {
  const { command, kinds } = FLOWS[target];
  const { creator, cells, logicCells } =
    target === 'ice40'
      ? await packed(yosys, sources, top, signal)
      : await mapped(yosys, sources, top, `${command} -top ${top}`);
  const count = (kind: Kind): number => countCells(cells, kinds[kind]);
  return {
    version: creator.replace(/ \(.*/s, ''),
    area: {
      logicCells,
      gateEquivalents: target === 'generic' ? await gateEquivalents(yosys, sources, top) : undefined,
      luts: count('luts') + 2 * countCells(cells, /^CCU2/),
      gates: count('gates'),
      flipFlops: count('flipFlops'),
      carries: count('carries'),
      rams: count('rams'),
      lutRams: count('lutRams'),
      dsps: count('dsps'),
      cells,
    },
  };
}
