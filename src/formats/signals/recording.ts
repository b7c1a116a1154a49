import { InputError } from '../../errors.js';
import { EXACT, type Samples } from '../../ladder/samples.js';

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
  /** A table's lines of heading and units, each with a cell for each column. */
  readonly headings?: readonly (readonly string[])[];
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

/** Values that were read as text, as samples. */
export function gathered(values: readonly (number | bigint)[], place: Rows['place']): Samples {
  if (values.every((value) => value < EXACT && value > -EXACT)) return new Float64Array(values.map(Number));
  const fraction = values.findIndex((value) => typeof value === 'number' && !Number.isInteger(value));
  if (fraction >= 0) throw new InputError(`${place(fraction)}: ${values[fraction]} is not a whole number; mend it`);
  return values.map((value) => BigInt(value));
}
