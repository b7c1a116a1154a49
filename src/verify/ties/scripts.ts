// The ties of the cores for signals, as bursts on their ports.
import type { Manifest } from '../../formats/manifest-file.js';
import type { Design } from '../../ladder/design.js';
import type { Role } from '../../ladder/ladder.js';
import { blockLength } from '../../ladder/tree.js';
import { span } from '../../math/integers.js';
import type { Random } from '../../math/random.js';
import type { Beat } from '../signals.js';
import type { Script } from '../stimulus.js';
import { beatsInFrame, layoutsOf, locator, type Burst, type PortLayout } from '../traffic.js';
import { hasLoop, signalTies } from './signals.js';

/** Ties beyond this many samples make a long stimulus. */
const USUAL_SAMPLES = 2 ** 14;

export interface TieSetting {
  readonly design: Design;
  readonly manifest: Manifest;
  readonly random: Random;
  readonly withLong: boolean;
  /** A stream, or one frame, that holds these beats. */
  readonly whole: (beats: readonly Beat[]) => Burst;
}

/** The bits of the lanes that carry each place of a block. */
function widthsIn({ port, tracks }: PortLayout, block: number): number[] {
  const widths = Array<number>(block).fill(Infinity);
  for (const { grid, first, count } of tracks) {
    const lanes = span(first, first + count - 1).map((slot) => port.lanes[slot % port.lanes.length]);
    for (let place = grid.start; place < block; place += grid.stride)
      widths[place] = Math.min(...lanes.map(({ width }) => width));
  }
  return widths;
}

/** In a stream, the beats go on until the lane with the longest lag has brought its last sample. */
function beatsOf(layout: PortLayout, samples: readonly bigint[]): Beat[] {
  const locate = locator(layout);
  const lateBlocks = Math.max(...layout.tracks.map(({ lag, count }) => Math.ceil(lag / count)));
  return span(0, beatsInFrame(layout, samples.length) + lateBlocks * layout.blockBeats - 1).map((beat) =>
    layout.port.lanes.map((_, lane) => {
      const [track, index] = locate(beat, lane);
      const { start, stride } = layout.tracks[track].grid;
      return samples[start + stride * index] ?? 0n;
    }),
  );
}

export function tieScripts(role: Role, { design, manifest, random, withLong, whole }: TieSetting): Script[] {
  const layout = layoutsOf(manifest, role).input;
  const widths = widthsIn(layout, blockLength(design));
  const usual: bigint[][] = [];
  const long: bigint[][] = [];
  let samples = 0;
  for (const pattern of signalTies(design, role, (place) => widths[place % widths.length], random)) {
    (samples < USUAL_SAMPLES ? usual : long).push(pattern);
    samples += pattern.length;
    if (samples >= USUAL_SAMPLES && !withLong) break;
  }

  const { boundary, interleave = 1 } = design.hardware;
  const scriptsOf = (name: string, patterns: readonly bigint[][]): Script[] => {
    if (patterns.length === 0) return [];
    if (!hasLoop(design)) return [{ route: role, name, bursts: [whole(beatsOf(layout, patterns.flat()))] }];
    // A loop may never fall silent, so each pattern needs a frame of its own, or else a reset.
    if (boundary === 'none')
      return patterns.map((own, i) => ({
        route: role,
        name: `${name}-${i + 1}`,
        bursts: [whole(beatsOf(layout, own))],
      }));
    const frameOf = (own: readonly bigint[]): Burst => ({
      channels: Array<Beat[]>(interleave).fill(beatsOf(layout, own)),
      length: own.length,
    });
    return [{ route: role, name, bursts: patterns.map(frameOf) }];
  };
  return [...scriptsOf('ties', usual), ...scriptsOf('more-ties', long).map((script) => ({ ...script, isLong: true }))];
}
