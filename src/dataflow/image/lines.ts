// Delays along the axes of a grid: registers along a line, and RAM from one line or plane to the next.
import { pointsIn, volumeOf } from '../../ladder/image/lattices.js';
import { sizeOnGrid } from '../../ladder/image/plan.js';
import type { Point } from '../../ladder/ladder.js';
import type { Interval } from '../../math/interval.js';
import { delayed, type Edge } from '../edge.js';
import { readInTurn, writeInTurn, type SequentialPort, type SequentialRam } from '../ram.js';
import type { ScanGrid } from './grid.js';

/** On each beat of its grid, the sample that lies `lag` behind the scan. */
export interface LaggedSample {
  readonly value: Edge;
  readonly lag: Point;
}

/** The buffers of one octave. */
export class OctaveBuffers {
  /** The blanking along a line that writes need which lie past the octave's own lag. */
  leastGap = 0;
  /** A line that no later pass reads at once may be written only after the output is ready. */
  readonly writes: Edge[] = [];
  private readonly delays = new Map<string, LineBuffers>();

  constructor(
    readonly grid: ScanGrid,
    readonly largest: Point,
    readonly stride: Point,
  ) {}

  /** The stream at a greater lag along one axis. */
  along(stream: LaggedSample, axis: number, lag: number): LaggedSample {
    const { builder } = this.grid;
    if (axis === 0 || lag === stream.lag[axis])
      return { value: delayed(stream.value, lag - stream.lag[axis]), lag: stream.lag.with(axis, lag) };
    const key = JSON.stringify([stream, axis]);
    const range = builder.rangeOf(stream.value);
    const { name } = builder.nodeOf(stream.value);
    const lines = this.delays.get(key) ?? new LineBuffers(this, name, axis, stream.lag[axis], () => range);
    if (!this.delays.has(key)) this.delays.set(key, lines.set(stream));
    return lines.at(lag, stream);
  }

  /** The same along each of the first `axes`. */
  aligned(stream: LaggedSample, lag: Point, axes: number): LaggedSample {
    return lag.slice(0, axes).reduceRight((moved, behind, axis) => this.along(moved, axis, behind), stream);
  }

  close(): void {
    for (const lines of this.delays.values()) lines.close();
  }
}

/** Consecutive lines or planes of a field. One that is replaced goes on through the buffers in its new form. */
export class LineBuffers {
  private readonly streams: LaggedSample[] = [];
  private readonly rams: { readonly ram: SequentialRam; readonly read: LaggedSample }[] = [];
  /** The phases that are stored, one to a period; all, if absent. */
  private readonly kept?: readonly boolean[];

  /** `rangeAt` is of what leaves a lag for the next. If `phases` are given, no other sample is ever read. */
  constructor(
    private readonly buffers: OctaveBuffers,
    private readonly name: string,
    private readonly axis: number,
    private readonly first: number,
    private readonly rangeAt: (lag: number) => Interval,
    phases?: readonly boolean[],
  ) {
    const { period } = buffers.grid;
    const lines = pointsIn(period).flatMap((point, phase) => (phases?.[phase] ? [point[1]] : []));
    // Were one line to have more such samples than another, its writes would overtake the other's reads.
    this.kept = period.length === 2 && new Set(lines).size === lines.length ? phases : undefined;
  }

  /** Any RAM that this adds is read in time to meet `beside`, and at its lag along the other axes. */
  at(lag: number, beside: LaggedSample): LaggedSample {
    const { buffers, axis, first, rams } = this;
    const { builder, period } = buffers.grid;
    const size = this.kept ? sizeOnGrid(buffers.largest, period) : buffers.largest;
    while (first + rams.length < lag) {
      const number = rams.length + 1;
      const ram = {
        name: `${this.name}_${axis > 1 ? 'plane' : 'line'}${number}`,
        range: this.rangeAt(first + number - 1),
        depth: volumeOf(size.slice(0, axis)),
      };
      const readLag = beside.lag.with(axis, first + number);
      const value = builder.beside([beside.value], () => readInTurn(builder, ram, this.port(readLag)));
      const read = { value, lag: readLag };
      rams.push({ ram, read });
      this.set(read);
    }
    return this.streams[lag - first];
  }

  set(stream: LaggedSample): this {
    this.streams[stream.lag[this.axis] - this.first] = stream;
    return this;
  }

  /** Gives each buffer its input, once no line will be replaced any more. */
  close(): void {
    const { buffers, axis, streams } = this;
    // The sample that is kept may lie anywhere in its period.
    const margin = this.kept ? buffers.grid.period[0] - 1 : 0;
    const { builder } = buffers.grid;
    this.rams.forEach(({ ram, read }, i) => {
      // A word is read before the same line overwrites it.
      const later = streams[i].lag.map((behind, inner) => Math.max(behind, read.lag[inner] + margin));
      const { value, lag } = buffers.aligned(streams[i], later, axis);
      const write = writeInTurn(builder, ram, value, this.port(lag));
      const use = { kind: 'line', writeLag: (lag[0] - read.lag[0] + margin) * buffers.stride[0] } as const;
      builder.rams.push({ read: read.value.node, write: write.node, depth: ram.depth, use });
      buffers.writes.push(write);
      // The margin can take a write past the lag of the octave, which is all that the ladder's blanking covers.
      if (margin > 0) buffers.leastGap = Math.max(buffers.leastGap, (lag[0] + 1) * buffers.stride[0] + 1);
    });
  }

  private port(lag: Point): SequentialPort {
    const { grid } = this.buffers;
    const isKept = !this.kept || grid.isPhase(`${this.name}_is_kept`, this.kept, lag);
    return { when: [...grid.present(lag, this.axis), isKept], rewind: grid.scan.ends[this.axis - 1] };
  }
}
