import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.js';
import { parseDesign } from '../formats/design-file.js';
import { readManifest } from '../formats/manifest-file.js';
import { checkWritable, writeFolder } from '../formats/output-folder.js';
import { readSource } from '../formats/source.js';
import { junitReport, verificationSummary } from '../report/verification.js';
import { chooseSimulators, simulate, type Simulation, type Simulator } from '../verify/simulate.js';
import { messenger, type Hooks } from './options.js';

export interface VerifyOptions extends Hooks {
  /** Verilator if it is installed, else the built-in simulator, when left out. */
  readonly sim?: Simulator | 'all';
  /** A file for the results as JUnit XML. */
  readonly junit?: string;
}

export interface VerifyResult {
  readonly passed: boolean;
  readonly simulations: readonly Simulation[];
  /** What the CLI prints. */
  readonly summary: string;
}

/** Simulates an output folder's HDL, as it is on disk, against the golden model of its design.json. */
export async function verify(folder: string, options: VerifyOptions = {}): Promise<VerifyResult> {
  const say = messenger(options);
  if (!existsSync(join(folder, 'manifest.json'))) {
    throw new InputError(`${folder}: there is no manifest.json here; give the folder that liftgen emit or build wrote`);
  }
  // Before the simulation, whose verdict a refusal afterwards would lose.
  if (options.junit) checkWritable(dirname(options.junit), [basename(options.junit)], 'give --junit another name');
  const simulations = await simulate({
    folder,
    manifest: readManifest(join(folder, 'manifest.json')),
    design: parseDesign(readSource(join(folder, 'design.json')), say),
    simulators: chooseSimulators(options.sim),
    signal: options.signal,
    onStart: (simulator) => say(`Simulating with ${simulator}`),
  });
  if (options.junit)
    writeFolder(dirname(options.junit), new Map([[basename(options.junit), junitReport(simulations)]]));
  const passed = simulations.every(({ checks }) => checks.every((check) => check.failure === undefined));
  return { passed, simulations, summary: verificationSummary(simulations).join('\n') };
}
