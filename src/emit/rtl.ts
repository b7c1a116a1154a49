import type { CoreEntry, Manifest } from '../formats/manifest-file.js';
import type { Files } from '../formats/output-folder.js';
import type { Design, Hardware } from '../ladder/design.js';
import { bandPaths, namesOfBands } from '../ladder/tree.js';
import type { Lowered } from '../netlist/lower.js';
import { countAdders, sidebandsOf, type Lane, type Netlist } from '../netlist/netlist.js';
import { coreView } from './core-view.js';
import { headerOf } from './header.js';
import { render } from './templates.js';
import { wrapperOf, wrapperView } from './wrapper-view.js';

const verilogPath = (module: string): string => `rtl/${module}.v`;
const vhdlPath = (module: string): string => `rtl/${module}.vhd`;

/** Both cores, and their wrappers, in both languages. */
export function rtlFiles(design: Design, cores: Lowered, response: readonly string[]): Files {
  const files = new Map<string, string>();
  const print = (module: string, template: string, view: object): void => {
    files.set(verilogPath(module), render(`verilog/${template}`, view));
    files.set(vhdlPath(module), render(`vhdl/${template}`, view));
  };
  for (const core of [cores.analysis, cores.synthesis]) {
    print(core.name, 'core', coreView(core, design.hardware, headerOf(design, core, cores.bands, response)));
    const wrapper = wrapperOf(core, design.hardware);
    if (wrapper) print(wrapper.top, 'wrapper', wrapperView(design, core, wrapper));
  }
  return files;
}

function coreEntry(core: Netlist, hardware: Hardware): CoreEntry {
  const entry = ({ name, lsb, width, lag, unsigned }: Lane): Lane => ({
    name,
    lsb,
    width,
    lag,
    ...(unsigned && { unsigned }),
  });
  const sidebands = { inputs: sidebandsOf(core, 'inputs'), outputs: sidebandsOf(core, 'outputs') };
  const wrapper = wrapperOf(core, hardware);
  const modules = wrapper ? [core.name, wrapper.top] : [core.name];
  return {
    top: core.name,
    wrapper,
    verilog: modules.map(verilogPath),
    vhdl: modules.map(vhdlPath),
    adders: countAdders(core),
    latency: core.latency,
    loopDepth: core.loopDepth || undefined,
    frameGap: core.frameGap || undefined,
    inputs: core.inputs.map(entry),
    outputs: core.outputs.map(entry),
    sidebands: sidebands.outputs.length > 0 ? sidebands : undefined,
  };
}

/** Bands that already fit their narrowed width are not saturated. */
const losesBits = ({ narrowOutput }: Hardware, { words }: Netlist): boolean =>
  narrowOutput !== undefined &&
  (narrowOutput.shift > 0 || words.some(({ operation }) => operation.kind === 'saturate'));

export const manifestOf = (design: Design, { analysis, synthesis, bands }: Lowered): Manifest => ({
  generator: 'liftgen',
  analysis: coreEntry(analysis, design.hardware),
  synthesis: coreEntry(synthesis, design.hardware),
  interleave: design.hardware.interleave,
  lossless: losesBits(design.hardware, analysis) ? false : undefined,
  block: design.tree && {
    beats: 2 ** (Math.max(...design.tree.depths) - 1),
    bands: bands.map((place, band) => ({ name: namesOfBands(design)[band], path: bandPaths(design)[band], ...place })),
  },
  files: [],
});
