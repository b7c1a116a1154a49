// WAV files: RIFF, its big-endian twin RIFX, and RF64 for those past 4 GB.
import { InputError } from '../../errors.js';
import { samplesOf } from '../../ladder/samples.js';
import { binaryRecording } from './binary.js';
import { readAt, fileSize } from './bytes.js';
import type { Encoding } from './encoding.js';
import type { Recording, Rows } from './recording.js';

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const CODECS: Record<number, string> = { 2: 'ADPCM', 6: 'A-law', 7: 'µ-law', 17: 'ADPCM', 49: 'GSM', 85: 'MP3' };
/** What follows the format's number in a SubFormat GUID. */
const GUID_TAIL = Buffer.from('000000001000800000aa00389b71', 'hex');
/** A program that writes to a pipe cannot go back to fill the size in, and leaves one of these. */
const isPlaceholder = (size: number): boolean => size === 0xffffffff || Math.abs(size - 2 ** 31) <= 0x1100;
const MAX_CHUNKS = 1000;

export const isWav = (head: Buffer): boolean => /^(RIFF|RIFX|RF64|BW64)/.test(head.toString('latin1'));

interface Format {
  readonly channels: number;
  readonly sampleRate: number;
  readonly encoding: Encoding;
  /** Zero bits below the valid ones. */
  readonly padding: number;
}

function formatOf(path: string, chunk: Buffer, isLittle: boolean): Format {
  const field = (at: number, bytes = 2): number => chunk[isLittle ? 'readUIntLE' : 'readUIntBE'](at, bytes);
  const damaged = (what: string): InputError =>
    new InputError(`${path}: its WAV header is damaged: ${what}; export it again`);
  const isExtensible = chunk.length >= 2 && field(0) === EXTENSIBLE;
  if (chunk.length < (isExtensible ? 40 : 16)) throw damaged('the fmt chunk is too short');
  // The SubFormat starts with the tag in 32 bits, though some programs write it in the first 16.
  const tag = isExtensible ? field(24) || field(24, 4) : field(0);
  const channels = field(2);
  const sampleRate = field(4, 4);
  const rowBytes = field(12);
  if (tag !== PCM && tag !== FLOAT) {
    const codec = CODECS[tag] ?? `format ${tag}`;
    throw new InputError(`${path}: its samples are compressed (${codec}); export it as PCM or floating point`);
  }
  const bytes = rowBytes / channels;
  const bits = (isExtensible && field(18)) || field(14);
  const holdsBits = bits > 1 && bits <= 8 * bytes && (isExtensible || bytes === Math.ceil(bits / 8));
  if (!(tag === FLOAT ? [4, 8] : [1, 2, 3, 4, 8]).includes(bytes) || !holdsBits)
    throw damaged(`${channels} channels of ${bits} bits do not take ${rowBytes} bytes`);
  const kind = tag === FLOAT ? 'float' : bytes === 1 ? 'unsigned' : 'signed';
  return { channels, sampleRate, encoding: { kind, bytes, isLittle }, padding: tag === FLOAT ? 0 : 8 * bytes - bits };
}

/** Eight-bit samples are stored unsigned, and narrow ones at the top of their bytes. */
function centred({ values, place }: Rows, { encoding, padding }: Format): Rows {
  const zero = encoding.kind === 'unsigned' ? 128 : 0;
  const unit = 2 ** -padding;
  if (zero === 0 && padding === 0) return { values, place };
  if (Array.isArray(values)) return { values: samplesOf(values.map((value) => value >> BigInt(padding))), place };
  return { values: Float64Array.from<number | bigint>(values, (value) => (Number(value) - zero) * unit), place };
}

export function openWav(path: string, warn: (message: string) => void): Recording {
  const head = readAt(path, 0, 12).toString('latin1');
  const riffSize = fileSize(path);
  const truncated = new InputError(
    `${path}: the file is truncated: it ends before its samples begin; copy or export it again`,
  );
  if (head.length < 12) throw truncated;
  if (!head.endsWith('WAVE')) throw new InputError(`${path}: this is a RIFF file, but not a WAV; export it as one`);
  const isLittle = !head.startsWith('RIFX');
  let [format, longSize]: [Format?, number?] = [];
  for (let at = 12, seen = 0; seen < MAX_CHUNKS; seen++) {
    const chunk = readAt(path, at, 48);
    const start = at + 8;
    if (chunk.length < 8) throw truncated;
    const name = chunk.toString('latin1', 0, 4);
    const size = isLittle ? chunk.readUInt32LE(4) : chunk.readUInt32BE(4);
    if (name === 'data') {
      if (!format) break;
      const isOpen = longSize === undefined && isPlaceholder(size) && start + size !== riffSize;
      if (isOpen) warn(`${path}: warning: its header gives no length, so it is read to its end`);
      return samplesAt(
        path,
        format,
        start,
        isOpen ? riffSize - start : size === 0xffffffff ? (longSize ?? size) : size,
        isOpen,
      );
    }
    if (start + size > riffSize) throw truncated;
    if (name === 'fmt ') format = formatOf(path, chunk.subarray(8, 8 + size), isLittle);
    if (name === 'ds64' && size >= 16) longSize = Number(chunk.readBigUInt64LE(16));
    at = start + size + (size % 2);
  }
  throw new InputError(`${path}: its WAV header is damaged: no fmt chunk leads to a data chunk; export it again`);
}

function samplesAt(path: string, format: Format, start: number, size: number, mayBePadded: boolean): Recording {
  const { channels, sampleRate, encoding } = format;
  const rowBytes = channels * encoding.bytes;
  if (size % rowBytes > Number(mayBePadded))
    throw new InputError(`${path}: the file is truncated: it ends within a sample; copy or export it again`);
  const stored = binaryRecording(path, { start, length: Math.floor(size / rowBytes), channels, encoding });
  function* rows(chosen: readonly number[]): Generator<Rows> {
    for (const some of stored.rows(chosen)) yield centred(some, format);
  }
  return { ...stored, sampleRate, isNormalised: encoding.kind === 'float', rows };
}

const littleEndian = (...fields: [bytes: number, value: number][]): Buffer =>
  Buffer.concat(
    fields.map(([bytes, value]) =>
      Buffer.from(Array.from({ length: bytes }, (_, i) => Math.floor(value / 256 ** i) % 256)),
    ),
  );

/** What goes before and after `length` rows of signed PCM. The header's size does not depend on the length. */
export function wavEnds(path: string, length: number, channels: number, bytes: number, sampleRate: number): Buffer[] {
  // Microsoft's rule for more than two channels or 16 bits.
  const isExtensible = channels > 2 || bytes > 2;
  const rowBytes = channels * bytes;
  const size = length * channels * bytes;
  const format = Buffer.concat([
    littleEndian([2, isExtensible ? EXTENSIBLE : PCM], [2, channels], [4, sampleRate], [4, sampleRate * rowBytes]),
    littleEndian([2, rowBytes], [2, 8 * bytes]),
    ...(isExtensible ? [littleEndian([2, 22], [2, 8 * bytes], [4, 0], [2, PCM]), GUID_TAIL] : []),
  ]);
  const total = 20 + format.length + size + (size % 2);
  if (total >= 2 ** 32) throw new InputError(`${path}: a WAV file holds at most 4 GB; write npy or raw instead`);
  const opening = (name: string, size: number): Buffer[] => [Buffer.from(name), littleEndian([4, size])];
  const header = [...opening('RIFF', total), ...opening('WAVEfmt ', format.length), format, ...opening('data', size)];
  return [Buffer.concat(header), Buffer.alloc(size % 2)];
}
