// The samples under a pass's taps. Multiplexers, one axis after another, put in what the boundary says; away from the
// pass's targets they give zero, and so the pass adds nothing there.
import type { Boundary } from '../../ladder/hardware.js';
import type { PassBounds } from '../../ladder/image/bounds.js';
import { distancesIn, edgeCases, type EdgeCase } from '../../ladder/image/edges.js';
import { activeTaps, isFeedback, type FieldTap, type Pass } from '../../ladder/image/passes.js';
import type { Point } from '../../ladder/ladder.js';
import { intersect, unite } from '../../math/interval.js';
import { logic, replicated, selection, type Leg } from '../control.js';
import { not, type Flag, type Edge } from '../edge.js';
import { AXES } from './grid.js';
import type { LineBuffers, OctaveBuffers, LaggedSample } from './lines.js';

export interface PassSetting {
  readonly buffers: OctaveBuffers;
  readonly fields: readonly LineBuffers[];
  readonly pass: Pass;
  readonly bounds: PassBounds;
  readonly boundary: Boundary;
  readonly lag: Point;
  /** What the pass before gave. */
  readonly entry: LaggedSample;
}

const placeName = (axis: number, distance: number): string =>
  `${AXES[axis]}${distance === 0 ? '' : distance < 0 ? 'm' : 'p'}${Math.abs(distance)}`;

/** For each distance read while the tap's own place is outside the frame: when, given what `has` says is inside. */
function foldings(
  cases: readonly EdgeCase[],
  nominal: number,
  has: (distance: number) => Flag,
): Map<number | undefined, Flag[][]> {
  const [near, far, way] = nominal > 0 ? (['after', 'before', 1] as const) : (['before', 'after', -1] as const);
  const cut = cases.filter((one) => one[near] < Math.abs(nominal));
  const rooms = [...new Set(cut.map((one) => one[near]))];
  const products = new Map<number | undefined, Flag[][]>();
  // Of the counts that can occur, those from the ith up to the next.
  const between = (counts: readonly number[], i: number, side: number): Flag[] => [
    i === 0 || has(side * counts[i]),
    i === counts.length - 1 || not(has(side * counts[i + 1])),
  ];
  rooms.forEach((room, i) => {
    const row = cut.filter((one) => one[near] === room);
    const runs = row.filter((one, k) => k === 0 || one.distance !== row[k - 1].distance);
    const starts = runs.map((one) => one[far]);
    runs.forEach(({ distance }, k) => {
      const product = [...between(rooms, i, way), ...between(starts, k, -way)];
      products.set(distance, [...(products.get(distance) ?? []), product]);
    });
  });
  return products;
}

export class PassWindow {
  private readonly picks = new Map<string, LaggedSample>();
  /** The last axis with a multiplexer, which is the one to give zero between targets. */
  private readonly innermost: number;

  constructor(private readonly setting: PassSetting) {
    const taps = activeTaps(setting.pass);
    this.innermost = Math.max(
      0,
      setting.lag.findIndex((_, axis) => taps.some(({ at }) => at[axis] !== 0)),
    );
  }

  sample(tap: FieldTap): Edge {
    return this.picked(tap, this.innermost).value;
  }

  /** With the tap's offset applied along this axis and those outside it. */
  private picked(tap: FieldTap, axis: number): LaggedSample {
    const key = JSON.stringify([tap.field, tap.at.slice(axis)]);
    const stream = this.picks.get(key) ?? this.multiplexed(tap, axis);
    this.picks.set(key, stream);
    return stream;
  }

  private raw(tap: FieldTap, axis: number, distance: number): LaggedSample {
    const { buffers, fields, lag, entry } = this.setting;
    if (axis === lag.length - 1) return fields[tap.field].at(lag[axis] - distance, entry);
    return buffers.along(this.picked(tap, axis + 1), axis, lag[axis] - distance);
  }

  private multiplexed(tap: FieldTap, axis: number): LaggedSample {
    const { buffers, pass, bounds, boundary, lag } = this.setting;
    const { grid } = buffers;
    const { builder } = grid;
    const nominal = tap.at[axis];
    const cases = edgeCases(pass, tap, axis, grid.period, boundary);
    const distances = [...new Set([nominal, ...distancesIn(cases)])];
    const raws = distances.map((distance) => this.raw(tap, axis, distance));
    const isGate = axis === this.innermost;
    const common = lag.map((own, inner) =>
      isGate || inner >= axis ? own : Math.max(...raws.map((raw) => raw.lag[inner])),
    );
    const values = raws.map((raw) => buffers.aligned(raw, common, axis).value);
    if (!isGate && cases.every(({ distance }) => distance === nominal)) return { value: values[0], lag: common };

    const place = tap.at.flatMap((distance, a) =>
      a >= axis && (pass.axis ?? a) === a ? [placeName(a, distance)] : [],
    );
    const name = `${pass.name}${isFeedback(pass, tap) ? '_past' : ''}_${place.join('_')}`;
    const has = (distance: number): Flag => grid.inside(axis, lag[axis] - distance);
    const folds = [...foldings(cases, nominal, has)];
    const legs: Leg[] = [
      { when: isGate && not(grid.isPhase(`${pass.name}_is_target`, pass.targets, lag)) },
      { when: folds.length === 0 || has(nominal), from: values[0] },
      ...folds.map(([distance, products], i): Leg => {
        const flag = `${name}_${distance === undefined ? 'is_zero' : `from_${placeName(axis, distance)}`}`;
        return {
          when: i === folds.length - 1 || replicated(builder, () => logic(builder, flag, products)),
          from: distance === undefined ? undefined : values[distances.indexOf(distance)],
        };
      }),
    ];
    const range = intersect(
      values.map((value) => builder.rangeOf(value)).reduce(unite, { min: 0n, max: 0n }),
      isFeedback(pass, tap) ? bounds.held : bounds.reads[tap.field],
    );
    const value = builder.add(selection(legs, undefined), { name, range, basis: 'edges', hasRegisteredFlags: true });
    return { value, lag: common };
  }
}
