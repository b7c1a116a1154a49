// Choosing among the orthogonal coiflets: by centre (Wei, 1998), maximal (Monzón, Beylkin and Hereman, 1999), with the
// least phase distortion (Wei), and in closed form (Černá, Finěk and Najzar, 2008).
import { filterOf } from '../../ladder/pair.js';
import { sobolevExponent } from '../../ladder/smoothness.js';
import { span } from '../../math/integers.js';
import { precise, series, squareRoot, toNumber, UNIT, type Precise, type Series } from '../../math/precise.js';
import { seededRandom } from '../../math/random.js';
import { CoifletEquations, ROUGHLY, type Coiflet, type Extra } from './coiflet-equations.js';
import { orthogonal, type Wavelet } from './wavelet.js';

const RESTARTS = 40;
const PHASE_GRID = 256;

const leastBy = <T>(items: readonly T[], cost: (item: T) => number): T | undefined =>
  items
    .map((item) => ({ item, cost: cost(item) }))
    .sort((a, b) => a.cost - b.cost)
    .at(0)?.item;

/** The distinct solutions that seeded restarts reach. */
function branches(equations: CoifletEquations, centre: number): Coiflet[] {
  const random = seededRandom(equations.order);
  const starts = [equations.start(centre), ...span(1, RESTARTS).map(() => equations.start(centre, random))];
  const found = starts.flatMap((start) => equations.solve(start, ROUGHLY) ?? []);
  return [...new Map(found.map((one) => [one.weights.map((w) => Math.round(1e5 * toNumber(w))).join(), one])).values()];
}

const finished = (equations: CoifletEquations, coiflet?: Coiflet): Wavelet | undefined => {
  const solved = coiflet && equations.solve(coiflet);
  return solved && orthogonal(equations.lowpass(solved));
};

/** The solution that the interpolators lead to, which at an even order is Daubechies' coiflet. */
export function standardCoiflet(order: number): Wavelet | undefined {
  const equations = new CoifletEquations(order);
  return finished(equations, equations.start(0));
}

/** The smoothest solution found with its moments about `centre`. */
export function centredCoiflet(order: number, centre: number): Wavelet | undefined {
  const equations = new CoifletEquations(order);
  const roughness = (coiflet: Coiflet): number => -(sobolevExponent(equations.lowpass(coiflet)) ?? -Infinity);
  return finished(equations, leastBy(branches(equations, centre), roughness));
}

/** The solution found whose centre is nearest to `near`; without one, the last before the middle of the taps. */
export function maximalCoiflet(extra: Extra, order: number, near?: number): Wavelet | undefined {
  const equations = new CoifletEquations(order);
  const middle = equations.places.length / 2 - order - 0.5;
  const random = seededRandom(order);
  const starts = span(0, RESTARTS).map((k) =>
    equations.start(middle - ((middle + order) * k) / (RESTARTS + 1), random),
  );
  const centreOf = ({ centre }: Coiflet): number => toNumber(centre);
  const fromMiddle = (centre: number): number => Math.abs(centre - middle);
  const found = starts.flatMap((start) => equations.solveWith(extra, start, ROUGHLY) ?? []);
  const nearest = leastBy(found, (one) => Math.abs(fromMiddle(centreOf(one)) - fromMiddle(near ?? middle)));
  const solved = nearest && equations.solveWith(extra, nearest);
  if (!solved) return undefined;
  const isOnWantedSide = centreOf(solved) > middle === (near ?? middle) > middle;
  return orthogonal(isOnWantedSide ? equations.lowpass(solved) : equations.mirrored(solved).lowpass);
}

/** The most that the phase strays from a delay of `delay` samples below half Nyquist, as a fraction of π. */
export function phaseDistortion(lowpass: Series, delay: number): number {
  const { first, taps } = filterOf(lowpass);
  const strays = span(1, PHASE_GRID).map((i) => {
    const part = (wave: (angle: number) => number): number =>
      taps.reduce((sum, tap, k) => sum + tap * wave(((first + k - delay) * Math.PI * i) / (2 * PHASE_GRID)), 0);
    return Math.abs(Math.atan2(part(Math.sin), part(Math.cos)));
  });
  return Math.max(...strays) / Math.PI;
}

/** Moves the centre along one branch, in ever smaller strides, while the phase comes nearer to that of the delay. */
function descend(equations: CoifletEquations, start: Coiflet, delay: number): Coiflet {
  let best = start;
  let least = phaseDistortion(equations.lowpass(start), delay);
  for (let stride = 1 / 16; Math.abs(stride) > 1e-6;) {
    const moved = equations.solve({ ...best, centre: best.centre + precise(stride) }, ROUGHLY);
    const distortion = moved ? phaseDistortion(equations.lowpass(moved), delay) : Infinity;
    if (moved && distortion < least) [best, least] = [moved, distortion];
    else stride *= stride > 0 ? -1 : -0.25;
  }
  return best;
}

/** Nearly symmetric about `delay`, which is 0 or −1/2. */
export function leastPhaseCoiflet(order: number, delay: number): Wavelet | undefined {
  const equations = new CoifletEquations(order);
  const descended = branches(equations, delay).map((branch) => descend(equations, branch, delay));
  return finished(
    equations,
    leastBy(descended, (coiflet) => phaseDistortion(equations.lowpass(coiflet), delay)),
  );
}

/** Each tap is a sum of whole multiples of 1 and the radicals; the rows give those multiples. */
function closedForm(first: number, radicals: readonly Precise[], rows: readonly (readonly number[])[]): Wavelet {
  const tapAt = (k: number): Precise =>
    [UNIT, ...radicals].reduce((tap, part, i) => tap + part * BigInt(rows[i][k]), 0n);
  return orthogonal(series(first, span(0, rows[0].length - 1).map(tapAt)));
}

/** The smoothest coiflets of the orders 2 to 4 that are known in radicals. */
export function exactCoiflet(order: number): Wavelet {
  const root = (whole: bigint): Precise => squareRoot(whole * UNIT);
  // prettier-ignore
  switch (order) {
    case 2: return closedForm(-1, [root(15n)], [
      [9, 13, 6, 6, 1, -3],
      [-1, 1, 2, -2, -1, 1]]);
    case 3: return closedForm(-3, [root(7n)], [
      [-4, -3, 36, 73, 36, -9, -4, 3],
      [-1, 0, 3, 0, -3, 0, 1, 0]]);
    default: return closedForm(-5, [root(31n), squareRoot(336n * UNIT + 82n * root(31n))], [
      [14, 7, -106, -39, 604, 1110, 604, -94, -106, 51, 14, -11],
      [2, -3, -6, 11, 4, -14, 4, 6, -6, 1, 2, -1],
      [1, 0, -5, 0, 10, 0, -10, 0, 5, 0, -1, 0]]);
  }
}
