import { joined, NO_SAMPLES, part, type Samples } from '../../ladder/samples.js';

/** The part of a signal that has come and is still needed. */
export class Backlog {
  private held = NO_SAMPLES;

  /** `start` is the index of the oldest sample held. */
  constructor(public start = 0) {}

  get end(): number {
    return this.start + this.held.length;
  }

  append(samples: Samples): void {
    this.held = joined([this.held, samples]);
  }

  between(from: number, to: number): Samples {
    if (to <= from) return NO_SAMPLES;
    if (from < this.start || to > this.end) throw new Error(`samples ${from} to ${to} are not held`);
    return part(this.held, from - this.start, to - this.start);
  }

  /** Removes what lies before an index, and returns it. */
  release(before: number): Samples {
    const released = this.between(this.start, Math.min(before, this.end));
    this.held = part(this.held, released.length);
    this.start += released.length;
    return released;
  }
}
