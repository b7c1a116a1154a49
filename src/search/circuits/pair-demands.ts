// A response of two channels as residuals.
import type { Sides } from '../../families/circuits/circuit.js';
import type { Demands } from '../../ladder/demands.js';
import { passbandGrid } from '../../ladder/image/response.js';
import type { Point } from '../../ladder/ladder.js';
import { fromDb, toDb } from '../../ladder/response.js';
import { DENSITY, moments, orthogonality, violation } from './demands.js';
import { gridOn, lengthOf, probeOf, single, type Demand } from './residuals.js';

/** Along an axis of a diamond, and of its like in three dimensions. */
const DIAMOND_INTERVALS = [8, 4];

function regionsOf(support: readonly Point[], band: number, { passbandEdge, passbandRippleDb }: Demands): Point[][] {
  const edge = passbandEdge[band];
  const dimensions = support[0].length;
  if (dimensions > 1) {
    const around = (centre: number): Point[] =>
      passbandGrid(edge, dimensions, DIAMOND_INTERVALS[dimensions - 2]).map((point) =>
        point.map((radians) => centre + radians),
      );
    return [around(band * Math.PI), around((1 - band) * Math.PI), []];
  }
  const sides = [
    [0, edge],
    [1 - edge, 1],
  ];
  return [
    gridOn(sides[band], support, passbandRippleDb ? DENSITY.stopband : DENSITY.passband),
    gridOn(sides[1 - band], support, DENSITY.stopband),
    gridOn([edge, 1 - edge], support, DENSITY.passband),
  ];
}

/** A band's demands, and its level at half Nyquist. The first of them finds the gain that the others go by. */
function bandDemands(
  support: readonly Point[],
  band: number,
  demands: Demands,
): { all: Demand[]; half: (taps: Float64Array) => number } {
  const [pass, stop, between] = regionsOf(support, band, demands).map((region) => probeOf(support, region));
  const ripple = demands.passbandRippleDb?.[band];
  const overshoot = demands.overshootDb?.[band];
  const depth = fromDb(demands.stopbandDb[band]);
  const middle = probeOf(support, [support[0].map(() => Math.PI / 2)]);
  let gain: number = 1;
  let levels: Float64Array = new Float64Array();
  const stopband: Demand['write'] = ({ analysis }, out) => {
    levels = pass.magnitudes(analysis[band]);
    let least = Infinity;
    let most = 0;
    for (const level of levels) [least, most] = [Math.min(least, level), Math.max(most, level)];
    gain = Math.sqrt(least * most);
    stop.write(analysis[band], out, depth / gain);
  };
  const flatness = Math.log(fromDb(Math.min(ripple ?? Infinity, overshoot ?? Infinity, 20))) + 1e-9;
  const passband: Demand['write'] = (_, out) =>
    levels.forEach((level, i) => (out[i] = Math.log(level / gain) / flatness));
  const transition: Demand['write'] = ({ analysis }, out) =>
    between
      .magnitudes(analysis[band])
      .forEach((level, i) => (out[i] = violation(toDb(level / gain) - (overshoot ?? 0))));
  const { zeros, zerosToleranceDb } = demands;
  const all = [
    { groups: stop.points, size: 2, work: pass.work + stop.work, write: stopband },
    { groups: pass.points, size: 1, work: 0, write: passband },
    { groups: overshoot === undefined ? 0 : between.points, size: 1, work: between.work, write: transition },
    ...(zeros && zerosToleranceDb ? [moments(support, band, zeros[band], zerosToleranceDb, () => gain)] : []),
  ];
  return { all, half: (taps) => toDb(middle.magnitudes(taps)[0] / gain) };
}

/** Two channels, on a line or on a lattice. */
export function pairDemands({ analysis }: Sides, demands: Demands): Demand[] {
  const [low, high] = analysis.supports.map((support, band) => bandDemands(support, band, demands));
  const { balanceDb } = demands;
  const balance = (limit: number): Demand =>
    single(lengthOf(analysis), ({ analysis: taps }) => (low.half(taps[0]) - high.half(taps[1])) / (limit + 1e-9));
  return [
    ...low.all,
    ...high.all,
    ...(balanceDb === undefined ? [] : [balance(balanceDb)]),
    ...orthogonality(analysis, demands.orthogonalityDb),
  ];
}
