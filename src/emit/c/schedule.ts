// A stream's work for one block, as passes over rings: each pass makes the next samples of one track.
import { reach, through, type Ladder, type Program, type Role, type Step } from '../../ladder/ladder.js';
import { branchesOf } from '../../ladder/tree.js';
import { span } from '../../math/integers.js';
import type { BandPlace } from '../../dataflow/signal/block-order.js';

/** A level's steps, each with its row in the C model's table. */
export type NumberedLevel = { readonly ladder: Ladder } & Readonly<
  Record<Role, Omit<Program, 'steps'> & { readonly steps: readonly (Step & { readonly row: number })[] }>
>;

export type Place = BandPlace & { readonly path: string; readonly width: number };

/** In block m a track gains `count` samples, from m * count − lag on, and must then hold its last `depth`. */
interface Track {
  readonly count: number;
  readonly lag: number;
  depth: number;
}

interface Pass {
  readonly kind: 'SPLIT' | 'LIFT' | 'MERGE';
  /** The place within a beat of the samples that are split off. */
  readonly phase: number;
  /** A step's row, or a shift. */
  readonly argument: number;
  /** The track made; then those read. A step reads its target, its own w and its sources. */
  readonly tracks: readonly Track[];
  readonly note: string;
}

/** `count` samples of a track in a block, `stride` places apart. */
interface Tap extends BandPlace {
  readonly track: Track;
  readonly stride: number;
  readonly width: number;
}

export interface CSchedule {
  readonly words: number;
  readonly inlets: readonly object[];
  readonly passes: readonly object[];
  readonly outlets: readonly object[];
}

const trackOf = (count: number, lag: number): Track => ({ count, lag, depth: count });

/** Something reads the track from `lag` samples before a block's first on. */
function keep(track: Track, lag: number): Track {
  track.depth = Math.max(track.depth, track.count + lag - track.lag);
  return track;
}

function outlet(track: Track, { first, count, lag }: BandPlace, stride: number, width: number): Tap {
  if (lag < track.lag) throw new Error('the core gives a sample before the ladder has it');
  return { track: keep(track, lag), first, count, lag, stride, width };
}

function lifted(lanes: readonly Track[], program: NumberedLevel[Role], path: string, passes: Pass[]): Track[] {
  const { count } = lanes[0];
  return through(
    program,
    lanes,
    () => trackOf(count, 0),
    (channels, { target, reads, feedback = [] }, i) => {
      const after = trackOf(
        count,
        Math.max(channels[target].lag, ...reads.map((read) => channels[read.source].lag + reach(read))),
      );
      const sources = reads.map(({ source, first }) => keep(channels[source], after.lag - first));
      const tracks = [after, keep(channels[target], after.lag), { ...after, depth: feedback.length + 1 }, ...sources];
      passes.push({
        kind: 'LIFT',
        phase: 0,
        argument: program.steps[i].row,
        tracks,
        note: `${path || 'input'}, channel ${target}`,
      });
      return after;
    },
  );
}

/** Gives each track a ring whose size is a power of two, so that indices may wrap. */
function laidOut(inlets: readonly Tap[], passes: readonly Pass[], outlets: readonly Tap[]): CSchedule {
  const rings = new Map<Track, { start: number; mask: number }>();
  let words = 0;
  const ringOf = (track: Track): { start: number; mask: number } => {
    const size = 2 ** Math.ceil(Math.log2(track.depth));
    const ring = rings.get(track) ?? { start: (words += size) - size, mask: size - 1 };
    rings.set(track, ring);
    return ring;
  };
  const tapView = ({ track, ...tap }: Tap): object => ({ ...tap, ring: ringOf(track) });
  const passView = ({ tracks, ...pass }: Pass): object => ({ ...pass, ...tracks[0], rings: tracks.map(ringOf) });
  return { inlets: inlets.map(tapView), passes: passes.map(passView), outlets: outlets.map(tapView), words };
}

export function analysisSchedule(levels: readonly NumberedLevel[], places: readonly Place[], width: number): CSchedule {
  const passes = new Array<Pass>();
  const outlets = new Array<Tap>();
  const input = trackOf(levels[0].ladder.channels ** levels.length, 0);
  const split = (path: string, track: Track): void => {
    const place = places.find((band) => band.path === path);
    if (place) return void outlets.push(outlet(track, place, 1, place.width));
    const { ladder, analysis } = levels[path.length];
    const lanes = span(0, ladder.channels - 1).map((phase) => {
      const lane = trackOf(track.count / ladder.channels, Math.floor((track.lag + phase) / ladder.channels));
      const tracks = [lane, keep(track, ladder.channels * lane.lag)];
      passes.push({
        kind: 'SPLIT',
        phase,
        argument: ladder.preShift,
        tracks,
        note: `${path || 'input'}, channel ${phase}`,
      });
      return lane;
    });
    lifted(lanes, analysis, path, passes).forEach((channel, band) => split(path + branchesOf(ladder)[band], channel));
  };
  split('', input);
  return laidOut([{ track: input, first: 0, stride: 1, count: input.count, lag: 0, width }], passes, outlets);
}

/** The outlets are the first level's channels, which have the core's `lags` and still carry their preShift. */
export function synthesisSchedule(
  levels: readonly NumberedLevel[],
  places: readonly Place[],
  lags: readonly number[],
  width: number,
): CSchedule {
  const passes = new Array<Pass>();
  const inlets = new Array<Tap>();
  const undone = (path: string): Track[] => {
    const { ladder, synthesis } = levels[path.length];
    return lifted(
      branchesOf(ladder).map((branch) => signalAt(path + branch)),
      synthesis,
      path,
      passes,
    );
  };
  const signalAt = (path: string): Track => {
    const place = places.find((band) => band.path === path);
    if (place) return inlets[inlets.push({ ...place, stride: 1, track: trackOf(place.count, place.lag) }) - 1].track;
    const [even, odd] = undone(path);
    const track = trackOf(2 * even.count, Math.max(2 * even.lag, 2 * odd.lag - 1));
    const halves = [even, odd].map((channel) => keep(channel, Math.ceil(track.lag / 2)));
    passes.push({
      kind: 'MERGE',
      phase: 0,
      argument: levels[path.length].ladder.preShift,
      tracks: [track, ...halves],
      note: path,
    });
    return track;
  };
  const outlets = undone('').map((track, c) =>
    outlet(track, { first: c, count: track.count, lag: lags[c] }, lags.length, width),
  );
  return laidOut(inlets, passes, outlets);
}
