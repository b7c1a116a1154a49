// Where the scan stands on one octave's grid. Nothing here knows a coordinate: flags that run through shift registers say
// what is inside the frame, and small counters give the phases.
import { phaseOf, plus, pointsIn } from '../../ladder/image/lattices.js';
import type { Point } from '../../ladder/ladder.js';
import { sum } from '../../math/integers.js';
import type { GraphBuilder } from '../builder.js';
import { countBelow, counter, counterAt, flagNode, hold, logic, lookup, onEveryBeat, replicated } from '../control.js';
import type { Counting } from '../control.js';
import { delayed, delayedFlag, type Edge, type Flag } from '../edge.js';
import { fullWidth, type Awaited } from '../graph.js';

export const AXES = ['x', 'y', 'z'];

/** For each axis. */
export interface Scan {
  /** After this beat the scan moves on along the axis, from a position on the grid. */
  readonly moves: readonly Flag[];
  /** After this beat it starts the axis again. */
  readonly ends: readonly Edge[];
  /** The position that lies `lag` behind the scan is within the frame. */
  readonly inside: readonly Edge[];
  readonly lag: Point;
}

export const oneBeatLater = ({ moves, ends, inside, lag }: Scan): Scan => ({
  moves: moves.map((flag) => delayedFlag(flag, 1)),
  ends: ends.map((flag) => delayed(flag, 1)),
  inside: inside.map((flag) => delayed(flag, 1)),
  lag,
});

/** A grid's flags take two clocks to reach a multiplexer: one to form its conditions, and one to register them. */
export const aheadOf = (sample: Edge): Awaited => ({ ...sample, lead: 2 });

export class ScanGrid {
  constructor(
    readonly builder: GraphBuilder,
    readonly name: string,
    readonly period: Point,
    readonly scan: Scan,
  ) {}

  /** Whether the position `lag` behind the scan is within the frame, along one axis. */
  inside(axis: number, lag: number): Edge {
    const { builder, scan } = this;
    const moves = scan.moves[axis];
    let flag = scan.inside[axis];
    for (let behind = scan.lag[axis] + 1; behind <= lag; behind++) {
      const ahead = flag;
      const name = `${this.name}_${AXES[axis]}_inside${behind}`;
      flag = builder.once(['inside', ahead, moves], () => replicated(builder, () => hold(builder, name, ahead, moves)));
    }
    return flag;
  }

  /** The flags that together say that this beat has a sample at that lag, as far as the first `axes` go. */
  present(lag: Point, axes = lag.length): Flag[] {
    return [this.scan.moves[0], ...lag.slice(0, axes).map((behind, axis) => this.inside(axis, behind))];
  }

  /** The table's entry for the phase of the position `lag` behind the scan. */
  byPhase(name: string, table: readonly (number | boolean)[], lag: Point): Edge {
    const { builder, period } = this;
    const entryAt = (scan: Point): number | boolean => table[phaseOf(plus(scan, lag, -1), period)];
    const matters = (axis: number): boolean =>
      pointsIn(period).some((scan) => entryAt(scan) !== entryAt(scan.with(axis, 0)));
    const axes = [...period.keys()].filter(matters);
    if (axes.length === 0) axes.push(0);
    const box = period.map((length, axis) => (axes.includes(axis) ? 2 ** Math.ceil(Math.log2(length)) : 1));
    return onEveryBeat(builder, () => lookup(builder, name, this.phases(axes), pointsIn(box).map(entryAt)));
  }

  isPhase(name: string, table: readonly boolean[], lag: Point): Flag {
    const { builder, scan } = this;
    if (table.every((entry) => entry === table[0])) return table[0];
    return builder.once(['phase', scan.moves, table, lag], () =>
      replicated(builder, () => this.byPhase(name, table, lag)),
    );
  }

  /** The grid of those positions whose phase at this lag is 0. Its flags are formed once the `awaited` values are there. */
  coarser(name: string, lag: Point, awaited: readonly Awaited[]): ScanGrid {
    const { builder, period, scan } = this;
    const isOn = lag.map((behind, axis) =>
      counterAt(builder, this.counterName(axis), this.counting(axis), behind % period[axis]),
    );
    const kept = (own: string, flag: Edge): Edge =>
      builder.nodeOf(flag).isReplicated ? flagNode(builder, own, [[flag]]) : flag;
    const flags = (): Pick<Scan, 'moves' | 'inside'> => ({
      moves: scan.moves.map((finer, axis) =>
        logic(builder, `${name}_${AXES[axis]}_moves`, [[finer, ...isOn.slice(axis)]]),
      ),
      inside: lag.map((behind, axis) => kept(`${name}_${AXES[axis]}_inside`, this.inside(axis, behind))),
    });
    return new ScanGrid(builder, name, period, {
      ...builder.beside(awaited, () => onEveryBeat(builder, flags)),
      ends: scan.ends,
      lag: lag.map((behind, axis) => Math.floor(behind / period[axis])),
    });
  }

  private counterName(axis: number): string {
    return `${this.name}_${AXES[axis]}_phase`;
  }

  private counting(axis: number): Counting {
    return { modulus: this.period[axis], enable: this.scan.moves[axis], clear: this.scan.ends[axis] };
  }

  private phases(axes: readonly number[]): Edge {
    const { builder } = this;
    const counts = axes.map((axis) => counter(builder, this.counterName(axis), this.counting(axis))).reverse();
    if (counts.length === 1) return counts[0];
    const bits = sum(counts.map((count) => fullWidth(builder.nodeOf(count))));
    const draft = { ...countBelow(2 ** bits), name: `${this.name}_phase` };
    return builder.once(['join', counts], () =>
      replicated(builder, () => builder.add({ kind: 'join', counts }, draft)),
    );
  }
}
