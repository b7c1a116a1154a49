// NumPy's .npy files, versions 1 to 3.
import { InputError } from '../../errors.js';
import { quoted } from '../text-file.js';
import { binaryRecording } from './binary.js';
import { readAt } from './bytes.js';
import { encodingNamed, type Encoding } from './encoding.js';
import type { Recording } from './recording.js';

const MAGIC = '\x93NUMPY';
const LONGEST_HEADER = 65_536;
/** Room for any shape, and the multiple of 64 that the format asks for. */
const WRITTEN_HEADER = 128;

export const isNpy = (head: Buffer): boolean => head.toString('latin1').startsWith(MAGIC);

function headerOf(path: string): { text: string; start: number } {
  const head = readAt(path, 0, LONGEST_HEADER);
  const truncated = new InputError(`${path}: the file is truncated: it ends within its header; save it again`);
  if (head.length < 12) throw truncated;
  if (head[6] < 1 || head[6] > 3)
    throw new InputError(`${path}: it has version ${head[6]} of the .npy format, and 1 to 3 are known; save it again`);
  const [from, size] = head[6] === 1 ? [10, head.readUInt16LE(8)] : [12, head.readUInt32LE(8)];
  if (from + size > head.length && head.length < LONGEST_HEADER) throw truncated;
  return { text: head.toString('latin1', from, from + size), start: from + size };
}

export function npyArray(path: string): { shape: number[]; start: number; encoding: Encoding; isFortran: boolean } {
  const { text, start } = headerOf(path);
  const value = (key: string, pattern: string): string | undefined =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${pattern}`).exec(text)?.[1];
  const order = value('fortran_order', '(True|False)');
  const axes = value('shape', '\\(([\\d\\s,L]*)\\)');
  if (!order || axes === undefined) throw new InputError(`${path}: its .npy header is damaged; save it again`);
  const type = value('descr', `['"]([^'"]*)['"]`) ?? 'structured';
  const [, endian, kind, bytes] = /^([<>|])([iuf])(\d)$/.exec(type) ?? [];
  const encoding =
    kind && encodingNamed(`${kind === 'i' ? 's' : kind}${8 * Number(bytes)}${endian === '>' ? 'be' : 'le'}`);
  if (!encoding)
    throw new InputError(
      `${path}: its type is ${quoted(type)}; save integers, float32 or float64, as with astype('int32')`,
    );
  return { shape: (axes.match(/\d+/g) ?? []).map(Number), start, encoding, isFortran: order === 'True' };
}

/** A column is a channel, as in SciPy's and soundfile's audio. One row is a signal on its side, if `mayBeOneRow`. */
export function openNpy(path: string, mayBeOneRow: boolean): Recording {
  const { shape, start, encoding, isFortran } = npyArray(path);
  const [length = 1, channels = 1, ...more] = mayBeOneRow ? shape.filter((size) => size !== 1) : shape;
  if (more.length > 0)
    throw new InputError(`${path}: its shape is (${shape.join(', ')}); save (samples,) or (samples, channels)`);
  const layout = { start, length: channels === 0 ? 0 : length, channels, encoding, isPlanar: isFortran };
  const advice = channels > length ? 'if each row is a channel, save the transpose' : undefined;
  return { ...binaryRecording(path, layout), channelWord: 'column', advice };
}

export function npyHeader(shape: readonly number[], bytes: number, remark?: string): Buffer {
  const axes = shape.length > 1 ? shape.join(', ') : `${shape[0]},`;
  const text = `{'descr': '<i${bytes}', 'fortran_order': False, 'shape': (${axes}), }${remark ? ` # ${remark}` : ''}`;
  const lead = `${MAGIC}\x01\x00${String.fromCharCode(WRITTEN_HEADER - 10)}\x00`;
  return Buffer.from(`${(lead + text).padEnd(WRITTEN_HEADER - 1)}\n`, 'latin1');
}
