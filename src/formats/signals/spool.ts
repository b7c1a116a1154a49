import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { joined, PIECE, type Samples } from '../../ladder/samples.js';
import { fileError } from '../text-file.js';
import { readAt } from './bytes.js';

/** Holds signals that come side by side and are wanted in another order. Long ones wait in temporary files. */
export class Spool {
  private folder?: string;
  private readonly tracks: { held: Samples[]; heldLength: number; sizes: number[] }[];

  constructor(count: number) {
    this.tracks = Array.from({ length: count }, () => ({ held: [], heldLength: 0, sizes: [] }));
  }

  add(index: number, samples: Samples): void {
    const track = this.tracks[index];
    track.held.push(samples);
    track.heldLength += samples.length;
    if (track.heldLength < PIECE) return;
    const bytes = serialize(joined(track.held.splice(0)));
    try {
      appendFileSync(this.pathOf(index), bytes);
    } catch (error) {
      throw fileError(tmpdir(), 'write', error);
    }
    track.heldLength = 0;
    track.sizes.push(bytes.length);
  }

  *pieces(index: number): Generator<Samples> {
    const { held, sizes } = this.tracks[index];
    let position = 0;
    for (const size of sizes) {
      yield deserialize(readAt(this.pathOf(index), position, size)) as Samples;
      position += size;
    }
    yield* held;
  }

  dispose(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }

  private pathOf(index: number): string {
    this.folder ??= mkdtempSync(join(tmpdir(), 'liftgen-'));
    return join(this.folder, String(index));
  }
}
