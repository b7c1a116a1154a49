// What the stimuli need to know of a design's levels: how long they remember, and which inputs push them furthest.
import type { Design } from '../ladder/design.js';
import { inverseSteps, isIdle } from '../ladder/ladder.js';
import { levelsOf } from '../ladder/tree.js';
import { sum } from '../math/integers.js';
import { signedInterval } from '../math/interval.js';
import { edgeBounds } from '../netlist/edge-bounds.js';
import { lowerDesign, type Cores } from '../netlist/lower.js';
import type { Lane } from '../netlist/netlist.js';
import { extremes, memoryOf, type Beat } from './signals.js';

/** Beats that the patterns for a tree's deeper levels may take. */
const MOST_DEEP_BEATS = 8000;

/** Each level on its own and on a stream, where its words' forms are in terms of its inputs. */
export function plainCores(design: Design, cores: Cores): Cores[] {
  if (!design.tree && design.hardware.boundary === 'none') return [cores];
  const hardware = { ...design.hardware, boundary: 'none', interleave: 1, maxAdderDepth: undefined } as const;
  const levels = levelsOf(design);
  const lowered = new Map(
    [...new Set(levels)].map((level) => [level, lowerDesign({ name: design.name, ladder: level.ladder, hardware })]),
  );
  return levels.flatMap((level) => lowered.get(level) ?? []);
}

/** Rounds for which an input sample can still be felt. */
export const memoryIn = (levels: readonly Cores[]): number =>
  sum(
    levels.map(
      ({ analysis, synthesis }, depth) => 2 ** depth * (Math.max(memoryOf(analysis), memoryOf(synthesis)) + 1),
    ),
  );

/** The first level's patterns, and the last few of each deeper one, held so that they pass down the low bands. */
export function sampleExtremes([first, ...deeper]: readonly Cores[], lanes: readonly Lane[]): Beat[] {
  const held = deeper.flatMap(({ analysis }, i) =>
    extremes(analysis, lanes)
      .slice(-Math.ceil(MOST_DEEP_BEATS / deeper.length / 2 ** (i + 1)))
      .flatMap((beat) => beat.flatMap((sample) => Array<Beat>(2 ** i).fill([sample, sample]))),
  );
  return [...extremes(first.analysis, lanes), ...held];
}

/** For each step of the first level, the frames that drive its target furthest up and down, edges included. */
export function worstFrames({ ladder, hardware }: Design, lanes: readonly Lane[], undoes: boolean): bigint[][] {
  const steps = ladder.steps.filter((step) => !isIdle(step));
  const ranges = lanes.map(({ width }) => signedInterval(width));
  return edgeBounds(undoes ? inverseSteps(steps) : steps, hardware.boundary, ranges).flatMap(({ worst }) =>
    [1, -1].map((way) => worst.map((sign, i) => ranges[i % 2][way * sign > 0 ? 'max' : 'min'])),
  );
}
