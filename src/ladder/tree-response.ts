// The response of a whole tree, band by band. Frequencies are fractions of the input's Nyquist.
import { sum } from '../math/integers.js';
import type { Design } from './design.js';
import { systemDelay } from './ladder.js';
import type { Level } from './level.js';
import { bandCurve } from './magnitude.js';
import { toDb } from './response.js';
import { bandPaths, levelsOf } from './tree.js';

export interface TreeBand {
  readonly path: string;
  readonly from: number;
  readonly to: number;
  /** Over the passband as for one level; in the band's middle if the levels state no edges. */
  readonly gain: number;
  readonly overshootDb: number;
  /** Beyond the transitions at the band's two ends. Each is as wide as the level that made it states. */
  readonly stopbandDb?: number;
  /** Absent where the two transitions meet, and leave no passband. */
  readonly passbandRippleDb?: number;
}

/** Grid intervals for the deepest level; each level above has twice as many. */
const DEEPEST_GRID = 2048;

/** Input samples from analysis to reconstruction, apart from any pipeline or buffer. */
export const treeDelay = (levels: readonly Level[]): number =>
  sum(levels.map(({ ladder }, depth) => 2 ** depth * systemDelay(ladder)));

/** Where a frequency lands after decimation, on a scale whose Nyquist is `nyquist`. */
function aliased(frequency: number, depth: number, nyquist: number): number {
  const turned = (frequency * 2 ** depth) % (2 * nyquist);
  return Math.min(turned, 2 * nyquist - turned);
}

/** Half the width of the transition at a band's end; 0 at DC and at Nyquist. */
function halfTransition(levels: readonly Level[], end: number): number | undefined {
  if (end === 0 || end === 1) return 0;
  const depth = levels.findIndex((_, depth) => Number.isInteger(end * 2 ** (depth + 1)));
  const edges = levels[depth].response?.passbandEdge;
  return edges && (0.5 - Math.min(...edges)) / 2 ** depth;
}

/** Gives a band's magnitude at each point of the grid. Bands come in order, so each reuses the levels it shares with the last. */
function gridMagnitudes(tables: readonly Float64Array[][], grid: number): (halves: readonly number[]) => Float64Array {
  const products = Array.from({ length: tables.length + 1 }, () => new Float64Array(grid + 1).fill(1));
  let last: readonly number[] = [];
  return (halves) => {
    for (let depth = halves.findIndex((half, i) => half !== last[i]); depth < halves.length; depth++) {
      const table = tables[depth][halves[depth]];
      const above = products[depth];
      const own = products[depth + 1];
      const nyquist = grid >> depth;
      for (let i = 0; i <= grid; i++) own[i] = above[i] * table[nyquist - Math.abs((i & (2 * nyquist - 1)) - nyquist)];
    }
    last = halves;
    return products[halves.length];
  };
}

export function treeResponse(design: Design): TreeBand[] {
  const levels = levelsOf(design);
  const grid = DEEPEST_GRID * 2 ** (levels.length - 1);
  const curves = levels.map(({ ladder }) => [0, 1].map((band) => bandCurve(ladder, band).at));
  const tables = curves.map((pair, depth) => {
    const intervals = grid / 2 ** depth;
    return pair.map((at) => Float64Array.from({ length: intervals + 1 }, (_, i) => at(i / intervals)));
  });
  const magnitudesOf = gridMagnitudes(tables, grid);
  let next = 0;
  return bandPaths(design).map((path) => {
    const from = next;
    const to = (next += 2 ** -path.length);
    const halves = [...path].map((half) => 'LH'.indexOf(half));
    const magnitudes = magnitudesOf(halves);
    const at = (frequency: number): number =>
      halves.reduce((product, half, depth) => product * curves[depth][half](aliased(frequency, depth, 1)), 1);
    /** The least and the greatest magnitude. The ends are steep, so they are not left to the grid. */
    const extremes = (low: number, high: number): [number, number] => {
      let least = Math.min(at(low), at(high));
      let most = Math.max(at(low), at(high));
      for (let i = Math.ceil(low * grid); i <= high * grid; i++) {
        if (magnitudes[i] < least) least = magnitudes[i];
        if (magnitudes[i] > most) most = magnitudes[i];
      }
      return [least, most];
    };
    const [, peak] = extremes(0, 1);
    const below = halfTransition(levels, from);
    const above = halfTransition(levels, to);
    const middle = from === 0 ? 0 : to === 1 ? 1 : (from + to) / 2;
    if (below === undefined || above === undefined)
      return { path, from, to, gain: at(middle), overshootDb: toDb(peak / at(middle)) };
    const hasPassband = to - above - (from + below) > 1e-12;
    const [least, most] = hasPassband ? extremes(from + below, to - above) : [at(middle), at(middle)];
    const gain = Math.sqrt(least * most);
    const stop = Math.max(
      from - below > 0 ? extremes(0, from - below)[1] : 0,
      to + above < 1 ? extremes(to + above, 1)[1] : 0,
    );
    return {
      path,
      from,
      to,
      gain,
      overshootDb: toDb(peak / gain),
      stopbandDb: -toDb(stop / gain),
      passbandRippleDb: hasPassband ? toDb(most / gain) : undefined,
    };
  });
}
