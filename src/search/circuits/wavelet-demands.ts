// Nearness to given filters as residuals.
import { filtersAt, type Sides } from '../../families/circuits/circuit.js';
import { codingGainDb } from '../../ladder/coding-gain.js';
import { scaledFilter } from '../../ladder/impulses.js';
import type { Point } from '../../ladder/ladder.js';
import { bothBands, gainOf, type Filter, type Filters } from '../../ladder/pair.js';
import { fromDb } from '../../ladder/response.js';
import type { Tolerance } from '../../ladder/tolerance.js';
import { moments, orthogonality, dotProduct, signsAt } from './demands.js';
import { gridOn, lengthOf, probeOf, single, type Demand } from './residuals.js';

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
  const probe = probeOf(support, grid);
  const wanted = new Float64Array(2 * grid.length);
  const depth = fromDb(depthDb);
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
    const gainIn = (taps: Float64Array): number => dotProduct(signs, taps);
    const shape = scaledFilter(ideal[band], 1 / gainOf(ideal[band], band));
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
