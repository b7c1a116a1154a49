import type { CoreEntry, Manifest } from '../formats/manifest-file.js';
import type { Files } from '../formats/output-folder.js';
import type { Design, Hardware } from '../ladder/design.js';
import { phasesOf } from '../ladder/ladder.js';
import { bandPaths, namesOfBands } from '../ladder/tree.js';
import type { ImageCores } from '../netlist/image/lower.js';
import type { Cores, Lowered } from '../netlist/lower.js';
import { countAdders, ramBitsOf, type Lane, type Netlist, type Sideband } from '../netlist/netlist.js';
import { coreView } from './core-view.js';
import { render } from './templates.js';
import { wrapperOf, wrapperView } from './wrapper-view.js';

const verilogPath = (module: string): string => `rtl/${module}.v`;
const vhdlPath = (module: string): string => `rtl/${module}.vhd`;

/** Both cores, and their wrappers, in both languages. */
export function rtlFiles(design: Design, cores: Cores, headerOf: (core: Netlist) => readonly string[]): Files {
  const files = new Map<string, string>();
  const print = (module: string, template: string, view: object): void => {
    files.set(verilogPath(module), render(`verilog/${template}`, view));
    files.set(vhdlPath(module), render(`vhdl/${template}`, view));
  };
  for (const core of [cores.analysis, cores.synthesis]) {
    print(core.name, 'core', coreView(core, design.hardware, headerOf(core)));
    const wrapper = wrapperOf(core, design.hardware);
    if (wrapper) print(wrapper.top, 'wrapper', wrapperView(design, core, wrapper));
  }
  return files;
}

function coreEntry(core: Netlist, hardware: Hardware): CoreEntry {
  const entry = ({ name, lsb, width, lag, unsigned, headroomBits }: Lane): Lane => ({
    name,
    lsb,
    width,
    lag,
    ...(unsigned && { unsigned }),
    ...(headroomBits && { headroomBits }),
  });
  const port = ({ name, width, isFlag }: Sideband): Sideband => ({ name, width, isFlag });
  const sidebands = { inputs: core.sidebands.inputs.map(port), outputs: core.sidebands.outputs.map(port) };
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
    blanking: core.blanking && [...core.blanking],
    ramBits: ramBitsOf(core) || undefined,
    inputs: core.inputs.map(entry),
    outputs: core.outputs.map(entry),
    sidebands: sidebands.outputs.length > 0 ? sidebands : undefined,
  };
}

/** Bands that already fit their narrowed width are not saturated. */
const losesBits = ({ narrowOutput }: Hardware, { words }: Netlist): boolean =>
  narrowOutput !== undefined &&
  (narrowOutput.shift > 0 || words.some(({ operation }) => operation.kind === 'saturate'));

function bandsOf(design: Design, cores: Lowered | ImageCores): Pick<Manifest, 'block' | 'bands' | 'phases'> {
  if (!('cascades' in cores)) return { bands: cores.bands };
  const phases = phasesOf(design.ladder);
  if (!design.tree) return phases.some((phase, band) => phase !== band) ? { phases } : {};
  const bands = cores.bands.map((place, b) => ({
    name: namesOfBands(design)[b],
    path: bandPaths(design)[b],
    ...place,
  }));
  return { block: { beats: 2 ** (Math.max(...design.tree.depths) - 1), bands } };
}

export const manifestOf = (design: Design, cores: Lowered | ImageCores): Manifest => ({
  generator: 'liftgen',
  analysis: coreEntry(cores.analysis, design.hardware),
  synthesis: coreEntry(cores.synthesis, design.hardware),
  interleave: design.hardware.interleave,
  maxLength: design.hardware.maxLength,
  lossless: losesBits(design.hardware, cores.analysis) ? false : undefined,
  ...bandsOf(design, cores),
  files: [],
});
