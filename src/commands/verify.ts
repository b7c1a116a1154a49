import { basename, dirname, join, relative } from 'node:path';
import { InputError } from '../errors.js';
import { openImage } from '../formats/images/file.js';
import { checkWritable, writeFolder } from '../formats/output-folder.js';
import { openSignal, readThrough, type SignalOptions } from '../formats/signal-file.js';
import { byKind } from '../ladder/design.js';
import { junitReport, verificationSummary } from '../report/verification.js';
import { testPlanFor, type Selection } from '../verify/test-plan.js';
import { chooseSimulators, languageOf, simulate, type Simulation, type Simulator } from '../verify/simulate.js';
import { readDeviceUnderTest, rtlOf } from '../verify/device-under-test.js';
import { stimulusId, type Vectors } from '../verify/vectors.js';
import { warnOfEditedRtl } from './edited-rtl.js';
import { checkpoint, messenger, type Hooks } from './options.js';

export interface VerifyOptions extends SignalOptions, Hooks {
  /** Verilator if it is installed, else the built-in simulator, when left out. */
  readonly sim?: Simulator | 'all';
  /** A file for the results as JUnit XML. */
  readonly junit?: string;
  /** Of all that is random in the stimuli; 1 if left out. */
  readonly seed?: number;
  /** Also play this many samples of noise. */
  readonly samples?: number;
  /** Also play this signal or image file. */
  readonly input?: string;
  /** Stop after this stimulus, such as `analysis/noise`. */
  readonly until?: string;
  /** Seconds after which a simulator or a compiler is stopped. */
  readonly timeout?: number;
  /** Measure line and toggle coverage in Verilator. */
  readonly coverage?: boolean;
}

export interface VerifyResult {
  readonly passed: boolean;
  /** One for each folder and simulator. */
  readonly simulations: readonly Simulation[];
  /** What the CLI prints. */
  readonly summary: string;
}

function checkOptions({ seed, samples, timeout, junit, input, raw, channel, scale }: VerifyOptions): void {
  for (const [name, value, least] of [
    ['seed', seed, 0],
    ['samples', samples, 1],
    ['timeout', timeout, 1],
  ] as const) {
    if (value !== undefined && !(Number.isSafeInteger(value) && value >= least))
      throw new InputError(`--${name}: it must be a whole number, ${least} or more`);
  }
  if (input === undefined && (raw ?? channel ?? scale) !== undefined)
    throw new InputError('--raw, --channel and --scale say how to read --input; add it, or leave them out');
  // Before the simulation, whose verdict a refusal afterwards would lose.
  if (junit) checkWritable(dirname(junit), [basename(junit)], 'give --junit another name');
}

/** For a POSIX shell. */
const shellWord = (word: string): string => (/^[\w./:,=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function withReplay(simulation: Simulation, options: VerifyOptions): Simulation {
  const { folder, simulator: sim, checks } = simulation;
  const failed = checks.find(({ failure }) => failure !== undefined);
  if (!failed) return simulation;
  const { seed = 1, samples, input, raw, channel, scale, timeout } = options;
  const flags = {
    sim,
    seed,
    samples,
    input,
    raw,
    channel,
    scale,
    timeout,
    until: `${failed.route}/${failed.stimulus}`,
  };
  const words = Object.entries(flags).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, String(value)],
  );
  const path = folder.startsWith('-') ? `./${folder}` : folder;
  return { ...simulation, replay: ['liftgen', 'verify', path, ...words].map(shellWord).join(' ') };
}

/** A simulation of a draft, told of the folder that the draft will become. */
function relocated(simulation: Simulation, folder: string): Simulation {
  const waveform = simulation.waveform && join(folder, relative(simulation.folder, simulation.waveform));
  return { ...simulation, folder, ...(waveform && { waveform }) };
}

async function verifyAll(folders: readonly string[], options: VerifyOptions, shownAs?: string): Promise<VerifyResult> {
  const say = messenger(options);
  const { seed = 1, samples, input, until, timeout, coverage, signal, junit } = options;
  // Every file is read before the first simulation, so that a slip in the last does not cost them all.
  const devices = [...new Set(folders)].map((folder) => readDeviceUnderTest(folder, say));
  if (devices.length === 0) throw new InputError('there is no folder to verify; give one');
  checkOptions(options);
  const simulators = chooseSimulators(options.sim ?? (coverage ? 'verilator' : undefined));
  if (coverage && !simulators.includes('verilator')) throw new InputError('--coverage needs --sim verilator or all');
  const signals = devices.map((device) => {
    for (const simulator of simulators) rtlOf(device, languageOf(simulator));
    const { design } = device;
    if (input === undefined) return {};
    return byKind<Pick<Selection, 'input' | 'frames'>>(design, {
      signal: ({ hardware }) => ({ input: readThrough(openSignal(input, hardware, options, say)) }),
      image: (own) => ({ frames: openImage(input, own, options, say).frames }),
    });
  });

  const simulations: Simulation[] = [];
  for (const [i, device] of devices.entries()) {
    const testPlan = testPlanFor(device.design, device.manifest, { seed, samples, until, ...signals[i] });
    warnOfEditedRtl(device, say);
    for (const simulator of simulators) {
      const isSkipped = ({ isLong = false }: Vectors): boolean =>
        isLong && simulator !== 'verilator' && until === undefined;
      const vectors = testPlan.filter((each) => !isSkipped(each));
      const skipped = testPlan.filter(isSkipped).map(stimulusId);
      say(`Simulating ${devices.length > 1 ? `${device.folder} ` : ''}with ${simulator}`);
      const job = { ...device, simulator, vectors, timeout, coverage, signal, warn: say };
      const simulation = { ...(await simulate(job)), ...(skipped.length > 0 && { skipped }) };
      simulations.push(withReplay(relocated(simulation, shownAs ?? device.folder), options));
    }
  }
  await checkpoint(options);
  if (junit) writeFolder(dirname(junit), new Map([[basename(junit), junitReport(simulations)]]));
  const passed = simulations.every(({ checks }) => checks.every((check) => check.failure === undefined));
  return { passed, simulations, summary: verificationSummary(simulations).join('\n') };
}

/** Simulates the HDL of output folders, as it is on disk, against the golden model of each one's design.json. */
export const verify = (folders: string | readonly string[], options: VerifyOptions = {}): Promise<VerifyResult> =>
  verifyAll([folders].flat(), options);

/** Simulates the files in `draft`, and speaks of them as those of `folder`. */
export const verifyDraft = (draft: string, folder: string, options: VerifyOptions): Promise<VerifyResult> =>
  verifyAll([draft], options, folder);
