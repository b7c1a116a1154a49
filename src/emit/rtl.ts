import type { Core } from '../compile/compile.js';
import type { Files } from '../formats/output-folder.js';
import type { Design } from '../ladder/design.js';
import type { Module } from '../netlist/netlist.js';
import { printHdl } from './hdl/print.js';
import { wrapperHeader } from './header.js';

export const verilogPath = (module: string): string => `rtl/${module}.v`;
export const vhdlPath = (module: string): string => `rtl/${module}.vhd`;

/** The cores and their wrappers, in both languages. */
export function rtlFiles(design: Design, cores: readonly Core[], headerOf: (core: Core) => readonly string[]): Files {
  const files = new Map<string, string>();
  const print = (module: Module, header: readonly string[]): void => {
    const { verilog, vhdl } = printHdl(module, header);
    files.set(verilogPath(module.name), verilog).set(vhdlPath(module.name), vhdl);
  };
  for (const core of cores) {
    print(core, headerOf(core));
    if (core.wrapper) print(core.wrapper, wrapperHeader(design, core, core.wrapper));
  }
  return files;
}
