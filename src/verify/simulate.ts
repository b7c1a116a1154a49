import { join, resolve } from 'node:path';
import { InputError, MissingToolError } from '../errors.js';
import type { Manifest } from '../formats/manifest-file.js';
import { readBytes } from '../formats/text-file.js';
import type { Design } from '../ladder/design.js';
import { bandPaths } from '../ladder/tree.js';
import { lowerDesign } from '../netlist/lower.js';
import { benchFiles } from './bench-files.js';
import { runBuiltin } from './builtin.js';
import { runInScratch, type SourceFiles } from './external.js';
import { stimuliFor } from './stimuli.js';
import type { Stimulus } from './stimulus.js';
import { copyName, missingPrograms, rtlPaths, TOOLS, type Language, type ToolName } from './tools.js';
import { checksOf, type Check } from './verdict.js';

export type Simulator = ToolName | 'builtin';

export interface Simulation {
  readonly simulator: Simulator;
  readonly language: Language;
  readonly checks: readonly Check[];
}

/** The simulators to run. Without a choice: Verilator if it is installed, else the built-in one. */
export function chooseSimulators(choice?: Simulator | 'all'): Simulator[] {
  if (choice === undefined) return [missingPrograms('verilator').length === 0 ? 'verilator' : 'builtin'];
  const chosen: Simulator[] = choice === 'all' ? ['verilator', 'icarus', 'ghdl', 'builtin'] : [choice];
  for (const tool of chosen.filter((simulator) => simulator !== 'builtin')) {
    const missing = missingPrograms(tool);
    if (missing.length === 0) continue;
    throw new MissingToolError(
      `${missing.join(', ')}: not found on the PATH. Install it (Debian and Ubuntu: apt-get install ${TOOLS[tool].debianPackages}), or use --sim builtin`,
    );
  }
  return chosen;
}

export interface SimulationJob {
  readonly folder: string;
  readonly design: Design;
  readonly manifest: Manifest;
  readonly simulators: readonly Simulator[];
  /** In place of the usual ones. */
  readonly stimuli?: readonly Stimulus[];
  readonly signal?: AbortSignal;
  readonly onStart: (simulator: Simulator) => void;
}

/** The stimuli fill the manifest's lanes, so lanes narrower than the design's would pass a core that is too small. */
function checkAgreement(folder: string, design: Design, { analysis, interleave = 1, block }: Manifest): void {
  const { ladder, hardware, tree } = design;
  const differing = Object.entries({
    'the boundary':
      (hardware.boundary !== 'none') !== (analysis.sidebands?.inputs.some(({ name }) => name === 'tlast') ?? false),
    'the interleaved channels': interleave !== (hardware.interleave ?? 1),
    'the tree': block?.bands.map(({ path }) => path).join() !== (tree && bandPaths(design).join()),
  }).find(([, differs]) => differs);
  if (differing)
    throw new InputError(
      `${join(folder, 'manifest.json')}: it and design.json differ on ${differing[0]}; run liftgen emit again`,
    );
  const widths = analysis.inputs.map(({ width }) => width);
  if (widths.length === ladder.channels && widths.every((width) => width === hardware.inputWidth)) return;
  throw new InputError(
    `${join(folder, 'manifest.json')}: its input lanes have ${widths.join(', ')} bits, and design.json asks for ` +
      `${ladder.channels} of ${hardware.inputWidth}; run liftgen emit again`,
  );
}

/** Simulates the RTL as it is on disk. Benches and vectors are made afresh, so stale ones cannot hide a fault. */
export async function simulate(job: SimulationJob): Promise<Simulation[]> {
  const { folder, design, manifest, simulators, signal, onStart } = job;
  checkAgreement(folder, design, manifest);
  const stimuli = job.stimuli ?? stimuliFor(design, lowerDesign(design), manifest);
  const benches = benchFiles(design, manifest, stimuli);
  const simulations: Simulation[] = [];
  for (const simulator of simulators) {
    onStart(simulator);
    const language = simulator === 'builtin' ? 'Verilog' : TOOLS[simulator].language;
    // Bytes, not tidied text: what a synthesis tool would choke on must fail here too.
    const rtl = new Map(rtlPaths(manifest, language).map((path) => [copyName(path), readBytes(resolve(folder, path))]));
    const beside = (files: Iterable<[string, string]>): SourceFiles =>
      new Map<string, string | Buffer>([...rtl, ...files]);
    const rig = [...benches].filter(([name]) => name.endsWith('_rig.v'));
    const transcript = await (simulator === 'builtin'
      ? runBuiltin(beside(rig), `${design.name}_rig`, { manifest, stimuli }, signal)
      : runInScratch(beside(benches), TOOLS[simulator].commands(design.name, [...rtl.keys()]), signal));
    simulations.push({ simulator, language, checks: checksOf(transcript, manifest, stimuli) });
  }
  return simulations;
}
