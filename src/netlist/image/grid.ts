// Where the scan stands on one octave's grid. No stage knows a coordinate: flags that run through shift registers say what
// is inside the frame, and small counters give the phases.
import { phaseOf, plus, pointsIn } from '../../ladder/image/lattices.js';
import type { Point } from '../../ladder/ladder.js';
import type { NetlistBuilder } from '../builder.js';
import { counter, counterAt, logic, lookup, type Counting } from '../control.js';
import { delayed, delayedFlag, type Flag, type Value } from '../value.js';
import { captured, steering } from './state.js';

export const AXES = ['x', 'y', 'z'];

/** For each axis. */
export interface Scan {
  /** After this beat the scan moves on along the axis, from a position on the grid. */
  readonly moves: readonly Flag[];
  /** After this beat it starts the axis again. */
  readonly ends: readonly Value[];
  /** The position that lies `lag` behind the scan is within the frame. */
  readonly inside: readonly Value[];
  readonly lag: Point;
}

export const oneBeatLater = ({ moves, ends, inside, lag }: Scan): Scan => ({
  moves: moves.map((flag) => delayedFlag(flag, 1)),
  ends: ends.map((flag) => delayed(flag, 1)),
  inside: inside.map((flag) => delayed(flag, 1)),
  lag,
});

interface Mark {
  readonly flag: Value;
  readonly lag: number;
  readonly stage: number;
}

export class Grid {
  private readonly marks: Mark[][];

  /** The scan's flags can be read from `stage` on. */
  constructor(
    readonly builder: NetlistBuilder,
    readonly name: string,
    readonly period: Point,
    readonly scan: Scan,
    readonly stage: number,
  ) {
    this.marks = scan.inside.map((flag, axis) => [{ flag, lag: scan.lag[axis], stage }]);
  }

  /** Whether the position `lag` behind the scan is within the frame, along one axis. */
  inside(axis: number, lag: number, stage: number): Value {
    const { builder, marks, scan } = this;
    let mark = marks[axis]
      .filter((known) => known.lag <= lag && known.stage <= stage)
      .reduce((best, known) => (known.lag + known.stage >= best.lag + best.stage ? known : best));
    while (mark.lag < lag) {
      const [name, word] = [
        `${this.name}_${AXES[axis]}_inside${mark.lag + 1}_s${stage}`,
        builder.carry(mark.flag.word, stage, mark.flag.delay),
      ];
      mark = { flag: captured(builder, name, word, stage, scan.moves[axis]), lag: mark.lag + 1, stage };
      marks[axis].push(mark);
    }
    return mark.flag;
  }

  /** The flags that together say that this beat has a sample at that lag, as far as the first `axes` go. */
  present(lag: Point, stage: number, axes = lag.length): Flag[] {
    return [this.scan.moves[0], ...lag.slice(0, axes).map((behind, axis) => this.inside(axis, behind, stage))];
  }

  /** The table's entry for the phase of the position `lag` behind the scan. */
  byPhase(name: string, table: readonly (number | boolean)[], lag: Point, stage: number): Value {
    const { builder, period } = this;
    const entryAt = (scan: Point): number | boolean => table[phaseOf(plus(scan, lag, -1), period)];
    const matters = (axis: number): boolean =>
      pointsIn(period).some((scan) => entryAt(scan) !== entryAt(scan.with(axis, 0)));
    const axes = [...period.keys()].filter(matters);
    if (axes.length === 0) axes.push(0);
    const box = period.map((length, axis) => (axes.includes(axis) ? 2 ** Math.ceil(Math.log2(length)) : 1));
    return steering(builder, stage, () => lookup(builder, name, this.phases(axes, stage), pointsIn(box).map(entryAt)));
  }

  isPhase(name: string, table: readonly boolean[], lag: Point, stage: number): Flag {
    if (table.every((entry) => entry === table[0])) return table[0];
    return this.builder.once([this.name, table, lag, stage], () => this.byPhase(name, table, lag, stage));
  }

  /** The grid of those positions whose phase at this lag is 0. */
  coarser(name: string, lag: Point, stage: number): Grid {
    const { builder, period, scan } = this;
    const moves = steering(builder, stage, () => {
      const isOn = lag.map((behind, axis) =>
        counterAt(builder, this.counterName(axis, stage), this.counting(axis, stage), behind % period[axis]),
      );
      return scan.moves.map((finer, axis) =>
        logic(builder, `${name}_${AXES[axis]}_moves_s${stage}`, [[finer, ...isOn.slice(axis)]]),
      );
    });
    const inside = lag.map((behind, axis) => this.inside(axis, behind, stage));
    const own = lag.map((behind, axis) => Math.floor(behind / period[axis]));
    return new Grid(builder, name, period, { moves, ends: scan.ends, inside, lag: own }, stage);
  }

  private counterName(axis: number, stage: number): string {
    return `${this.name}_${AXES[axis]}_phase_s${stage}`;
  }

  private counting(axis: number, stage: number): Counting {
    return { stage, modulus: this.period[axis], enable: this.scan.moves[axis], clear: this.scan.ends[axis] };
  }

  private phases(axes: readonly number[], stage: number): Value {
    const { builder } = this;
    const counts = axes.map((axis) => counter(builder, this.counterName(axis, stage), this.counting(axis, stage)));
    if (counts.length === 1) return counts[0];
    const bits = counts.reduce((total, { word }) => total + builder.words[word].width, 0);
    return builder.once(['join', counts], () =>
      builder.push(
        { kind: 'join', counts: counts.map(({ word }) => word).reverse() },
        {
          name: `${this.name}_phase_s${stage}`,
          type: 'count',
          range: { min: 0n, max: 2n ** BigInt(bits) - 1n },
          stage,
        },
      ),
    );
  }
}
