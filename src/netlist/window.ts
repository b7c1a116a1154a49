// The samples under a step's taps, with the boundary's in the place of those outside the frame.
//
// A place is a sample's distance from the even sample of the step's present beat. The window is a shift register. On a
// frame's first beat all of it is loaded from the samples that wait in line, and afterwards only its newest place can lie
// past the end. So no clock is spent between frames, however short they are.
import type { Boundary } from '../ladder/design.js';
import { fold } from '../ladder/fold.js';
import { span } from '../math/integers.js';
import type { NetlistBuilder } from './builder.js';
import { logic, select, selection, type Cases, type Choice } from './control.js';
import { delayed, delayedFlag, not, type Flag, type Value } from './value.js';

/** The frames of a channel pair. For each channel, `joins` says that its sample exists and is not a frame's first. */
export interface PairFraming {
  readonly boundary: Boundary;
  readonly joins: readonly Flag[];
  readonly lag: number;
}

export interface WindowSetting {
  readonly prefix: string;
  readonly framing: PairFraming;
  readonly source: { readonly value: Value; readonly lag: number };
  readonly target: number;
  /** The places of the oldest and the newest tap. */
  readonly oldest: number;
  readonly newest: number;
}

/** Beats by which a window must wait for its source. A mirrored start reads as far ahead as the taps read back. */
export const beatsAhead = ({ framing, oldest, newest }: WindowSetting): number =>
  Math.max(0, newest, framing.boundary === 'mirror' ? -oldest : 0) >> 1;

const label = (beats: number): string => (beats < 0 ? `back${-beats}` : beats > 0 ? `ahead${beats}` : 'now');

export class Window {
  private readonly stage: number;
  /** That of the taps, whose multiplexers count as one adder. */
  private readonly depth: number;
  /** The place at which samples enter. */
  private readonly entry: number;
  private readonly taps = new Map<number, Value>();
  private readonly inside: Flag[] = [];

  /** In beat j the window stands at sample j − lag, for a lag of at least the source's and `beatsAhead`. */
  constructor(
    private readonly builder: NetlistBuilder,
    private readonly setting: WindowSetting,
    private readonly lag: number,
  ) {
    const { framing, source, target, oldest, newest } = setting;
    this.stage = Math.max(builder.stageFor([source.value], 1), builder.stageFor(framing.joins, 0));
    this.depth = 1 + builder.depthAt(source.value, this.stage);
    this.entry = Math.max(newest, target - 1);
    const last = framing.boundary === 'mirror' ? Math.min(oldest, 2 * target + 2 - this.entry) : oldest;
    const places = span(last, this.entry)
      .filter((place) => (place - oldest) % 2 === 0)
      .reverse();
    // Youngest first, so that each delay goes on from the one before.
    for (let beats = beatsAhead(setting); beats >= 0; beats--) builder.gather([this.waiting(2 * beats)], 0, this.stage);
    // A place from 0 to the target's own is inside whenever the target is.
    const isInside = (place: number): boolean => place >= 0 && place <= target;
    // Where the frame's start makes no difference to the entry, it needs no past.
    const isTimeless =
      this.entry > 0 &&
      span(target + 1, this.entry).every((left) => this.image(left) === fold(framing.boundary, this.entry, left));
    const steered = places.filter((place) => !isInside(place) && !(place === this.entry && isTimeless));
    const range = builder.rangeOf({ ...source.value, shift: 0 });
    for (const place of places) {
      const name = `${setting.prefix}_${label(place >> 1)}`;
      this.taps.set(
        place,
        steered.includes(place)
          ? builder.declare({ name, range, stage: this.stage, depth: this.depth })
          : this.timeless(place, name),
      );
    }
    builder.with({ pinned: this.stage }, () => steered.forEach((place) => this.steer(place)));
  }

  at(place: number): Value {
    return { ...this.tap(place), shift: this.setting.source.value.shift };
  }

  private timeless(place: number, name: string): Value {
    if (place <= this.setting.target) return this.waiting(place);
    const value = this.builder.with({ pinned: this.stage }, () => this.picked(name, place));
    this.builder.depths[value.word] = this.depth;
    return value;
  }

  private tap(place: number): Value {
    const tap = this.taps.get(place);
    if (!tap) throw new Error(`the window of ${this.setting.prefix} lacks place ${place}`);
    return tap;
  }

  /** The source as it came, which past the frame's end belongs to another frame or to none. */
  private waiting(place: number): Value {
    const { value, lag } = this.setting.source;
    return { ...delayed(value, this.lag - lag - (place >> 1)), shift: 0 };
  }

  private joins(place: number): Flag {
    const { joins, lag } = this.setting.framing;
    return delayedFlag(joins[place & 1], this.lag - lag - (place >> 1));
  }

  /** Whether the frame reaches as far as a place. */
  private reaches(place: number): Flag {
    if (place <= this.setting.target) return true;
    this.inside[place] ??= logic(this.builder, `${this.setting.prefix}_has${place}`, [
      [this.reaches(place - 1), this.joins(place)],
    ]);
    return this.inside[place];
  }

  /** Cases for the frames that end before `far`, by the place that `read` gives for the samples left in them. */
  private byLength(far: number, read: (left: number) => number | undefined, valueAt: (place: number) => Value): Cases {
    const runs = new Map<number | undefined, [number, number][]>();
    for (const left of span(this.setting.target + 1, far)) {
      const own = runs.get(read(left)) ?? [];
      const open = own.find(([, to]) => to === left - 1);
      if (open) open[1] = left;
      else runs.set(read(left), [...own, [left, left]]);
    }
    return [...runs].map(([place, own]) => {
      const products = own.map(([from, to]) => [this.reaches(from - 1), not(this.reaches(to))]);
      const when = this.builder.once([this.setting.prefix, own], () =>
        logic(this.builder, `${this.setting.prefix}_ends${own[0][0]}`, products),
      );
      return [when, place === undefined ? undefined : valueAt(place)];
    });
  }

  /** A place from 0 up, as the boundary fills it in a frame that starts with the present beat. */
  private picked(name: string, place: number): Value {
    const { prefix, framing } = this.setting;
    return this.builder.once([prefix, 'picked', place], () => {
      const cases = this.byLength(
        place,
        (length) => fold(framing.boundary, place, length),
        (at) => this.waiting(at),
      );
      return select(this.builder, name, cases, this.waiting(place));
    });
  }

  /** What a place holds on a frame's first beat. A mirrored one opens as its image does, and a clamped one as its channel's first. */
  private opening(place: number): Choice {
    const image = fold(this.setting.framing.boundary, place, 2 * Math.abs(place) + 2);
    return image === undefined ? undefined : this.picked(`${this.setting.prefix}_opening${image >> 1}`, image);
  }

  /** The place that stands for the entry when a frame that began long ago has so many samples left. */
  private image(left: number): number | undefined {
    const { boundary } = this.setting.framing;
    return boundary === 'mirror' ? 2 * (left - 1) - this.entry : boundary === 'clamp' ? this.entry - 2 : undefined;
  }

  /** The entry's case for a frame's first beat. If all that it can need is a zero, its register's reset can give that. */
  private entryOpening(): Cases[number] {
    const { prefix, target } = this.setting;
    const first = not(this.joins(0));
    if (target !== 0 || this.entry !== 1) return [first, this.opening(this.entry)];
    return [logic(this.builder, `${prefix}_alone`, [[first, not(this.reaches(1))]]), undefined];
  }

  private steer(place: number): void {
    const { builder, stage, entry } = this;
    const before = (at: number): Value => delayed(this.tap(at + 2), 1);
    const operation =
      place === entry
        ? selection(
            builder,
            stage,
            [this.entryOpening(), ...this.byLength(place, (left) => this.image(left), before)],
            this.waiting(place),
          )
        : selection(builder, stage, [[not(this.joins(0)), this.opening(place)]], before(place));
    builder.amend(this.tap(place), { operation });
  }
}
