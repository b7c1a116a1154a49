// What `run` takes and gives, for signals and images alike.
import type { SignalOptions } from '../formats/signal-file.js';
import type { SignalFormat } from '../formats/signals/writer.js';
import type { Band, BandShape } from '../model/run.js';
import type { Hooks } from './options.js';

export interface RunOptions extends SignalOptions, Hooks {
  /** A folder for the bands, which are then not held in memory. */
  readonly out?: string;
  /** Of those files; csv if left out. An image's are .npy, and this is the format of their mosaic; png if left out. */
  readonly format?: SignalFormat | 'png' | 'pgm';
}

export interface RunResult<B = Band> {
  /** Of the signal or the image. */
  readonly shape: readonly number[];
  /** Of an image file's unsigned pixels. */
  readonly pixelBits?: number;
  readonly bands: readonly B[];
}

export type WrittenBands = RunResult<BandShape & { readonly file: string }> & { readonly summary: string };

/** A folder that `run` wrote, or what it returned. */
export type BandInput = string | RunResult<{ readonly samples: readonly (number | bigint)[] }>;
