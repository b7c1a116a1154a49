import type { RunSettings, Transcript } from '../tools/run.js';
import type { SourceFiles } from '../tools/scratch.js';
import type { Vectors } from './vectors.js';

export const WAVEFORM = 'wave.vcd';
export const COVERAGE = 'coverage.dat';

/** One run of one simulator, in a folder that holds the RTL and the benches. */
export interface Session extends RunSettings {
  readonly timeout: number;
  /** The design's. */
  readonly name: string;
  readonly rtl: SourceFiles;
  readonly benches: SourceFiles;
  readonly vectors: readonly Vectors[];
  /** Record WAVEFORM from this output beat of the last stimulus on, or from earlier. */
  readonly waveFrom?: number;
  /** Record COVERAGE. */
  readonly coverage?: boolean;
}

export type Driver = (session: Session) => Promise<Transcript>;

export const someOf = (files: SourceFiles, pattern: RegExp): SourceFiles =>
  new Map([...files].filter(([name]) => pattern.test(name)));

/** What tells the Verilog and C++ benches when to start recording. */
export const waveArguments = ({ vectors, waveFrom }: Session): string[] =>
  waveFrom === undefined ? [] : [`+wave_stimulus=${vectors.length - 1}`, `+wave_beat=${waveFrom}`];
