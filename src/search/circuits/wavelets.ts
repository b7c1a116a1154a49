// Circuits that stand for named wavelets: paraunitary lattices, allpass sections, and Neville's steps on many channels.
import { setImmediate } from 'node:timers/promises';
import { allpassCircuit, type RealSection } from '../../families/circuits/allpass.js';
import { anglesFor, cascade, strongestWindow } from '../../families/circuits/cascade.js';
import { filtersAt, type Circuit, type Sides } from '../../families/circuits/circuit.js';
import { orthogonalStages } from '../../families/circuits/full-precision.js';
import { drawnResponder } from '../../families/circuits/network.js';
import { neville } from '../../families/circuits/neville.js';
import { shearCircuits } from '../../families/circuits/shears.js';
import type { Hardware } from '../../ladder/hardware.js';
import { added, analysisFilters, backwards, energyOf, scaledFilter, trimmed } from '../../ladder/impulses.js';
import type { Ladder } from '../../ladder/ladder.js';
import { exceeded, lossOf, peakOf, unitFilters } from '../../ladder/loss.js';
import { alignedTo, bothBands, type Filter, type Filters } from '../../ladder/pair.js';
import { deeperAdders, easierTolerances, MissedDemandsError } from '../../ladder/remedy.js';
import { fromDb } from '../../ladder/response.js';
import { MAX_STAGES, type Spec } from '../../ladder/spec.js';
import type { Origin, Tolerance } from '../../ladder/tolerance.js';
import type { WaveletSpec } from '../../ladder/wavelet-spec.js';
import { span } from '../../math/integers.js';
import type { Watch } from '../wavelet/quantise.js';
import type { Candidate } from './population.js';
import { moments } from './demands.js';
import { fitAt, leastSquares, minimax, ROOM, type CircuitFit } from './fitting.js';
import { circuitResidualsOf, type CircuitResiduals } from './residuals.js';
import { MAX_CANDIDATES, halveCircuits, type CircuitWinner } from './halving.js';
import { nearness, waveletDemands } from './wavelet-demands.js';

export interface Setting extends Watch {
  readonly hardware: Hardware;
  readonly search: Spec['search'];
}

type Target = Origin & { readonly tolerance: Tolerance };

/** A lattice with this much margin gets no further stage. */
const AMPLE = 0.3;

const placedAs = (ladder: Ladder, origin: Target): Target => ({
  ...origin,
  ideal: alignedTo(unitFilters(ladder), origin.ideal),
});

function residualModelFor(sides: Sides, numbers: Float64Array, { ideal, tolerance }: Target): CircuitResiduals {
  const own = filtersAt(sides.analysis, numbers);
  const faded = fromDb(-Math.max(...tolerance.responseErrorDb) - 60);
  const placed = alignedTo(
    bothBands((band) => own[band]),
    ideal,
  );
  return circuitResidualsOf(
    sides,
    waveletDemands(
      sides,
      bothBands((band) => trimmed(placed[band], faded)),
      tolerance,
    ),
  );
}

async function searched(
  candidates: readonly Candidate[],
  tolerance: Partial<Tolerance>,
  setting: Setting,
): Promise<CircuitWinner> {
  const winner = await halveCircuits(candidates, setting, setting);
  if (winner) return winner;
  setting.signal?.throwIfAborted();
  throw new MissedDemandsError('no circuit was found within the tolerance', [
    ...deeperAdders(setting.hardware),
    ...easierTolerances(tolerance),
  ]);
}

async function nearest(
  circuits: readonly Circuit[],
  origin: Target,
  setting: Setting,
): Promise<CircuitWinner & { origin: Origin }> {
  const confirm = (ladder: Ladder): boolean =>
    exceeded(lossOf(ladder, placedAs(ladder, origin)), origin.tolerance).length === 0;
  const winner = await searched(
    circuits.map((circuit) => ({
      circuit,
      residualModel: residualModelFor(circuit, circuit.constants, origin),
      confirm,
    })),
    origin.tolerance,
    setting,
  );
  return { ...winner, origin: placedAs(winner.ladder, origin) };
}

export const searchAllpass = (
  sections: readonly RealSection[],
  origin: Target,
  setting: Setting,
): ReturnType<typeof nearest> => nearest([allpassCircuit(sections)], origin, setting);

/** The high band that makes an orthogonal bank with this low band, when the polyphase determinant is a delay. */
function flipped(low: Filter): Filters {
  const { first, taps } = backwards(low);
  return [low, { first, taps: taps.map((tap, k) => ((first + k) % 2 === 0 ? tap : -tap)) }];
}

/** The fewest stages that come near enough, which for a long or an IIR wavelet are fewer than it has taps for. */
export async function searchLattice(
  given: Target,
  structure: WaveletSpec['structure'],
  setting: Setting,
): ReturnType<typeof nearest> {
  const origin = { ...given, ideal: flipped(scaledFilter(given.ideal[0], 1 / Math.sqrt(energyOf(given.ideal[0])))) };
  const [low] = origin.ideal;
  const fits = new Array<CircuitFit>();
  const exact = { ...origin, tolerance: { ...origin.tolerance, orthogonalityDb: undefined } };
  for (const stages of span(1, Math.min(MAX_STAGES, Math.ceil((low.taps.length + 1) / 2)))) {
    const window = strongestWindow(low, stages);
    // The response is nowhere nearer than the energy that the window leaves out allows.
    const lost = Math.sqrt(Math.max(0, 1 - energyOf({ first: 0, taps: window })));
    if (lost > 2 * fromDb(-origin.tolerance.responseErrorDb[0])) continue;
    const angles = anglesFor(window);
    const residualModel = residualModelFor({ analysis: drawnResponder(cascade(angles)) }, angles, exact);
    const start = fitAt(residualModel, angles);
    const fit = start.worst < 1e-3 ? start : minimax(residualModel, leastSquares(residualModel, angles));
    if (fit.worst < ROOM) fits.push(fit);
    if (fit.worst < AMPLE || fits.length === 3) break;
    await setImmediate();
    setting.signal?.throwIfAborted();
  }
  if (fits.length === 0)
    throw new MissedDemandsError(
      `no lattice of at most ${MAX_STAGES} stages comes within the tolerance`,
      easierTolerances(exact.tolerance),
    );
  const circuits = fits.flatMap(({ numbers }) =>
    structure?.arithmetic === 'full-precision'
      ? [orthogonalStages(numbers, setting.hardware.inputWidth)]
      : shearCircuits(cascade(numbers), Math.floor(MAX_CANDIDATES / fits.length)),
  );
  return nearest(circuits, origin, setting);
}

/** Each band stays within the tolerance of the exact one's response, relative to that one's peak. */
export function searchNeville(
  channels: number,
  orders: readonly number[],
  tolerance: Pick<Tolerance, 'responseErrorDb' | 'zeros' | 'zerosToleranceDb'>,
  setting: Setting,
): Promise<CircuitWinner> {
  const circuit = neville(channels, orders);
  const ideal = filtersAt(circuit.analysis, circuit.constants);
  const peaks = ideal.map(({ taps }) => peakOf(taps));
  const depthIn = (band: number): number => tolerance.responseErrorDb[Math.min(1, band)];
  const demands = circuit.analysis.supports.flatMap((support, band) => [
    nearness(support, band, scaledFilter(ideal[band], 1 / peaks[band]), depthIn(band), () => peaks[band]),
    moments(support, band, band > 0 ? tolerance.zeros[1] : 0, tolerance.zerosToleranceDb, () => peaks[band]),
  ]);
  const confirm = (ladder: Ladder): boolean =>
    analysisFilters(ladder).every(
      (own, band) => peakOf(added(own, scaledFilter(ideal[band], -1)).taps) <= peaks[band] * fromDb(-depthIn(band)),
    );
  return searched(
    [{ circuit, residualModel: circuitResidualsOf(circuit, circuit.constants.length > 0 ? demands : []), confirm }],
    tolerance,
    setting,
  );
}
