// Samples as bytes.
import { asBigInts, EXACT, largestMagnitude, samplesOf, type Samples } from '../../ladder/samples.js';

export interface Encoding {
  readonly kind: 'signed' | 'unsigned' | 'float';
  readonly bytes: number;
  readonly isLittle: boolean;
}

const KINDS: Record<string, Encoding['kind']> = { s: 'signed', u: 'unsigned', f: 'float' };

/** From a name as FFmpeg writes it, such as s16le, u8 or f32be. */
export function encodingNamed(name: string): Encoding | undefined {
  const [, kind, bits, order] = /^([suf])(8|16|24|32|64)(le|be)?$/.exec(name.toLowerCase()) ?? [];
  if (!kind || (kind === 'f' && Number(bits) < 32) || (!order && bits !== '8')) return undefined;
  return { kind: KINDS[kind], bytes: Number(bits) / 8, isLittle: order !== 'be' };
}

export const nameOfEncoding = ({ kind, bytes, isLittle }: Encoding): string =>
  `${kind[0]}${8 * bytes}${bytes === 1 ? '' : isLittle ? 'le' : 'be'}`;

function readerOf(view: DataView, { kind, bytes, isLittle }: Encoding): (at: number) => number {
  const isSigned = kind === 'signed';
  if (kind === 'float')
    return bytes === 4 ? (at) => view.getFloat32(at, isLittle) : (at) => view.getFloat64(at, isLittle);
  if (bytes === 1) return isSigned ? (at) => view.getInt8(at) : (at) => view.getUint8(at);
  if (bytes === 2) return isSigned ? (at) => view.getInt16(at, isLittle) : (at) => view.getUint16(at, isLittle);
  if (bytes === 4) return isSigned ? (at) => view.getInt32(at, isLittle) : (at) => view.getUint32(at, isLittle);
  const lowBytes = bytes === 3 ? 2 : 4;
  const low = readerOf(view, { kind: 'unsigned', bytes: lowBytes, isLittle });
  const high = readerOf(view, { kind, bytes: bytes - lowBytes, isLittle });
  const lowAt = isLittle ? 0 : bytes - lowBytes;
  const highAt = isLittle ? lowBytes : 0;
  const weight = 256 ** lowBytes;
  return (at) => high(at + highAt) * weight + low(at + lowAt);
}

/** `count` samples, of which the first is at byte `first` and each is `stride` bytes after the last. */
export function decode(bytes: Buffer, encoding: Encoding, count: number, first: number, stride: number): Samples {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const read = readerOf(view, encoding);
  const values = new Float64Array(count);
  for (let i = 0, at = first; i < count; i++, at += stride) values[i] = read(at);
  if (encoding.kind === 'float' || encoding.bytes < 8 || largestMagnitude(values) < EXACT) return values;
  const method = encoding.kind === 'signed' ? 'getBigInt64' : 'getBigUint64';
  return samplesOf(Array.from(values, (_, i) => view[method](first + i * stride, encoding.isLittle)));
}

/** Signed and little-endian. The caller has chosen a size that the samples fit. */
export function encode(samples: Samples, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(samples.length * size);
  const limit = 2 ** (8 * size - 1);
  if (Array.isArray(samples) || size === 8) {
    if (size !== 8) return encode(Float64Array.from(samples, Number), size);
    asBigInts(samples).forEach((sample, i) => bytes.writeBigInt64LE(sample, 8 * i));
    return bytes;
  }
  for (let i = 0, at = 0; i < samples.length; i++) {
    const sample = samples[i];
    if (sample < -limit || sample >= limit) throw new Error(`${sample} does not fit ${size} bytes`);
    for (let shift = 0; shift < 8 * size; shift += 8) bytes[at++] = sample >> shift;
  }
  return bytes;
}
