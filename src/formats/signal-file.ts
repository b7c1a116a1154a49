// The user's signals, from any format, as whole numbers that fit the design.
import { InputError } from '../errors.js';
import { midScale, type Hardware } from '../ladder/hardware.js';
import { EXACT, PIECE, withOffset, samplesOf, type Samples, type Signal } from '../ladder/samples.js';
import { openRaw } from './signals/binary.js';
import { readAt, fileSize } from './signals/bytes.js';
import { isNpy, openNpy } from './signals/npy.js';
import type { Recording, Rows } from './signals/recording.js';
import { openText } from './signals/text.js';
import { isWav, openWav } from './signals/wav.js';
import { RADICES, type Radix } from './signals/words.js';
import { quoted } from './text-file.js';

/** How to read a signal file. */
export interface SignalOptions {
  /** The type of a file of bare samples, such as `s16le`, or `s16le:2` for two channels. */
  readonly raw?: string;
  /** The channels or columns to take, by their numbers from 1 or by their headings. */
  readonly channel?: number | string | readonly (number | string)[];
  /** Multiplies the samples, which are then rounded half up. */
  readonly scale?: number;
  /** Of the words of a text file that does not state its own. */
  readonly radix?: Radix;
  /** The bits of a word in radix 2 or 16, of which the top one is its sign. */
  readonly wordBits?: number;
}

/** What the samples must be. Without a width, any whole number will do. */
export interface Wanted {
  readonly inputWidth?: number;
  readonly interleave?: number;
  /** They then run from 0 up, and are centred as they are read. */
  readonly unsignedInput?: boolean;
  /** Fractions will do too, and nothing is rounded. */
  readonly isReal?: boolean;
}

const MAX_WORD_BITS = 4000;

type Warn = (message: string) => void;

const plural = (count: number, word: string): string => `${count} ${word}${count === 1 ? '' : 's'}`;

function recordingAt(path: string, options: SignalOptions, wanted: Wanted, warn: Warn): Recording {
  const { raw, channel, radix, wordBits, scale } = options;
  const channels = wanted.interleave ?? 1;
  if (fileSize(path) === 0) throw new InputError(`${path}: the file is empty; give one that holds samples`);
  const head = readAt(path, 0, 8);
  if ((radix ?? wordBits) !== undefined && (raw !== undefined || isWav(head) || isNpy(head)))
    warn(`${path}: note: it is not text, so --radix and --word-bits do not bear on how it is read`);
  if (raw !== undefined) {
    if (isWav(head) || isNpy(head)) warn(`${path}: warning: it seems to have a header, which --raw reads as samples`);
    return openRaw(path, raw);
  }
  if (isWav(head)) return openWav(path, warn);
  const mayBeOneRow = channels === 1 && channel === undefined;
  if (isNpy(head)) return openNpy(path, mayBeOneRow);
  if (/\.(raw|bin|pcm)$/i.test(path)) throw new InputError(`${path}: give the type of its samples, as in --raw s16le`);
  if (/\.(wav|npy)$/i.test(path))
    throw new InputError(`${path}: it does not start as a ${path.slice(-4)} file does; export it again, or rename it`);
  if (head.toString('latin1').startsWith('PK\x03\x04'))
    throw new InputError(`${path}: this is an archive, such as .xlsx or .npz; save the signal as CSV or .npy`);
  const isScaled = scale !== undefined;
  const inputWidth = isScaled ? undefined : wanted.inputWidth;
  const words = { radix, bits: wordBits, isUnsigned: wanted.unsignedInput, inputWidth, isScaled };
  return openText(path, { ...words, channels, isPicked: channel !== undefined }, warn);
}

/** By its whole name in any line of the heading, or else by that name without its unit or its bits. */
function columnNamed(name: string, headings: readonly (readonly string[])[]): number {
  const plain = (text: string): string => text.toLowerCase().replace(/\s+/g, ' ').replaceAll('\u03bc', 'µ');
  const shortened = (text: string): string => plain(text).replace(/ ?([([].*| [#%/].*)$/, '');
  for (const spelling of [plain, shortened]) {
    for (const cells of headings) {
      const matches = cells.flatMap((cell, c) => (spelling(cell) === plain(name) ? [c] : []));
      if (matches.length === 1) return matches[0];
    }
  }
  return -1;
}

function chosenChannels(path: string, recording: Recording, { channel }: SignalOptions, wanted: number): number[] {
  const { channels, channelWord, headings = [], advice } = recording;
  const [names = []] = headings;
  const listed = names.length > 0 ? ` (${names.slice(0, 8).map(quoted).join(', ')})` : '';
  const has = `${path}: it has ${plural(channels, channelWord)}${listed}`;
  const needs = `the design takes ${plural(wanted, 'channel')}`;
  if (channel === undefined) {
    if (channels === wanted) return Array.from({ length: channels }, (_, c) => c);
    const choice = Array.from({ length: wanted }, (_, c) => c + 1).join();
    const mend = channels > wanted ? `choose, as in --channel ${choice}` : 'add channels, or lower hardware.interleave';
    throw new InputError(`${has}, and ${needs}; ${mend}${advice ? `; ${advice}` : ''}`);
  }
  // The command line splits its list at commas, which a name may hold.
  const whole = [channel].flat().join(', ');
  const asked = wanted === 1 && columnNamed(whole, headings) >= 0 ? [whole] : [channel].flat();
  const chosen = asked.map((name) => {
    const isNumber = /^\d+$/.test(String(name));
    const index = isNumber ? Number(name) - 1 : columnNamed(String(name), headings);
    if (index >= 0 && index < channels) return index;
    throw new InputError(
      `${has}, and --channel ${quoted(String(name))} picks none; give a number from 1 to ${channels}`,
    );
  });
  if (chosen.length === wanted) return chosen;
  throw new InputError(`${path}: --channel picks ${plural(chosen.length, channelWord)}, and ${needs}`);
}

/** Rounds half up, with none of the error of adding a half first. */
const scaled = (values: Samples, scale: number): Samples =>
  (Array.isArray(values) ? Float64Array.from(values, Number) : values).map((value) => Math.round(value * scale));

function firstMisfit(samples: Samples, min: number, max: number): number {
  if (Array.isArray(samples)) return samples.findIndex((sample) => sample < min || sample > max);
  for (let i = 0; i < samples.length; i++) {
    const sample = samples[i];
    if (!(sample >= min && sample <= max && Number.isInteger(sample))) return i;
  }
  return -1;
}

function realSamples({ values, place }: Rows, scale = 1): Samples {
  const samples = Float64Array.from(values as ArrayLike<number | bigint>, (value) => Number(value) * scale);
  const at = samples.findIndex((sample) => !Number.isFinite(sample));
  if (at >= 0) throw new InputError(`${place(at)}: ${values[at]} is not a number; mend it`);
  return samples;
}

function checked({ values, place }: Rows, wanted: Wanted, scale?: number): Samples {
  if (wanted.isReal) return realSamples({ values, place }, scale);
  const width = wanted.inputWidth;
  const middle = midScale(wanted);
  const samples = scale === undefined ? values : scaled(values, scale);
  const limit = width === undefined ? (Array.isArray(samples) ? Infinity : EXACT - 1) : 2 ** (width - 1);
  const min = middle - limit;
  const max = middle + limit - (width === undefined ? 0 : 1);
  const at = firstMisfit(samples, min, max);
  if (at < 0) return withOffset(samples, -middle);
  const value = values[at];
  const sample = samples[at];
  const refuse = (cause: string): InputError => new InputError(`${place(at)}: ${value} ${cause}`);
  if (typeof value === 'number' && !Number.isFinite(value)) throw refuse('is not a number; mend it');
  if (scale === undefined && typeof sample === 'number' && !Number.isInteger(sample))
    throw refuse(`is not a whole number; ${width ? 'give --scale to multiply and round the samples' : 'round it'}`);
  if (width === undefined) throw refuse('is too long to be exact in floating point; save whole numbers');
  if (middle > 0 && sample < 0) throw refuse('is negative; give samples from 0 up, or remove hardware.unsignedInput');
  const misfit = `does not fit ${width} bits (${min} to ${max})`;
  if (scale === undefined) throw refuse(`${misfit}; give --scale, or raise hardware.inputWidth`);
  const enough = Number(((max / Math.abs(Number(value))) * (1 - 1e-6)).toPrecision(7));
  throw refuse(`times ${scale} is ${sample}, which ${misfit}; give a --scale of at most ${enough}`);
}

/** Finds a bad sample now, and not when the work is half done. */
export function readThrough(signal: Signal): Signal {
  for (const piece of signal.pieces()) void piece;
  return signal;
}

/** A file's header is read now, and its samples when they are asked for. */
export function openSignal(path: string, wanted: Wanted, options: SignalOptions, warn: Warn): Signal {
  const { inputWidth, interleave = 1 } = wanted;
  const said = new Set<string>();
  if (options.scale !== undefined && !(Number.isFinite(options.scale) && options.scale !== 0))
    throw new InputError('--scale: it must be a number other than 0');
  if (options.radix !== undefined && !RADICES.includes(options.radix))
    throw new InputError('--radix: it must be 2, 10 or 16');
  if (
    options.wordBits !== undefined &&
    !(Number.isInteger(options.wordBits) && options.wordBits >= 1 && options.wordBits <= MAX_WORD_BITS)
  )
    throw new InputError(`--word-bits: it must be a whole number from 1 to ${MAX_WORD_BITS}`);
  const recording = recordingAt(path, options, wanted, (message) => {
    if (!said.has(message)) warn(message);
    said.add(message);
  });
  const noSamples = new InputError(`${path}: the file has no samples; give one that has`);
  if (recording.length === 0) throw noSamples;
  const chosen = chosenChannels(path, recording, options, interleave);
  const scale = options.scale ?? (recording.isNormalised && inputWidth ? 2 ** (inputWidth - 1) : undefined);
  // Floating-point audio is centred as it is.
  const demands = recording.isNormalised ? { inputWidth } : wanted;
  let length = recording.length;
  function* pieces(): Generator<Samples> {
    let count = 0;
    for (const rows of recording.rows(chosen)) {
      count += rows.values.length / interleave;
      yield checked(rows, demands, scale);
    }
    if (count === 0) throw noSamples;
    if (count !== (length ??= count)) throw new InputError(`${path}: the file changed while it was being read`);
  }
  const signal: Signal = {
    sampleRate: recording.sampleRate,
    length: () => length ?? readThrough(signal).length(),
    pieces,
  };
  return signal;
}

/** Samples given to the API, checked as a file's are. */
export function signalOf(values: readonly (number | bigint)[], wanted: Wanted, scale?: number): Signal {
  const { interleave = 1 } = wanted;
  if (values.length % interleave !== 0)
    throw new InputError(`${values.length} samples cannot be shared by the design's ${interleave} channels`);
  function* pieces(): Generator<Samples> {
    for (let at = 0; at < values.length; at += PIECE * interleave) {
      const some = values.slice(at, at + PIECE * interleave);
      const stored = some.some((value) => typeof value === 'number' && !Number.isSafeInteger(value));
      const rows = {
        values: stored ? Float64Array.from(some, Number) : samplesOf(some),
        place: (i: number) => `sample ${at + i}`,
      };
      yield checked(rows, wanted, scale);
    }
  }
  return { length: () => values.length / interleave, pieces };
}

/** A path, or the samples themselves. */
export type SignalInput = string | readonly (number | bigint)[];

export const signalFrom = (input: SignalInput, wanted: Wanted, options: SignalOptions, warn: Warn): Signal =>
  typeof input === 'string' ? openSignal(input, wanted, options, warn) : signalOf(input, wanted, options.scale);

/** A signal is one frame, and a core that turns frames round has room for only so much. */
export function checkLength({ maxLength = Infinity }: Partial<Hardware>, length: number, place: string): void {
  if (length > maxLength)
    throw new InputError(
      `${place}: a frame of ${length} samples is longer than hardware.maxLength, ${maxLength}; shorten it, or raise that`,
    );
}
