// A response of more than two channels as residuals.
import type { Sides } from '../../families/circuits/circuit.js';
import { stopbandsOf } from '../../ladder/channels.js';
import { CORRELATION } from '../../ladder/coding-gain.js';
import type { ChannelDemands } from '../../ladder/demands.js';
import type { Point } from '../../ladder/ladder.js';
import { fromDb } from '../../ladder/response.js';
import { sum } from '../../math/integers.js';
import { DENSITY, orthogonality, dotProduct, violation } from './demands.js';
import { gridOn, lengthOf, probeOf, single, type Demand } from './residuals.js';

/** Of a filter's output, for a first-order autoregressive source. The places must be in rising order. */
function varianceOver(support: readonly Point[]): (taps: Float64Array) => number {
  const decays = support.map(([place], k) => (k === 0 ? 0 : CORRELATION ** (place - support[k - 1][0])));
  return (taps) => {
    let past = 0;
    let total = 0;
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
  const { supports } = sides.analysis;
  const channels = sides.analysis.supports.length;
  const stopbands = (side: keyof Sides, depth: number): Demand[] =>
    (sides[side]?.supports ?? []).map((support, band) => {
      const grid = stopbandsOf(band, channels, transition).flatMap((range) =>
        gridOn(range, support, DENSITY.stopband / 2),
      );
      const stop = probeOf(support, grid);
      const centre = probeOf(support, [[(Math.PI * (band + 0.5)) / channels]]);
      const write: Demand['write'] = ({ [side]: taps }, out) =>
        stop.write(taps[band], out, depth / centre.magnitudes(taps[band])[0]);
      return { groups: stop.points, size: 2, work: stop.work, write };
    });
  const variances = supports.map(varianceOver);
  const codingGain = (wanted: number): Demand =>
    single(4 * lengthOf(sides.analysis), ({ analysis, synthesis }) => {
      const logs = analysis.map((taps, band) =>
        Math.log10(variances[band](taps) * dotProduct(synthesis[band], synthesis[band])),
      );
      return violation(wanted + (10 * sum(logs)) / channels);
    });
  const dcLeak = (depth: number): Demand => ({
    groups: channels - 1,
    size: 1,
    work: lengthOf(sides.analysis),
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
