// The description of the cores' interfaces, from which any bench can drive them.
import type { Core, Cores } from '../compile/compile.js';
import type { BandPlace } from '../dataflow/signal/block-order.js';
import type { CoreEntry, Manifest } from '../formats/manifest-file.js';
import type { Lane, Sideband } from '../interface/core.js';
import type { Design, SignalDesign } from '../ladder/design.js';
import type { Hardware } from '../ladder/hardware.js';
import { phasesOf } from '../ladder/ladder.js';
import { bandPaths, namesOfBands } from '../ladder/tree.js';
import { countAdders, ramBitsOf, registerBitsOf } from '../netlist/counts.js';
import type { Netlist } from '../netlist/netlist.js';
import { verilogPath, vhdlPath } from './rtl.js';

/** How the bands lie on the stream between the cores. */
type BandEntries = Pick<Manifest, 'block' | 'bands' | 'phases'>;

function coreEntry(core: Core): CoreEntry {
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
  const wrapper = core.wrapper && { top: core.wrapper.name, roundGap: core.wrapper.roundGap };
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
    registerBits: registerBitsOf(core),
    estimate: core.estimate,
    inputs: core.inputs.map(entry),
    outputs: core.outputs.map(entry),
    sidebands: sidebands.outputs.length > 0 ? sidebands : undefined,
  };
}

/** Bands that already fit their narrowed width are not saturated. */
const losesBits = ({ narrowOutput }: Hardware, { words }: Netlist): boolean =>
  narrowOutput !== undefined &&
  (narrowOutput.shift > 0 || words.some(({ operation }) => operation.kind === 'saturate'));

export function blockEntries(design: SignalDesign, places: readonly BandPlace[]): BandEntries {
  const phases = phasesOf(design.ladder);
  if (!design.tree) return phases.some((phase, band) => phase !== band) ? { phases } : {};
  const bands = places.map((place, b) => ({
    name: namesOfBands(design)[b],
    path: bandPaths(design)[b],
    ...place,
  }));
  return { block: { beats: 2 ** (Math.max(...design.tree.depths) - 1), bands } };
}

export const manifestOf = (design: Design, cores: Cores, bands: BandEntries): Manifest => ({
  generator: 'liftgen',
  analysis: coreEntry(cores.analysis),
  synthesis: coreEntry(cores.synthesis),
  interleave: design.hardware.interleave,
  maxLength: design.hardware.maxLength,
  lossless: losesBits(design.hardware, cores.analysis) ? false : undefined,
  ...bands,
  files: [],
});
