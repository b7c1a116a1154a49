import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { joined, PIECE, type Samples } from '../../ladder/samples.js';
import { fileError } from '../text-file.js';

interface Track {
  readonly held: Samples[];
  heldLength: number;
  /** Where its earlier pieces lie in the file. */
  readonly stored: { readonly position: number; readonly size: number }[];
}

/** A file with no name, which the system frees however the process ends. */
function openUnnamed(): number {
  const path = join(tmpdir(), `liftgen-${randomUUID()}`);
  const file = openSync(path, 'ax+', 0o600);
  unlinkSync(path);
  return file;
}

/** Holds signals that come side by side and are wanted in another order. Long ones wait in a temporary file. */
export class Spool {
  private file?: number;
  private size = 0;
  private readonly tracks: Track[];

  constructor(count: number) {
    this.tracks = Array.from({ length: count }, () => ({ held: [], heldLength: 0, stored: [] }));
  }

  add(index: number, samples: Samples): void {
    const track = this.tracks[index];
    track.held.push(samples);
    track.heldLength += samples.length;
    if (track.heldLength < PIECE) return;
    const bytes = serialize(joined(track.held.splice(0)));
    try {
      this.file ??= openUnnamed();
      writeFileSync(this.file, bytes);
    } catch (error) {
      throw fileError(tmpdir(), 'write', error);
    }
    track.heldLength = 0;
    track.stored.push({ position: this.size, size: bytes.length });
    this.size += bytes.length;
  }

  *pieces(index: number): Generator<Samples> {
    const { held, stored } = this.tracks[index];
    for (const { position, size } of stored) {
      const bytes = Buffer.allocUnsafe(size);
      if (this.file === undefined || readSync(this.file, bytes, 0, size, position) !== size)
        throw new Error('the spool has lost a piece');
      yield deserialize(bytes) as Samples;
    }
    yield* held;
  }

  dispose(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }
}
