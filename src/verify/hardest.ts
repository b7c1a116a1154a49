// What the stimuli need to know of a design's levels: how long they remember, and which inputs push them furthest.
import { signalGraphs, type Cores, type Graphs, type SignalCores } from '../compile/compile.js';
import type { Lane } from '../interface/core.js';
import type { SignalDesign } from '../ladder/design.js';
import type { Hardware } from '../ladder/hardware.js';
import { timeForward, type Ladder, type Role, type Step } from '../ladder/ladder.js';
import { levelsOf } from '../ladder/tree.js';
import { modulo, sum } from '../math/integers.js';
import { signedInterval } from '../math/interval.js';
import { worstFrames } from '../dataflow/ranges/edge-bounds.js';
import { memoryOf, type Beat } from './signals.js';

/** No further band of a tree gets its patterns once they take this many beats. */
const MAX_DEEP_BEATS = 8000;

const plainHardware = ({ hardware }: SignalDesign): Hardware => ({
  ...hardware,
  boundary: 'none',
  interleave: 1,
  maxAdderDepth: undefined,
  target: undefined,
  clock: undefined,
});

/** A stream cannot be turned round. The same steps run forwards remember as long, and have the same gains. */
function inOneDirection(ladder: Ladder): Ladder {
  const { composition } = ladder;
  if (!composition) return ladder;
  const forwards = (steps: readonly Step[]): Step[] => steps.map((step) => ({ ...timeForward(step), backward: false }));
  const synthesis = { ...composition.synthesis, steps: forwards(composition.synthesis.steps) };
  return { ...ladder, steps: forwards(ladder.steps), composition: { ...composition, synthesis } };
}

/** Each level on its own and on a stream, where its nodes' forms are in terms of its inputs. */
export function plainGraphs(design: SignalDesign, { analysis, synthesis }: Cores): Graphs[] {
  if (!design.tree && design.hardware.boundary === 'none')
    return [{ analysis: analysis.graph, synthesis: synthesis.graph }];
  const hardware = plainHardware(design);
  const levels = levelsOf(design);
  const lowered = new Map(
    [...new Set(levels)].map((level) => [
      level,
      signalGraphs({ kind: 'signal', name: design.name, ladder: inOneDirection(level.ladder), hardware }),
    ]),
  );
  return levels.flatMap((level) => lowered.get(level) ?? []);
}

/** Rounds for which an input sample can still be felt. */
export const memoryIn = (levels: readonly Graphs[]): number =>
  sum(
    levels.map(
      ({ analysis, synthesis }, depth) => 2 ** depth * (Math.max(memoryOf(analysis), memoryOf(synthesis)) + 1),
    ),
  );

/**
 * For a tree's bands, the deepest first, the inputs that drive each furthest up and down. They start with a block, and
 * fill whole ones. Frames take the patterns of a stream.
 */
export function bandExtremes(design: SignalDesign, cores: SignalCores): Beat[] {
  if (!design.tree) return [];
  const { cascades } =
    design.hardware.boundary === 'none' ? cores : signalGraphs({ ...design, hardware: plainHardware(design) });
  const block = 2 ** levelsOf(design).length;
  const { min, max } = signedInterval(design.hardware.inputWidth);
  const beats: Beat[] = [];
  for (const {
    shares: [{ weights }],
    newest,
  } of cascades.toReversed()) {
    const last = modulo(newest, block) + block * Math.ceil(weights.length / block);
    for (const way of beats.length < MAX_DEEP_BEATS ? [1, -1] : []) {
      const sample = (i: number): bigint => (way * (weights[last - i] ?? 0) > 0 ? max : min);
      for (let i = 0; i <= last || i % block > 0; i += 2) beats.push([sample(i), sample(i + 1)]);
    }
  }
  return beats;
}

/** For each step of the first level, the frames that drive its target furthest up and down, edges included. */
export function edgeExtremes({ ladder, hardware }: SignalDesign, lanes: readonly Lane[], role: Role): bigint[][] {
  const ranges = lanes.map(({ width }) => signedInterval(width));
  return worstFrames(ladder, role, hardware.boundary, ranges).flatMap((worst) =>
    [1, -1].map((way) => worst.map((sign, i) => ranges[i % ranges.length][way * sign > 0 ? 'max' : 'min'])),
  );
}
