// Input beats that try a core hard.
import type { Dataflow, DataflowNode } from '../dataflow/graph.js';
import type { Lane } from '../interface/core.js';
import { signedInterval } from '../math/interval.js';
import { below, type Random } from '../math/random.js';

/** One value for each lane. */
export type Beat = readonly bigint[];

/** Beats spent on the inner words of one core. Past it, the earlier words of very long ladders share fewer patterns. */
const MAX_PATTERN_BEATS = 30_000;

const rail = ({ width }: Lane, up: boolean): bigint => signedInterval(width)[up ? 'max' : 'min'];

const beatsOf = (count: number, lanes: readonly Lane[], value: (lane: Lane, beat: number) => bigint): Beat[] =>
  Array.from({ length: count }, (_, beat) => lanes.map((lane) => value(lane, beat)));

export function noise(lanes: readonly Lane[], count: number, random: Random): Beat[] {
  return beatsOf(count, lanes, ({ width }) => {
    let bits = 0n;
    for (let filled = 0; filled < width; filled += 24) bits = (bits << 24n) | BigInt(below(random, 2 ** 24));
    return BigInt.asIntN(width, bits);
  });
}

/** Noise, then silence until a loop has died down to its limit cycle. */
export const ringing = (lanes: readonly Lane[], memory: number, random: Random): Beat[] => [
  ...noise(lanes, 50, random),
  ...beatsOf(2 * memory + 50, lanes, () => 0n),
];

/** On each lane in turn: 1, −1 and both rails, each followed by enough silence for the core to forget it. */
export function impulses(lanes: readonly Lane[], memory: number): Beat[] {
  return lanes.flatMap((struck) =>
    [1n, -1n, rail(struck, true), rail(struck, false)].flatMap((height) =>
      beatsOf(memory + 1, lanes, (lane, beat) =>
        beat === 0 && lane === struck ? BigInt.asIntN(lane.width, height) : 0n,
      ),
    ),
  );
}

/** Each rail held, the rails alternating by lane, then rails at random. */
export function rails(lanes: readonly Lane[], memory: number, random: Random, loose = 4 * memory + 100): Beat[] {
  const held = [() => true, () => false, (c: number) => c % 2 === 0, (c: number) => c % 2 === 1];
  return [
    ...held.flatMap((isUp) => beatsOf(memory + 1, lanes, (lane) => rail(lane, isUp(lanes.indexOf(lane))))),
    ...beatsOf(loose, lanes, (lane) => rail(lane, random() < 0.5)),
  ];
}

/** For each beat, oldest first, the sign with which each lane enters the node. */
function signsOf({ form }: DataflowNode, lanes: number): number[][] {
  const entering = [...form.weights].filter(([{ lane }, past]) => lane !== undefined && past.weights.length > 0);
  const newest = Math.min(...entering.map(([, past]) => past.low));
  const oldest = Math.max(...entering.map(([, past]) => past.low + past.weights.length - 1));
  const signs = Array.from({ length: Math.max(0, oldest - newest + 1) }, () => Array<number>(lanes).fill(0));
  for (const [{ lane = 0 }, { low, weights }] of entering) {
    weights.forEach((weight, k) => (signs[oldest - low - k][lane] = Number(weight > 0n) - Number(weight < 0n)));
  }
  return signs;
}

/** For each adder of the core, the inputs that drive it furthest up and furthest down. */
export function extremes({ nodes }: Dataflow, lanes: readonly Lane[]): Beat[] {
  const adders = nodes.filter(({ op }) => op.kind === 'add' || op.kind === 'subtract');
  const patterns = [
    ...new Map(adders.map((node) => signsOf(node, lanes.length)).map((signs) => [signs.join(), signs])).values(),
  ];
  const stride = Math.ceil((2 * patterns.reduce((total, signs) => total + signs.length, 0)) / MAX_PATTERN_BEATS);
  return patterns
    .filter((_, i) => (patterns.length - 1 - i) % stride === 0)
    .flatMap((signs) =>
      [1, -1].flatMap((way) => signs.map((beat) => lanes.map((lane, c) => rail(lane, way * beat[c] > 0)))),
    );
}

/** Beats for which an input sample can still be felt anywhere in the core. */
export function memoryOf({ nodes }: Dataflow): number {
  let memory = 0;
  for (const { form } of nodes) {
    for (const past of form.weights.values()) memory = Math.max(memory, past.low + past.weights.length);
  }
  return memory;
}
