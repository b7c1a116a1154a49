// The samples under a step's taps, with the boundary's in the place of those outside the frame.
//
// A place is a sample's distance from the even sample of the step's present beat. The window is a shift register. On a
// frame's first beat all of it is loaded from the samples that wait in line, and afterwards only its newest place can lie
// past the end. So no clock is spent between frames, however short they are.
import { fold } from '../../ladder/extension.js';
import type { Boundary } from '../../ladder/hardware.js';
import { span } from '../../math/integers.js';
import type { GraphBuilder } from '../builder.js';
import { logic, select, selection, type Leg } from '../control.js';
import { delayed, delayedFlag, not, type Flag, type Edge } from '../edge.js';

/** The frames of a channel pair. For each channel, `joins` says that its sample exists and is not a frame's first. */
export interface PairFraming {
  readonly boundary: Boundary;
  readonly joins: readonly Flag[];
  readonly lag: number;
  /** The target's sample is the first of its beat wherever the source's exists, and passes may move the taps apart. */
  readonly sharesTaps: boolean;
}

export interface FrameWindowSetting {
  readonly prefix: string;
  readonly framing: PairFraming;
  readonly source: { readonly value: Edge; readonly lag: number };
  readonly target: number;
  /** The places of the oldest and the newest tap. */
  readonly oldest: number;
  readonly newest: number;
}

/** Beats by which a window must wait for its source. A mirrored start reads as far ahead as the taps read back. */
export const beatsAhead = ({ framing, oldest, newest }: FrameWindowSetting): number =>
  Math.max(0, newest, framing.boundary === 'mirror' ? -oldest : 0) >> 1;

const label = (beats: number): string => (beats < 0 ? `back${-beats}` : beats > 0 ? `ahead${beats}` : 'now');

export class FrameWindow {
  /** The place at which samples enter. */
  private readonly entry: number;
  private readonly taps = new Map<number, Edge>();
  private readonly inside: Flag[] = [];

  /** In beat j the window stands at sample j − lag, for a lag of at least the source's and `beatsAhead`. */
  constructor(
    private readonly builder: GraphBuilder,
    private readonly setting: FrameWindowSetting,
    private readonly lag: number,
  ) {
    const { framing, source, target, oldest, newest } = setting;
    this.entry = Math.max(newest, target - 1);
    const last = framing.boundary === 'mirror' ? Math.min(oldest, 2 * target + 2 - this.entry) : oldest;
    const places = span(last, this.entry)
      .filter((place) => (place - oldest) % 2 === 0)
      .reverse();
    // A place from 0 to the target's own is inside whenever the target is.
    const isInside = (place: number): boolean => place >= 0 && place <= target;
    // Where the frame's start makes no difference to the entry, it needs no past.
    const ignoresStart =
      this.entry > 0 &&
      span(target + 1, this.entry).every((left) => this.standIn(left) === fold(framing.boundary, this.entry, left));
    const steered = places.filter((place) => !isInside(place) && !(place === this.entry && ignoresStart));
    const range = builder.rangeOf({ ...source.value, shift: 0 });
    builder.with({ group: builder.group('multiplexers', [source.value, ...framing.joins]) }, () => {
      // The youngest samples are read first, so that each delay goes on from the one before.
      for (const beats of span(0, beatsAhead(setting)).reverse())
        builder.add(
          { kind: 'resize', from: this.arriving(2 * beats) },
          { name: `${setting.prefix}_line${beats}`, range },
        );
      for (const place of places) {
        const name = `${setting.prefix}_${label(place >> 1)}`;
        this.taps.set(place, steered.includes(place) ? builder.declare({ name, range }) : this.unsteered(place, name));
      }
      for (const place of steered) this.steer(place);
      if (framing.sharesTaps && steered.includes(1)) builder.amend(this.tap(1), { sameSampleAs: this.arriving(1) });
    });
  }

  at(place: number): Edge {
    return { ...this.tap(place), shift: this.setting.source.value.shift };
  }

  /** Whether the entry is the odd sample of the target's own beat. */
  private get opensAlone(): boolean {
    return this.setting.target === 0 && this.entry === 1;
  }

  private unsteered(place: number, name: string): Edge {
    if (place <= this.setting.target) return this.arriving(place);
    const { builder } = this;
    const value = this.picked(name, place);
    // Stored designs have the latency of a multiplexer here, even where it has only one leg.
    if (value.node === this.setting.source.value.node)
      builder.add(selection([], value), { name, range: builder.rangeOf(value) });
    return value;
  }

  private tap(place: number): Edge {
    const tap = this.taps.get(place);
    if (!tap) throw new Error(`the window of ${this.setting.prefix} lacks place ${place}`);
    return tap;
  }

  /** The source as it came, which past the frame's end belongs to another frame or to none. */
  private arriving(place: number): Edge {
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
  private byLength(far: number, read: (left: number) => number | undefined, valueAt: (place: number) => Edge): Leg[] {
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
      return { when, from: place === undefined ? undefined : valueAt(place) };
    });
  }

  /** A place from 0 up, as the boundary fills it in a frame that starts with the present beat. */
  private picked(name: string, place: number): Edge {
    const { prefix, framing } = this.setting;
    return this.builder.once([prefix, 'picked', place], () => {
      const cases = this.byLength(
        place,
        (length) => fold(framing.boundary, place, length),
        (at) => this.arriving(at),
      );
      return select(this.builder, name, cases, this.arriving(place));
    });
  }

  /** What a place holds on a frame's first beat. A mirrored one opens as its image does, and a clamped one as its channel's first. */
  private opening(place: number): Edge | undefined {
    const image = fold(this.setting.framing.boundary, place, 2 * Math.abs(place) + 2);
    if (image === undefined) return undefined;
    // That tap opens without a multiplexer of its own, so none need be built for its image.
    if (this.setting.framing.sharesTaps && place < 0 && image === 1 && this.opensAlone) return this.tap(1);
    return this.picked(`${this.setting.prefix}_opening${image >> 1}`, image);
  }

  /** The place that stands for the entry when a frame that began long ago has so many samples left. */
  private standIn(left: number): number | undefined {
    const { boundary } = this.setting.framing;
    return boundary === 'mirror' ? 2 * (left - 1) - this.entry : boundary === 'clamp' ? this.entry - 2 : undefined;
  }

  /** The entry's case for a frame's first beat. If all that it can need is a zero, its register's reset can give that. */
  private entryOpening(): Leg {
    const { prefix } = this.setting;
    const first = not(this.joins(0));
    if (!this.opensAlone) return { when: first, from: this.opening(this.entry) };
    return { when: logic(this.builder, `${prefix}_alone`, [[first, not(this.reaches(1))]]) };
  }

  private steer(place: number): void {
    const before = (at: number): Edge => delayed(this.tap(at + 2), 1);
    const op =
      place === this.entry
        ? selection(
            [this.entryOpening(), ...this.byLength(place, (left) => this.standIn(left), before)],
            this.arriving(place),
          )
        : selection([{ when: not(this.joins(0)), from: this.opening(place) }], before(place));
    this.builder.define(this.tap(place), op);
  }
}
