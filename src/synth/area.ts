// Maps a core onto each family of devices, and sorts the cells into the kinds that a user budgets.
import { InputError } from '../errors.js';
import type { Area, Target } from '../formats/synthesis-file.js';
import type { SourceFiles } from '../tools/scratch.js';
import { RESULT, type Yosys } from '../tools/yosys.js';

type Kind = Exclude<keyof Area, 'cells'>;

const FLOWS: Record<Target, { readonly command: string; readonly kinds: Partial<Record<Kind, RegExp>> }> = {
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

export async function measureArea(
  yosys: Yosys,
  sources: SourceFiles,
  top: string,
  target: Target,
): Promise<{ area: Area; version: string }> {
  const { command, kinds } = FLOWS[target];
  const outcome = await yosys(sources, [`${command} -top ${top}`, `tee -q -o ${RESULT} stat -json`]);
  if ('trouble' in outcome)
    throw new InputError(`${top}: ${outcome.trouble}\nMend the file, or run liftgen emit again`);
  const { creator, design } = JSON.parse(outcome.result) as Statistics;
  const cells = Object.entries(design.num_cells_by_type).filter(([type]) => type !== '$scopeinfo');
  const count = (kind: Kind): number => cells.reduce((sum, [type, n]) => sum + (kinds[kind]?.test(type) ? n : 0), 0);
  return {
    version: creator.replace(/ \(.*/s, ''),
    area: {
      luts: count('luts'),
      gates: count('gates'),
      flipFlops: count('flipFlops'),
      carries: count('carries'),
      rams: count('rams'),
      lutRams: count('lutRams'),
      dsps: count('dsps'),
      cells: Object.fromEntries(cells),
    },
  };
}
