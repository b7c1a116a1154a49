// McClellan's transform of a symmetric step: cos ω becomes the mean of cos ω1 and cos ω2.
import { plus } from '../../ladder/image/lattices.js';
import type { Point, Step } from '../../ladder/ladder.js';
import { maskStep } from './masks.js';

/** Weights by offset, which are exact in BigInt. */
type Plane = Map<string, { readonly at: Point; readonly weight: bigint }>;

const NEIGHBOURS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

function combined(...terms: readonly (readonly [factor: bigint, plane: Plane, by?: Point])[]): Plane {
  const total: Plane = new Map();
  for (const [factor, plane, by = [0, 0]] of terms) {
    for (const tap of plane.values()) {
      const at = plus(tap.at, by);
      total.set(at.join(), { at, weight: (total.get(at.join())?.weight ?? 0n) + factor * tap.weight });
    }
  }
  return total;
}

/** The pairs of taps at distance 0, 1, 2 and so on, after the transform, the nth of them times 2^n. */
function chebyshev(most: number): Plane[] {
  const origin: Plane = new Map([['0,0', { at: [0, 0], weight: 1n }]]);
  const around = (plane: Plane): [bigint, Plane, Point][] => NEIGHBOURS.map((by) => [1n, plane, by]);
  const pairs = [combined([2n, origin]), combined(...around(origin))];
  for (let n = 2; n <= most; n++) pairs.push(combined(...around(pairs[n - 1]), [-4n, pairs[n - 2]]));
  return pairs;
}

/** Undefined if the step's taps are not symmetric about its target. */
export function mcclellanStep({
  target,
  sign,
  shift,
  offset,
  reads: [{ source, first, taps }],
}: Step): Step | undefined {
  const weights = new Map(
    taps.flatMap((tap, k) => (tap === 0 ? [] : [[2 * (first + k) + source - target, tap] as const])),
  );
  if ([...weights].some(([distance, tap]) => weights.get(-distance) !== tap)) return undefined;
  const most = Math.max(0, ...weights.keys());
  const pairs = chebyshev(most);
  const outward = [...weights].filter(([distance]) => distance > 0);
  const mask = combined(
    ...outward.map(([distance, tap]) => [BigInt(tap) << BigInt(most - distance), pairs[distance]] as const),
  );
  const ordered = [...mask.values()].sort((a, b) => Math.hypot(...a.at) - Math.hypot(...b.at));
  const step = maskStep(target, sign, {
    taps: ordered.map(({ at, weight }) => ({ at, weight: Number(weight) })),
    shift: shift + most,
  });
  return { ...step, offset: Math.floor(offset * 2 ** (step.shift - shift)) };
}
