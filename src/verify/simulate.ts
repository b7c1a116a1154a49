import { resolve } from 'node:path';
import { MissingToolError } from '../errors.js';
import type { Manifest } from '../formats/manifest-file.js';
import { readText } from '../formats/text-file.js';
import type { Design } from '../ladder/design.js';
import { lowerDesign } from '../netlist/lower.js';
import { benchFiles } from './bench-files.js';
import { runBuiltin } from './builtin.js';
import { runInScratch } from './external.js';
import { stimuliFor } from './stimuli.js';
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
  readonly signal?: AbortSignal;
  readonly onStart: (simulator: Simulator) => void;
}

/** Simulates the RTL as it is on disk. Benches and vectors are made afresh, so stale ones cannot hide a fault. */
export async function simulate({
  folder,
  design,
  manifest,
  simulators,
  signal,
  onStart,
}: SimulationJob): Promise<Simulation[]> {
  const stimuli = stimuliFor(design, lowerDesign(design), manifest);
  const benches = benchFiles(design, manifest, stimuli);
  const simulations: Simulation[] = [];
  for (const simulator of simulators) {
    onStart(simulator);
    const language = simulator === 'builtin' ? 'Verilog' : TOOLS[simulator].language;
    const rtl = new Map(rtlPaths(manifest, language).map((path) => [copyName(path), readText(resolve(folder, path))]));
    const rig = [...benches].filter(([name]) => name.endsWith('_rig.v'));
    const transcript = await (simulator === 'builtin'
      ? runBuiltin(new Map([...rtl, ...rig]), `${design.name}_rig`, { manifest, stimuli }, signal)
      : runInScratch(new Map([...benches, ...rtl]), TOOLS[simulator].commands(design.name, [...rtl.keys()]), signal));
    simulations.push({ simulator, language, checks: checksOf(transcript, manifest, stimuli) });
  }
  return simulations;
}
