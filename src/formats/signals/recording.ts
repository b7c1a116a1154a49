import type { Samples } from '../../ladder/samples.js';

/** Some rows of a file's chosen channels, as stored: they may have fractions, or be no numbers at all. */
export interface Rows {
  readonly values: Samples;
  /** Where a value is in the file, for a message. */
  readonly place: (index: number) => string;
}

/** What every format of signal file comes down to. */
export interface Recording {
  readonly channels: number;
  /** What the format calls a channel. */
  readonly channelWord: 'channel' | 'column';
  /** From a table's heading. */
  readonly names?: readonly string[];
  /** What else could explain a wrong number of channels. */
  readonly advice?: string;
  /** Rows, where a header gives their number. */
  readonly length?: number;
  readonly sampleRate?: number;
  /** The values run from −1 to 1, as in floating-point audio. */
  readonly isNormalised?: boolean;
  /** Reads the file from its start. Channels count from 0. */
  rows(channels: readonly number[]): Iterable<Rows>;
}
