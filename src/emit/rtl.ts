import type { CoreEntry, Manifest } from '../formats/manifest-file.js';
import type { Files } from '../formats/output-folder.js';
import type { Design } from '../ladder/design.js';
import type { Cores } from '../netlist/lower.js';
import { countAdders, type Lane, type Netlist } from '../netlist/netlist.js';
import { coreView } from './core-view.js';
import { headerOf } from './header.js';
import { render } from './templates.js';

const verilogPath = ({ name }: Netlist): string => `rtl/${name}.v`;
const vhdlPath = ({ name }: Netlist): string => `rtl/${name}.vhd`;

/** Both cores in both languages. */
export function rtlFiles(design: Design, cores: Cores, response: readonly string[]): Files {
  const files = new Map<string, string>();
  for (const core of [cores.analysis, cores.synthesis]) {
    const view = coreView(core, headerOf(design, core, response));
    files.set(verilogPath(core), render('verilog/core', view)).set(vhdlPath(core), render('vhdl/core', view));
  }
  return files;
}

function coreEntry(core: Netlist): CoreEntry {
  const entry = ({ name, lsb, width, lag }: Lane): Lane => ({ name, lsb, width, lag });
  return {
    top: core.name,
    verilog: [verilogPath(core)],
    vhdl: [vhdlPath(core)],
    adders: countAdders(core),
    latency: core.latency,
    loopDepth: core.loopDepth || undefined,
    inputs: core.inputs.map(entry),
    outputs: core.outputs.map(entry),
  };
}

export const manifestOf = ({ analysis, synthesis }: Cores): Manifest => ({
  generator: 'liftgen',
  analysis: coreEntry(analysis),
  synthesis: coreEntry(synthesis),
  files: [],
});
