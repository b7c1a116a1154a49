// Each kind of spec as residuals. These grids are coarse; a design is measured again before it counts.
import { filtersAt, type Responder, type Sides } from '../../families/circuits/circuit.js';
import { stopbandsOf, type ChannelDemands } from '../../ladder/channels.js';
import { codingGainDb, CORRELATION } from '../../ladder/coding-gain.js';
import type { Demands } from '../../ladder/demands.js';
import { plus } from '../../ladder/image/lattices.js';
import { monomialAt, monomialsOf } from '../../ladder/image/moments.js';
import { passbandGrid } from '../../ladder/image/response.js';
import { scaled } from '../../ladder/impulses.js';
import type { Point } from '../../ladder/ladder.js';
import { crosstalkOf } from '../../ladder/orthogonality.js';
import { bothBands, gainOf, type Filter, type Filters } from '../../ladder/pair.js';
import { fromDb, toDb } from '../../ladder/response.js';
import type { Tolerance } from '../../ladder/wavelet-spec.js';
import { dot } from '../../math/dense.js';
import { modulo, span, sum } from '../../math/integers.js';
import { gridOn, lengthOf, probeOf, single, type Demand } from './judge.js';

const DENSITY = { stopband: 8, passband: 3 };
/** Along an axis of a diamond, and of its like in three dimensions. */
const DIAMOND_INTERVALS = [8, 4];
/** A figure in dB that is this far short of its demand has a residual of 2. */
const STEEPNESS_DB = 0.5;

const product = (a: Float64Array, b: Float64Array): number => dot(a, 0, b, 0, a.length);
const shortfall = (decibels: number): number => Math.max(0, 1 + decibels / STEEPNESS_DB);

/** +1 for every tap at DC; at Nyquist, or (π, π), they alternate. */
const signsAt = (support: readonly Point[], isNyquist: boolean): Float64Array =>
  Float64Array.from(support, (at) => (isNyquist && sum(at) % 2 !== 0 ? -1 : 1));

function orthogonality({ origins, supports }: Responder, depthDb?: number): Demand[] {
  if (depthDb === undefined) return [];
  const placed = supports.map((support, band) => support.map((at) => plus(at, origins[band])));
  const { size, write } = crosstalkOf(placed, (point) => modulo(sum(point), origins.length));
  const scale = fromDb(depthDb);
  const work = (3 * placed.flat().length ** 2) / origins.length;
  const scaledWrite: Demand['write'] = ({ analysis }, out) => {
    write(analysis, out);
    for (let k = 0; k < out.length; k++) out[k] *= scale;
  };
  return [{ groups: origins.length, size, work, write: scaledWrite }];
}

/** The first `count` moments of a band, at DC or at Nyquist, are `depthDb` below what `gainIn` gives. */
export function moments(
  support: readonly Point[],
  band: number,
  count: number,
  depthDb: number,
  gainIn: (taps: Float64Array) => number,
): Demand {
  const signs = signsAt(support, band === 0);
  const rows = span(0, count - 1)
    .flatMap((degree) => monomialsOf(degree, support[0].length))
    .map((powers) => signs.map((sign, k) => sign * monomialAt(powers, support[k]) * fromDb(depthDb)));
  const write: Demand['write'] = ({ analysis }, out) => {
    const gain = gainIn(analysis[band]);
    rows.forEach((row, i) => (out[i] = product(row, analysis[band]) / gain));
  };
  return { groups: rows.length, size: 1, work: rows.length * support.length, write };
}

function regionsOf(support: readonly Point[], band: number, { passbandEdge, passbandRippleDb }: Demands): Point[][] {
  const [edge, dimensions] = [passbandEdge[band], support[0].length];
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
  const [ripple, overshoot] = [demands.passbandRippleDb?.[band], demands.overshootDb?.[band]];
  const [depth, middle] = [fromDb(demands.stopbandDb[band]), probeOf(support, [support[0].map(() => Math.PI / 2)])];
  let [gain, levels]: [number, Float64Array] = [1, new Float64Array()];
  const stopband: Demand['write'] = ({ analysis }, out) => {
    levels = pass.magnitudes(analysis[band]);
    let [least, most] = [Infinity, 0];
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
      .forEach((level, i) => (out[i] = shortfall(toDb(level / gain) - (overshoot ?? 0))));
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

/** Of a filter's output, for a first-order autoregressive source. The places must be in rising order. */
function varianceOver(support: readonly Point[]): (taps: Float64Array) => number {
  const decays = support.map(([place], k) => (k === 0 ? 0 : CORRELATION ** (place - support[k - 1][0])));
  return (taps) => {
    let [past, total] = [0, 0];
    for (let k = 0; k < taps.length; k++) {
      past *= decays[k];
      total += taps[k] * (taps[k] + 2 * past);
      past += taps[k];
    }
    return total;
  };
}

export function channelDemands(sides: Sides, demands: ChannelDemands): Demand[] {
  const { transition, stopbandDb, codingGainDb: wantedGain, dcLeakDb } = demands;
  const [{ supports }, channels] = [sides.analysis, sides.analysis.supports.length];
  const stopbands = (side: keyof Sides, depth: number): Demand[] =>
    (sides[side]?.supports ?? []).map((support, band) => {
      const grid = stopbandsOf(band, channels, transition).flatMap((range) =>
        gridOn(range, support, DENSITY.stopband / 2),
      );
      const [stop, centre] = [probeOf(support, grid), probeOf(support, [[(Math.PI * (band + 0.5)) / channels]])];
      const write: Demand['write'] = ({ [side]: taps }, out) =>
        stop.write(taps[band], out, depth / centre.magnitudes(taps[band])[0]);
      return { groups: stop.points, size: 2, work: stop.work, write };
    });
  const variances = supports.map(varianceOver);
  const codingGain = (wanted: number): Demand =>
    single(4 * lengthOf(sides.analysis), ({ analysis, synthesis }) => {
      const logs = analysis.map((taps, band) =>
        Math.log10(variances[band](taps) * product(synthesis[band], synthesis[band])),
      );
      return shortfall(wanted + (10 * sum(logs)) / channels);
    });
  const dcLeak = (depth: number): Demand => ({
    ...{ groups: channels - 1, size: 1, work: lengthOf(sides.analysis) },
    write: ({ analysis }, out) => {
      const [low, ...others] = analysis.map((taps) => taps.reduce((total, tap) => total + tap, 0));
      others.forEach((level, i) => (out[i] = (depth * level) / low));
    },
  });
  return [
    ...(stopbandDb === undefined
      ? []
      : (['analysis', 'synthesis'] as const).flatMap((side) => stopbands(side, fromDb(stopbandDb)))),
    ...(wantedGain === undefined ? [] : [codingGain(wantedGain)]),
    ...(dcLeakDb === undefined ? [] : [dcLeak(fromDb(dcLeakDb))]),
    ...orthogonality(sides.analysis, demands.orthogonalityDb),
  ];
}

/** A band's response, over what `gainIn` gives, is within `depthDb` of the ideal filter's. */
export function nearness(
  support: readonly Point[],
  band: number,
  ideal: Filter,
  depthDb: number,
  gainIn: (taps: Float64Array) => number,
  density = 4,
): Demand {
  const own = ideal.taps.map((_, k) => [ideal.first + k]);
  const grid = gridOn([0, 1], [...support, ...own], density);
  const [probe, wanted, depth] = [probeOf(support, grid), new Float64Array(2 * grid.length), fromDb(depthDb)];
  probeOf(own, grid).write(Float64Array.from(ideal.taps), wanted, depth);
  const write: Demand['write'] = ({ analysis }, out) => {
    probe.write(analysis[band], out, depth / gainIn(analysis[band]));
    for (let k = 0; k < out.length; k++) out[k] -= wanted[k];
  };
  return { groups: probe.points, size: 2, work: probe.work, write };
}

/** `ideal` must lie where the responder's filters do. */
export function waveletDemands({ analysis }: Sides, ideal: Filters, tolerance: Tolerance): Demand[] {
  const bands = analysis.supports.flatMap((support, band) => {
    const signs = signsAt(support, band === 1);
    const gainIn = (taps: Float64Array): number => product(signs, taps);
    const shape = scaled(ideal[band], 1 / gainOf(ideal[band], band));
    return [
      nearness(support, band, shape, tolerance.responseErrorDb[band], gainIn),
      moments(support, band, tolerance.zeros[band], tolerance.zerosToleranceDb, gainIn),
    ];
  });
  const wanted = codingGainDb(ideal);
  const loss = single(2 * lengthOf(analysis) ** 2, ({ analysis: taps }) => {
    const filters = filtersAt({ ...analysis, taps: () => [...taps] }, taps[0]);
    const reached = codingGainDb(bothBands((band) => filters[band]));
    return Math.max(0, (wanted - reached) / tolerance.codingGainLossDb);
  });
  return [...bands, loss, ...orthogonality(analysis, tolerance.orthogonalityDb)];
}
