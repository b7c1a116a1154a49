import fc from 'fast-check';
import { expect, test } from 'vitest';
import { choleskyFactorOf } from '../../src/math/gaussian.js';
import { oddPart, span } from '../../src/math/integers.js';
import { enumerate } from '../../src/search/enumerate.js';

const real = (min, max) => fc.noBias(fc.integer({ min: 1000 * min, max: 1000 * max })).map((value) => value / 997);
const three = (arbitrary) => fc.tuple(arbitrary, arbitrary, arbitrary);

test('the enumeration visits every point of an ellipsoid that is cheap enough, and no dearer one', () => {
  const property = fc.property(
    three(real(-9, 9)),
    three(real(1, 3)),
    three(real(-2, 2)),
    fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
    fc.integer({ min: 2, max: 6 }),
    (mean, [a, b, c], [d, e, f], order, maxAdders) => {
      const rows = [Float64Array.of(a, 0, 0), Float64Array.of(d, b, 0), Float64Array.of(e, f, c)];
      const visited = new Set();
      const visit = (taps) => (visited.add(taps.join()), maxAdders);
      const task = {
        choleskyFactor: choleskyFactorOf({ mean, rows }, order),
        maxDistance: 1,
        shift: 0,
        tapPrice: 1,
        maxAdders,
        visit,
      };
      expect(enumerate({ ...task, maxNodes: 1e6 }).complete).toBe(true);
      const range = span(-14, 14);
      for (const taps of range.flatMap((x) => range.flatMap((y) => range.map((z) => [x, y, z])))) {
        const u = (taps[0] - mean[0]) / a;
        const v = (taps[1] - mean[1] - d * u) / b;
        const distance = Math.hypot(u, v, (taps[2] - mean[2] - e * u - f * v) / c);
        if (distance > 1 && !visited.has(taps.join())) continue;
        const cost = taps.filter((tap) => tap !== 0).length + new Set(taps.map(oddPart).filter((odd) => odd > 1)).size;
        expect(distance).toBeLessThan(1.01);
        expect(visited.has(taps.join())).toBe(cost <= maxAdders);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
});
