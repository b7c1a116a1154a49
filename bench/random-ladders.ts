// Ladders of the kind that users bring, each drawn from a seed.
import type { DesignFile } from '../src/index.js';
import { below, mixSeeds, pick, seededRandom } from '../src/math/random.js';

/** Two to four steps of up to eight taps. Odd seeds give streams, and even ones frames. */
export function randomLadder(seed: number): DesignFile {
  const random = seededRandom(mixSeeds(seed));
  const count = 2 + below(random, 3);
  const steps = Array.from({ length: count }, (_, i) => {
    const length = 1 + below(random, count === 2 ? 8 : 4);
    const shift = 3 + below(random, 7);
    const first = -(length >> 1) + below(random, 2);
    const taps = Array.from({ length }, (_, k) => {
      const most = Math.ceil(2 ** shift / (1 + Math.abs(k - length / 2)));
      return pick(random, [-1, 1]) * (1 + below(random, most));
    });
    const offset = pick(random, [0, 2 ** (shift - 1), 2 ** (shift - 1)]);
    return { target: 1 - (i % 2), source: i % 2, sign: pick(random, [-1, 1] as const), first, taps, shift, offset };
  });
  const boundary = seed % 2 === 1 ? 'none' : pick(random, ['mirror', 'clamp', 'zero'] as const);
  return {
    format: 1,
    name: `ladder${seed}`,
    steps,
    hardware: { inputWidth: pick(random, [10, 12, 16, 16]), boundary },
  };
}
