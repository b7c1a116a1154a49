import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, MissingToolError } from '../errors.js';
import { leftOver, removeFiles } from '../formats/output-folder.js';
import { isCutShort, type Transcript } from '../tools/run.js';
import { inScratch, type SourceFiles } from '../tools/scratch.js';
import { benchFiles } from './bench-files.js';
import { runBuiltin } from './builtin.js';
import { coverageIn, type Coverage } from './coverage.js';
import { runGhdl, runIcarus } from './event-simulators.js';
import { COVERAGE, WAVEFORM, type Driver, type Session } from './session.js';
import { rtlOf, type DeviceUnderTest } from './device-under-test.js';
import { copyName, missingPrograms, rtlPaths, TOOLS, type Language, type ToolName } from './tools.js';
import { keepWaveform } from './vcd.js';
import type { Vectors } from './vectors.js';
import { checksOf, NOT_SIMULATED, type Check } from './verdict.js';
import { runVerilator } from './verilator.js';

export type Simulator = ToolName | 'builtin';

export interface Simulation {
  readonly folder: string;
  readonly simulator: Simulator;
  readonly language: Language;
  readonly checks: readonly Check[];
  /** The stimuli that are too long for this simulator to play unasked. */
  readonly skipped?: readonly string[];
  /** The VCD file of the first failure. */
  readonly waveform?: string;
  /** The command that plays up to that failure again. */
  readonly replay?: string;
  readonly coverage?: readonly Coverage[];
}

const DRIVERS: Record<Simulator, Driver> = {
  verilator: runVerilator,
  icarus: runIcarus,
  ghdl: runGhdl,
  builtin: runBuiltin,
};

/** Output beats that a waveform shows before the failure. */
const WAVE_BEATS = 2000;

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

export interface SimulationJob extends DeviceUnderTest {
  readonly simulator: Simulator;
  readonly vectors: readonly Vectors[];
  /** Seconds for each program. */
  readonly timeout?: number;
  readonly coverage?: boolean;
  readonly signal?: AbortSignal;
  readonly warn: (message: string) => void;
}

/** Whether a simulator met its time limit or was killed from outside, so that the cores were not judged. */
export const wasCutShort = (simulations: readonly Simulation[]): boolean =>
  simulations.some(({ checks }) => checks.some(({ failure = '' }) => isCutShort(failure)));

export const languageOf = (simulator: Simulator): Language =>
  simulator === 'builtin' ? 'Verilog' : TOOLS[simulator].language;

/** Five minutes, and more for long stimuli: far more than any simulator that is making progress needs. */
const usualTimeout = (vectors: readonly Vectors[]): number =>
  300 + Math.round(vectors.reduce((total, { clocks }) => total + clocks, 0) / 200);

type Playing = Omit<SimulationJob, 'folder' | 'warn'>;

/** Benches and vectors are made afresh for every run, so stale ones cannot hide a fault. */
function run<T>(
  job: Playing,
  rtl: SourceFiles,
  extras: Partial<Session>,
  read: (transcript: Transcript, cwd: string) => T,
): Promise<T> {
  const { design, manifest, simulator, vectors, signal, timeout = usualTimeout(vectors) } = job;
  const benches = benchFiles(design, manifest);
  return inScratch(new Map([...rtl, ...benches]), async (cwd) =>
    read(await DRIVERS[simulator]({ name: design.name, rtl, benches, vectors, cwd, timeout, signal, ...extras }), cwd),
  );
}

const rtlOnDisk = (job: SimulationJob): SourceFiles => rtlOf(job, languageOf(job.simulator));

export const checksFor = (job: Playing, rtl: SourceFiles): Promise<Check[]> =>
  run(job, rtl, {}, (transcript) => checksOf(transcript, job.manifest, job.vectors));

/** Plays again up to a failure, and records it. The verdict stands even if that cannot be done. */
function recordFailure(job: SimulationJob, index: number, { beats }: Check, path: string): Promise<string | undefined> {
  const extras = { vectors: job.vectors.slice(0, index + 1), waveFrom: Math.max(0, beats - WAVE_BEATS) };
  return run(job, rtlOnDisk(job), extras, ({ trouble }, cwd) => {
    try {
      if (!existsSync(join(cwd, WAVEFORM))) throw new InputError(trouble ?? 'the simulator wrote none');
      keepWaveform(join(cwd, WAVEFORM), path);
      return path;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      job.warn(`warning: there is no waveform: ${error.message}`);
      return undefined;
    }
  });
}

function measureCoverage(job: SimulationJob): Promise<Coverage[]> {
  const files = new Map(rtlPaths(job.manifest, 'Verilog').map((path) => [copyName(path), path]));
  return run(job, rtlOnDisk(job), { coverage: true }, ({ trouble }, cwd) => {
    if (existsSync(join(cwd, COVERAGE))) return coverageIn(readFileSync(join(cwd, COVERAGE), 'utf8'), files);
    throw new InputError(`${job.folder}: its coverage could not be measured: ${trouble ?? 'Verilator wrote none'}`);
  });
}

/** Simulates the RTL as it is on disk. */
export async function simulate(job: SimulationJob): Promise<Simulation> {
  const { folder, simulator } = job;
  const checks = await checksFor(job, rtlOnDisk(job));
  const simulation = { folder, simulator, language: languageOf(simulator), checks };
  const wave = `waves/${simulator}.vcd`;
  // An earlier failure's waveform would be taken for this run's.
  removeFiles(folder, leftOver(folder, [wave]));
  const failed = checks.findIndex(({ failure }) => failure !== undefined);
  if (failed < 0)
    return job.coverage && simulator === 'verilator'
      ? { ...simulation, coverage: await measureCoverage(job) }
      : simulation;
  if (checks[failed].failure?.startsWith(NOT_SIMULATED)) return simulation;
  return { ...simulation, waveform: await recordFailure(job, failed, checks[failed], join(folder, wave)) };
}
