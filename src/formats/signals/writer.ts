// Writes a signal in pieces, in any of the formats that are read.
import { closeSync, openSync, writeSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../errors.js';
import type { Samples } from '../../ladder/samples.js';
import { encode, nameOfEncoding } from './encoding.js';
import { npyHeader } from './npy.js';
import { wavEnds } from './wav.js';

/** The sizes of sample, in bytes, that each binary format offers. */
const SIZES = { npy: [2, 4, 8], raw: [2, 4, 8], wav: [2, 3, 4] };
export const SIGNAL_FORMATS = ['csv', 'txt', 'npy', 'wav', 'raw'] as const;
export type SignalFormat = (typeof SIGNAL_FORMATS)[number];

/** What a WAV file says when nothing else does. */
const USUAL_SAMPLE_RATE = 48_000;

export interface SignalPlan {
  /** The name for messages. */
  readonly path: string;
  readonly format: SignalFormat;
  /** Bits that hold every sample. */
  readonly width: number;
  readonly channels: number;
  readonly sampleRate?: number;
}

export function formatOfPath(path: string): SignalFormat {
  const format = SIGNAL_FORMATS.find((name) => extname(path).toLowerCase() === `.${name}`);
  if (format) return format;
  throw new InputError(`${path}: its extension chooses the format; end it in .${SIGNAL_FORMATS.join(', .')}`);
}

/** Bytes a sample; undefined for text. */
function sizeIn({ path, format, width }: SignalPlan): number | undefined {
  if (format === 'csv' || format === 'txt') return undefined;
  const size = SIZES[format].find((bytes) => 8 * bytes >= width);
  if (size) return size;
  throw new InputError(
    `${path}: the samples need ${width} bits, and ${format} holds ${8 * SIZES[format][2]}; write csv instead`,
  );
}

/** What --raw needs to read the file back. */
export function rawTypeOf(plan: SignalPlan): string | undefined {
  if (plan.format !== 'raw') return undefined;
  const name = nameOfEncoding({ kind: 'signed', bytes: sizeIn(plan) ?? 0, isLittle: true });
  return plan.channels > 1 ? `${name}:${plan.channels}` : name;
}

export function asLines(samples: Samples, channels: number, separator: string): string {
  if (channels === 1) return samples.length > 0 ? `${samples.join('\n')}\n` : '';
  let text = '';
  for (let i = 0; i < samples.length; i++) text += `${samples[i]}${(i + 1) % channels === 0 ? '\n' : separator}`;
  return text;
}

export class SignalWriter {
  private readonly size: number | undefined;
  private position: number;
  private samples = 0;

  constructor(
    private readonly file: string,
    private readonly plan: SignalPlan,
  ) {
    this.size = sizeIn(plan);
    this.position = this.ends()[0].length;
    closeSync(openSync(file, 'w'));
  }

  write(samples: Samples): void {
    const { format, channels } = this.plan;
    const separator = format === 'csv' ? ',' : ' ';
    const bytes = this.size ? encode(samples, this.size) : Buffer.from(asLines(samples, channels, separator));
    this.put(bytes, this.position);
    this.position += bytes.length;
    this.samples += samples.length;
  }

  /** The header comes last, since it holds the length. */
  finish(): void {
    const [header, trailer] = this.ends();
    this.put(header, 0);
    this.put(trailer, this.position);
  }

  private ends(): Buffer[] {
    const [{ path, format, channels, sampleRate = USUAL_SAMPLE_RATE }, size = 0] = [this.plan, this.size];
    const length = this.samples / channels;
    if (format === 'wav') return wavEnds(path, length, channels, size, Math.max(1, Math.round(sampleRate)));
    return [
      format === 'npy' ? npyHeader(channels > 1 ? [length, channels] : [length], size) : Buffer.alloc(0),
      Buffer.alloc(0),
    ];
  }

  /** A tree may have more bands than a process may have open files. */
  private put(bytes: Buffer, position: number): void {
    if (bytes.length === 0) return;
    const file = openSync(this.file, 'r+');
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(file, bytes, done, bytes.length - done, position + done);
    } finally {
      closeSync(file);
    }
  }
}
