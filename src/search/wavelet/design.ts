// From a wavelet to its ladder: a standard's own, an exact one, or the cheapest found within the tolerance.
import { isSymmetricStep } from '../../families/lifting/euclid.js';
import {
  dcBlockingFactorisations,
  exactFactorisations,
  isDyadic,
  ranked,
  realFactorisations,
  type Factorisation,
  type FactoringOptions,
} from '../../families/lifting/factorise.js';
import { unimodular } from '../../families/lifting/polyphase.js';
import { zerosOfWavelet, type Wavelet } from '../../families/wavelets/wavelet.js';
import type { Ladder } from '../../ladder/ladder.js';
import { zerosWithin } from '../../ladder/loss.js';
import {
  alignedTo,
  exactZeros,
  filtersOf,
  pairOfSteps,
  passGain,
  realStepsOf,
  type RealStep,
} from '../../ladder/pair.js';
import {
  deeperAdders,
  easierTolerances,
  lower,
  MissedDemandsError,
  MORE_EFFORT,
  remedyIf,
  remove,
  set,
} from '../../ladder/remedy.js';
import { eachBand, type Pair } from '../../ladder/response.js';
import { USUAL_TOLERANCE, type Origin, type Tolerance } from '../../ladder/tolerance.js';
import type { WaveletSpec } from '../../ladder/wavelet-spec.js';
import { sum } from '../../math/integers.js';
import { isNoise, precise, UNIT } from '../../math/precise.js';
import { MAX_SHAPES, quantise, type Watch } from './quantise.js';
import { canBlockDc, plainStep, waveletShapeOf, stepsAt, type PlainStep, type WaveletShape } from './shape.js';
import { isActive, ladderOfSteps, transposedStepAdders, withGraphs, type DepthLimit } from './whole-steps.js';

export type WaveletRequest = Pick<WaveletSpec, 'scaling' | 'lowGain' | 'tolerance' | 'search'> &
  Omit<FactoringOptions, 'lowGain'> & { readonly name: string; readonly depthLimit: DepthLimit };

export interface WaveletDesign {
  readonly ladder: Ladder;
  readonly origin: Origin;
  /** For each of the ladder's steps, what it was before quantising. */
  readonly real: readonly PlainStep[];
}

/** Factorisations whose penalty is this many adders above the least are not worth any saving. */
const MAX_EXTRA_PENALTY = 4;
const DC_BLOCKING_SHAPES = 6;

/** Steps that were given to a few digits have their zeros only to some depth. */
export const zerosTo = (wavelet: Wavelet, depthDb: number): Pair =>
  eachBand((band) => Math.max(zerosOfWavelet(wavelet)[band], zerosWithin(wavelet.pair[band], band, depthDb)));

export function toleranceFor(wavelet: Wavelet, asked: WaveletRequest['tolerance']): Tolerance {
  const { responseErrorDb, codingGainLossDb, zerosToleranceDb, exactDc } = { ...USUAL_TOLERANCE, ...asked };
  const own = zerosTo(wavelet, zerosToleranceDb);
  const zeros = asked.zeros ?? eachBand((band) => Math.min(1, own[band]));
  if (zeros.some((count, band) => count > own[band])) {
    const kept = eachBand((band) => Math.min(zeros[band], own[band]));
    throw new MissedDemandsError(
      `tolerance.zeros is [${zeros.join(', ')}], but the wavelet has only [${own.join(', ')}]`,
      [[lower('tolerance.zeros', kept)]],
    );
  }
  return { responseErrorDb, codingGainLossDb, zeros, zerosToleranceDb, exactDc };
}

function wishesOf({ pair }: Wavelet, { scaling, lowGain, tapBits, mostSteps }: WaveletRequest): FactoringOptions {
  const wanted = lowGain === undefined ? passGain(pair[0], 0) : precise(lowGain);
  return { tapBits, mostSteps, lowGain: scaling === 'steps' ? wanted : undefined };
}

/** Steps that define the wavelet are kept as they are. */
function exactSteps({ pair, steps }: Wavelet, factoringOptions: FactoringOptions): readonly RealStep[] | undefined {
  const candidates = steps ? ranked([steps], factoringOptions) : exactFactorisations(pair, factoringOptions);
  const priced = candidates
    .filter((one) => one.steps.every((step) => isDyadic(step, factoringOptions)))
    .map((one) => ({
      ...one,
      cost: one.penalty + sum(one.steps.map((step) => transposedStepAdders(plainStep(step).taps))),
    }));
  return priced.sort((a, b) => a.cost - b.cost).at(0)?.steps;
}

const factorisationsOf = (
  { pair, steps, uncertainty }: Wavelet,
  factoringOptions: FactoringOptions,
): Factorisation[] =>
  steps ? ranked([steps], factoringOptions) : realFactorisations(pair, factoringOptions, uncertainty);

/** The exact steps, or else the best-conditioned real ones. */
export function preferredSteps(wavelet: Wavelet, request: WaveletRequest): readonly RealStep[] | undefined {
  const factoringOptions = wishesOf(wavelet, request);
  return exactSteps(wavelet, factoringOptions) ?? factorisationsOf(wavelet, factoringOptions).at(0)?.steps;
}

function shapesFor(
  wavelet: Wavelet,
  factoringOptions: FactoringOptions,
  ideal: Origin['ideal'],
  { exactDc, zeros }: Tolerance,
): WaveletShape[] {
  const wellConditioned = (all: readonly Factorisation[]): Factorisation[] =>
    all.filter(({ penalty }) => penalty <= Math.min(...all.map((one) => one.penalty)) + MAX_EXTRA_PENALTY);
  const usual = wellConditioned(factorisationsOf(wavelet, factoringOptions));
  const hasUnitGain = factoringOptions.lowGain === undefined || isNoise(factoringOptions.lowGain - UNIT);
  if (exactDc && !hasUnitGain) {
    throw new MissedDemandsError('tolerance.exactDc needs a low band whose gain is 1', [
      [set('lowGain', 1)],
      [remove('tolerance.exactDc')],
    ]);
  }
  // Steps that define the wavelet, and symmetric ones, are given up only if exact DC is asked for.
  const isKept = wavelet.steps !== undefined || usual.every(({ steps }) => steps.every(isSymmetricStep));
  const mayRefactor = hasUnitGain && (exactDc || (!isKept && zeros[1] > 0));
  const natural = usual.filter(({ steps }) => canBlockDc(steps));
  const made = mayRefactor && natural.length === 0 ? dcBlockingFactorisations(wavelet.pair, factoringOptions) : [];
  const blocking = [...natural, ...wellConditioned(made.filter(({ steps }) => canBlockDc(steps)))]
    .slice(0, exactDc ? MAX_SHAPES : DC_BLOCKING_SHAPES)
    .map(({ steps }) => waveletShapeOf(steps, ideal, true));
  const free = exactDc ? [] : usual.slice(0, MAX_SHAPES - blocking.length);
  return [...free.map(({ steps }) => waveletShapeOf(steps, ideal, false)), ...blocking];
}

/** Stopped by the signal, it gives the best so far, or throws if there is none. */
export async function designWavelet(
  wavelet: Wavelet,
  request: WaveletRequest,
  watch: Watch = {},
): Promise<WaveletDesign> {
  const { name, scaling, depthLimit } = request;
  const factoringOptions = wishesOf(wavelet, request);
  const ideal = filtersOf(unimodular(wavelet.pair, factoringOptions.lowGain));
  const tolerance = toleranceFor(wavelet, request.tolerance);
  const described = { name, scaling, zeros: zerosTo(wavelet, tolerance.zerosToleranceDb) };
  const finished = (ladder: Ladder, real: readonly PlainStep[], used?: Tolerance): WaveletDesign => ({
    ladder: withGraphs(ladder, depthLimit.maxDepth),
    origin: { ...described, ideal: alignedTo(filtersOf(pairOfSteps(realStepsOf(ladder))), ideal), tolerance: used },
    real,
  });

  const leaksDc = exactZeros(wavelet.pair[1], 1).zeros === 0;
  const exact = tolerance.exactDc && leaksDc ? undefined : exactSteps(wavelet, factoringOptions)?.map(plainStep);
  if (exact) return finished(wavelet.standard?.ladder ?? ladderOfSteps(exact), exact.filter(isActive));

  const shapes = shapesFor(wavelet, factoringOptions, ideal, tolerance);
  if (shapes.length === 0)
    throw new MissedDemandsError(`no ladder of at most ${request.mostSteps} steps was found for it`, [
      ...remedyIf(tolerance.exactDc, remove('tolerance.exactDc')),
      ...remedyIf(scaling === 'steps', remove('scaling'), remove('lowGain')),
    ]);
  const incumbent = await quantise(shapes, { ...described, tolerance, depthLimit }, request.search, watch);
  if (!incumbent) watch.signal?.throwIfAborted();
  if (!incumbent)
    throw new MissedDemandsError('no ladder was found within the tolerance', [
      ...(depthLimit.maxDepth < Infinity ? deeperAdders({ maxAdderDepth: depthLimit.maxDepth }) : []),
      ...easierTolerances(tolerance),
      ...remedyIf(request.search.effort === 'quick', ...MORE_EFFORT),
    ]);
  const { shape, steps } = incumbent;
  const real = stepsAt(
    shape,
    shape.genes.map((gene) => gene.ideal),
  );
  return finished(
    ladderOfSteps(steps),
    real.filter((_, i) => isActive(steps[i])),
    tolerance,
  );
}
