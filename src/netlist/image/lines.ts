// Delays along the axes of a grid: registers along a line, and RAM from one line or plane to the next.
import { pointsIn, volumeOf } from '../../ladder/image/lattices.js';
import { sizeOnGrid } from '../../ladder/image/plan.js';
import type { Point } from '../../ladder/ladder.js';
import type { Interval } from '../../math/interval.js';
import { delayed, type Value } from '../value.js';
import type { Grid } from './grid.js';
import { Ram, type RamPort } from './ram.js';

/** On each beat of its grid, the sample that lies `lag` behind the scan. */
export interface Stream {
  readonly value: Value;
  readonly lag: Point;
}

/** Where in the scan and in the pipeline something is first needed. */
export interface Moment {
  readonly lag: Point;
  readonly stage: number;
}

/** The buffers of one octave. */
export class Store {
  /** The fewest clocks between two lines with which each word is written before the next line reads it. */
  leastGap = 0;
  /** The last stage that writes. A line that no later pass reads at once may be ready only after the output. */
  lastStage = 0;
  private readonly delays = new Map<string, Lines>();

  constructor(
    readonly grid: Grid,
    readonly largest: Point,
    readonly stride: Point,
  ) {}

  stageOf({ word }: Value): number {
    return Math.max(this.grid.stage + 1, this.grid.builder.words[word].stage);
  }

  /** The stream at a greater lag along one axis. */
  along(stream: Stream, axis: number, lag: number): Stream {
    const { builder } = this.grid;
    if (axis === 0 || lag === stream.lag[axis])
      return { value: delayed(stream.value, lag - stream.lag[axis]), lag: stream.lag.with(axis, lag) };
    const [key, range] = [JSON.stringify([stream, axis]), builder.rangeOf(stream.value)];
    const name = builder.words[stream.value.word].name;
    const lines = this.delays.get(key) ?? new Lines(this, name, axis, stream.lag[axis], () => range);
    if (!this.delays.has(key)) this.delays.set(key, lines.set(stream));
    return lines.at(lag, { lag: stream.lag, stage: this.stageOf(stream.value) });
  }

  /** The same along each of the first `axes`. */
  aligned(stream: Stream, lag: Point, axes: number): Stream {
    return lag.slice(0, axes).reduceRight((moved, behind, axis) => this.along(moved, axis, behind), stream);
  }

  close(): void {
    for (const lines of this.delays.values()) lines.close();
  }
}

/** Consecutive lines or planes of a field. One that is replaced goes on through the buffers in its new form. */
export class Lines {
  private readonly streams: Stream[] = [];
  private readonly buffers: { readonly ram: Ram; readonly read: Moment }[] = [];
  /** The phases that are stored, one to a period; all, if absent. */
  private readonly kept?: readonly boolean[];

  /** `rangeAt` is of what leaves a lag for the next. If `phases` are given, no other sample is ever read. */
  constructor(
    private readonly store: Store,
    private readonly name: string,
    private readonly axis: number,
    private readonly first: number,
    private readonly rangeAt: (lag: number) => Interval,
    phases?: readonly boolean[],
  ) {
    const { period } = store.grid;
    const lines = pointsIn(period).flatMap((point, phase) => (phases?.[phase] ? [point[1]] : []));
    // Were one line to have more such samples than another, its writes would overtake the other's reads.
    this.kept = period.length === 2 && new Set(lines).size === lines.length ? phases : undefined;
  }

  at(lag: number, now: Moment): Stream {
    const { store, axis, first, buffers } = this;
    while (first + buffers.length < lag) {
      const number = buffers.length + 1;
      const read = { lag: now.lag.with(axis, first + number), stage: now.stage - 1 };
      const content = {
        range: this.rangeAt(first + number - 1),
        words: volumeOf((this.kept ? sizeOnGrid(store.largest, store.grid.period) : store.largest).slice(0, axis)),
      };
      const name = `${this.name}_${axis > 1 ? 'plane' : 'line'}${number}`;
      const ram = new Ram(store.grid.builder, name, content, this.port(read));
      buffers.push({ ram, read });
      this.set({ value: ram.value, lag: read.lag });
    }
    return this.streams[lag - first];
  }

  set(stream: Stream): this {
    this.streams[stream.lag[this.axis] - this.first] = stream;
    return this;
  }

  /** Gives each buffer its input, once no line will be replaced any more. */
  close(): void {
    const { store, axis, streams } = this;
    // The sample that is kept may lie anywhere in its period.
    const margin = this.kept ? store.grid.period[0] - 1 : 0;
    this.buffers.forEach(({ ram, read }, i) => {
      // A word is read before the same line overwrites it.
      const later = streams[i].lag.map((behind, inner) => Math.max(behind, read.lag[inner] + margin));
      const { value, lag } = store.aligned(streams[i], later, axis);
      const stage = Math.max(store.stageOf(value), read.stage + 1);
      ram.store(value, this.port({ lag, stage }));
      store.lastStage = Math.max(store.lastStage, stage);
      const turnaround = (lag[0] - read.lag[0] + margin) * store.stride[0] + stage - read.stage;
      // The margin can take a write past the lag of the octave, which is all that the ladder's blanking covers.
      store.leastGap = Math.max(store.leastGap, turnaround, margin > 0 ? (lag[0] + 1) * store.stride[0] + 1 : 0);
    });
  }

  private port({ lag, stage }: Moment): RamPort {
    const { grid } = this.store;
    const isKept = !this.kept || grid.isPhase(`${this.name}_is_kept`, this.kept, lag, stage);
    return { stage, when: [...grid.present(lag, stage, this.axis), isKept], rewind: grid.scan.ends[this.axis - 1] };
  }
}
