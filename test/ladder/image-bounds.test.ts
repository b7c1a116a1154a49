import { expect, test } from 'vitest';
import { placedAnalysis, weightsIn } from '../../src/ladder/image/adjoint.js';
import { gainsTo } from '../../src/ladder/image/gains.js';
import { phaseOf, pointsIn } from '../../src/ladder/image/lattices.js';
import { octavesOf } from '../../src/ladder/image/passes.js';
import { parsed, step } from '../fixtures/signals.js';
import { imageFile } from '../fixtures/images.js';

const STEPS = [step(1, -1, 0, [3, -1], 1, 1), step(0, 1, -1, [2, 1], 2)];

test.each(['mirror', 'clamp', 'zero'])(
  'with %s edges, the gains are the greatest in any frame, at any place',
  (boundary) => {
    const passes = placedAnalysis(octavesOf(parsed(imageFile(STEPS, { levels: 2 }, { boundary }, 1))));
    for (const count of [3, 5, 8]) {
      const some = passes.slice(0, count);
      const { stride, period } = passes[count - 1];
      const seen = pointsIn(period).map(() => some.map(() => [0, 0, 0, 0]));
      for (const size of [1, 2, 3, 4, 5, 6, 7, 8, 9, 11].flatMap((width, _, all) =>
        all.map((height) => [width, height]),
      )) {
        pointsIn(size).forEach((point, place) => {
          if (point.some((at) => at % stride[0])) return;
          const sums = some.map(() => [0, 0, 0, 0]);
          const most =
            seen[
              phaseOf(
                point.map((at) => at / stride[0]),
                period,
              )
            ];
          weightsIn(some, boundary, size, place, (p, phase, weight) => {
            most[p][phase] = Math.max(most[p][phase], (sums[p][phase] += Math.abs(weight)));
          });
        });
      }
      pointsIn(period).forEach((phase, i) => {
        const gains = gainsTo(some, phase, boundary);
        expect(gains).toHaveLength(count);
        seen[i].forEach((row, p) =>
          row.forEach((gain, at) => expect(gains[p][at]).toBeGreaterThanOrEqual(gain - 1e-12)),
        );
        // On the pixels themselves they are nearly reached in these few frames.
        expect(seen[i][0].reduce((a, b) => a + b)).toBeGreaterThan(0.8 * gains[0].reduce((a, b) => a + b));
      });
    }
  },
);
