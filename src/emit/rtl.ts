import type { CoreEntry, Manifest } from '../formats/manifest-file.js';
import type { Files } from '../formats/output-folder.js';
import type { Design } from '../ladder/design.js';
import { bandPaths, namesOfBands } from '../ladder/tree.js';
import type { Lowered } from '../netlist/lower.js';
import { countAdders, sidebandsOf, type Lane, type Netlist } from '../netlist/netlist.js';
import { coreView } from './core-view.js';
import { headerOf } from './header.js';
import { render } from './templates.js';

const verilogPath = ({ name }: Netlist): string => `rtl/${name}.v`;
const vhdlPath = ({ name }: Netlist): string => `rtl/${name}.vhd`;

/** Both cores in both languages. */
export function rtlFiles(design: Design, cores: Lowered, response: readonly string[]): Files {
  const files = new Map<string, string>();
  for (const core of [cores.analysis, cores.synthesis]) {
    const view = coreView(core, headerOf(design, core, cores.bands, response));
    files.set(verilogPath(core), render('verilog/core', view)).set(vhdlPath(core), render('vhdl/core', view));
  }
  return files;
}

function coreEntry(core: Netlist): CoreEntry {
  const entry = ({ name, lsb, width, lag }: Lane): Lane => ({ name, lsb, width, lag });
  const sidebands = { inputs: sidebandsOf(core, 'inputs'), outputs: sidebandsOf(core, 'outputs') };
  return {
    top: core.name,
    verilog: [verilogPath(core)],
    vhdl: [vhdlPath(core)],
    adders: countAdders(core),
    latency: core.latency,
    loopDepth: core.loopDepth || undefined,
    frameGap: core.frameGap || undefined,
    inputs: core.inputs.map(entry),
    outputs: core.outputs.map(entry),
    sidebands: sidebands.outputs.length > 0 ? sidebands : undefined,
  };
}

export const manifestOf = (design: Design, { analysis, synthesis, bands }: Lowered): Manifest => ({
  generator: 'liftgen',
  analysis: coreEntry(analysis),
  synthesis: coreEntry(synthesis),
  interleave: design.hardware.interleave,
  block: design.tree && {
    beats: 2 ** (Math.max(...design.tree.depths) - 1),
    bands: bands.map((place, band) => ({ name: namesOfBands(design)[band], path: bandPaths(design)[band], ...place })),
  },
  files: [],
});
