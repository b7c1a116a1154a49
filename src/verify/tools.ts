// The installed simulators: how each is found, and the commands that make it play the vectors.
import { basename } from 'node:path';
import type { Manifest } from '../formats/manifest-file.js';
import { isOnPath } from '../tools/path.js';

export type Language = 'Verilog' | 'VHDL';

export interface Tool {
  readonly language: Language;
  readonly programs: readonly string[];
  readonly debianPackages: string;
  /** To run in a folder that holds the RTL and the bench files. The last one plays the stimuli. */
  commands(name: string, rtl: readonly string[]): string[][];
}

export const TOOLS = {
  verilator: {
    language: 'Verilog',
    programs: ['verilator', 'make', 'g++'],
    debianPackages: 'verilator make g++',
    commands: (name, rtl) => [
      [
        'verilator',
        '--cc',
        '--exe',
        '--prefix',
        'Vrig',
        '--top-module',
        `${name}_rig`,
        '-Wno-fatal',
        '-Wno-lint',
        '--x-initial',
        'unique',
        `${name}_rig.v`,
        ...rtl,
        'harness.cpp',
      ],
      ['make', '-s', '-j', '2', '-C', 'obj_dir', '-f', 'Vrig.mk', 'OPT_FAST=-O1', 'OPT_GLOBAL=-O0'],
      ['./obj_dir/Vrig'],
    ],
  },
  icarus: {
    language: 'Verilog',
    programs: ['iverilog', 'vvp'],
    debianPackages: 'iverilog',
    commands: (name, rtl) => [
      [
        'iverilog',
        '-g2005',
        '-DLIFTGEN_ASSERTIONS',
        '-s',
        `${name}_bench`,
        '-o',
        'bench.vvp',
        `${name}_bench.v`,
        `${name}_rig.v`,
        ...rtl,
      ],
      ['vvp', '-n', 'bench.vvp'],
    ],
  },
  ghdl: {
    language: 'VHDL',
    programs: ['ghdl'],
    debianPackages: 'ghdl',
    commands: (name, rtl) => [
      ['ghdl', '-a', '--std=08', ...rtl, `${name}_bench.vhd`],
      ['ghdl', '--elab-run', '--std=08', `${name}_bench`],
    ],
  },
} as const satisfies Record<string, Tool>;

export type ToolName = keyof typeof TOOLS;

/** The RTL of both cores in one language, in compile order, relative to the manifest. */
export function rtlPaths({ analysis, synthesis }: Manifest, language: Language): string[] {
  const key = language === 'VHDL' ? 'vhdl' : 'verilog';
  return [...new Set([...analysis[key], ...synthesis[key]])];
}

/** The name of an RTL file's copy beside the benches. It can never be taken for an option. */
export const copyName = (path: string): string => basename(path).replace(/[^\w.]/g, '_');

export const missingPrograms = (tool: ToolName): string[] =>
  TOOLS[tool].programs.filter((program) => !isOnPath(program));
