// The genetic search for the two kernels of a quincunx bank, against its response on the plane.
import { setImmediate } from 'node:timers/promises';
import { realKernel, type HalfSampleInterpolator } from '../../families/lattices/phoong.js';
import { DIAMOND_INTERVALS } from '../../ladder/image/response.js';
import { lower, MissedDemandsError, remedyIf, remove, widerTransition } from '../../ladder/remedy.js';
import { eachBand } from '../../ladder/response.js';
import type { Spec } from '../../ladder/spec.js';
import { isStable, loopResponse } from '../../ladder/stability.js';
import { oddPart, span, sum } from '../../math/integers.js';
import { below, gaussian, mixSeeds, pick, seededRandom, type Random } from '../../math/random.js';
import { evolve } from '../evolve.js';
import type { Progress } from '../halving.js';
import { DiamondResiduals, diamondStepAdders } from './residuals.js';

type Pair = readonly HalfSampleInterpolator[];

const LONGEST = { fir: 16, allpass: 8 };
/** Evaluations for each pair of lengths, in runs between which the search can be stopped. */
const RUNS = { quick: 1, normal: 5, thorough: 20 };
const RUN_LENGTH = 5000;
const POPULATION = 60;
/** Adders that a missed dB is worth, after a first charge for missing at all. */
const ADDERS_A_DB = 6;
const VIOLATION_PENALTY = 1;
const MAX_SHIFT = 26;
/** Of the attenuation, in a remedy for a spec that is not met. */
const EASED_SHARE = 0.7;

function formsFor({
  structure: { recursive, forms },
  response: { phase, zeros = [0, 0] },
}: Spec): HalfSampleInterpolator['form'][] {
  const mayLoop = recursive && phase !== 'linear' && Math.max(...zeros) < 2;
  if (forms?.[0] === 'allpass' && !mayLoop)
    throw new MissedDemandsError('an allpass kernel has one zero at most', [
      [lower('response.zeros', 1)],
      [remove('structure.forms')],
    ]);
  return forms ? [forms[0] === 'allpass' ? 'allpass' : 'fir'] : mayLoop ? ['allpass', 'fir'] : ['fir'];
}

/** For each step, whether its kernel must be exactly 1 at DC. An allpass always is. */
const exactAtDc = ({ response: { zeros = [0, 0] } }: Spec): boolean[] => [zeros[0] + zeros[1] > 0, zeros[0] > 0];

/** The shortest real kernels that meet the spec, and some longer ones, which leave more room for rounding. */
function realPairs(spec: Spec, form: HalfSampleInterpolator['form']): Pair[] {
  const residualModel = new DiamondResiduals(spec.response, 64);
  const edge = 2 * Math.PI * Math.max(...spec.response.passbandEdge);
  const caches = exactAtDc(spec).map((isExact) => {
    const known: HalfSampleInterpolator[] = [];
    return (length: number): HalfSampleInterpolator => (known[length] ??= realKernel(form, length, edge, isExact));
  });
  const pairs: Pair[] = [];
  for (let first = 1, found = 0; first <= LONGEST[form] && found < 2; first++) {
    const pairAt = (second: number): Pair => [caches[0](first), caches[1](second)];
    if (residualModel.violations([caches[0](first), caches[0](first)])[1] > 0) continue;
    const second = span(1, LONGEST[form]).find((length) => residualModel.violation(pairAt(length)) === 0);
    if (second === undefined) continue;
    pairs.push(...span(second, Math.min(second + 1, LONGEST[form])).map(pairAt));
    found++;
  }
  return pairs;
}

class Breeder {
  private readonly shift: number;

  constructor(
    private readonly spec: Spec,
    private readonly real: Pair,
    private readonly random: Random,
  ) {
    const { stopbandDb, passbandRippleDb = [1] } = spec.response;
    const depthDb = Math.max(...stopbandDb, 25 - 20 * Math.log10(Math.min(...passbandRippleDb)));
    this.shift = Math.min(MAX_SHIFT, Math.ceil(depthDb / 6) + 7);
  }

  /** The real kernels, with this many bits fewer than the most. */
  rounded(spared: number): Pair {
    const wholes = ({ weights }: HalfSampleInterpolator): number[] =>
      weights.map((weight) => Math.round(weight * 2 ** (this.shift - spared)) * 2 ** spared);
    return this.real.map((kernel, step) => this.mended(step, wholes(kernel), 0));
  }

  mutated(pair: Pair): Pair {
    const { random } = this;
    const step = below(this.random, 2);
    const weights = [...pair[step].weights];
    do {
      const k = below(random, weights.length);
      const unit = 2 ** below(random, Math.min(10, this.shift));
      const near = random() < 0.3 ? this.real[step].weights[k] * 2 ** this.shift : weights[k];
      // An odd part that the block already has costs nothing more.
      const paid = Math.sign(near) * oddPart(pick(random, weights));
      weights[k] =
        paid !== 0 && random() < 0.15
          ? paid * 2 ** Math.max(0, Math.round(Math.log2(near / paid)))
          : unit * Math.round(near / unit + 0.7 * gaussian(random));
    } while (random() < 0.45);
    return pair.with(step, this.mended(step, weights, below(random, weights.length)));
  }

  /** One weight makes up the sum, where DC must be exact. */
  private mended(step: number, weights: readonly number[], k: number): HalfSampleInterpolator {
    const { form } = this.real[step];
    const { shift } = this;
    const owed = form === 'fir' && exactAtDc(this.spec)[step] ? 2 ** (shift - 1) - sum(weights) : 0;
    return { form, shift, weights: weights.map((weight, i) => weight + (i === k ? owed : 0)) };
  }
}

const loopOf = ({ form, weights, shift }: HalfSampleInterpolator): { feedback: readonly number[]; shift: number } => ({
  feedback: form === 'allpass' ? weights : [],
  shift,
});

export interface DiamondWatch {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Stopped by the signal, it gives the best so far, or throws if there is none. */
export async function searchDiamond(spec: Spec, { signal, onProgress }: DiamondWatch = {}): Promise<Pair> {
  const plans = formsFor(spec).flatMap((form) => realPairs(spec, form));
  const fine = new DiamondResiduals(spec.response, 4 * DIAMOND_INTERVALS);
  const best: { pair?: Pair; adders: number } = { adders: Infinity };
  for (const [p, real] of plans.entries()) {
    const random = seededRandom(mixSeeds(spec.search.seed, p));
    const runs = RUNS[spec.search.effort];
    const lobes = Math.max(...real.map(({ weights }) => weights.length)) * (real[0].form === 'fir' ? 1 : 2);
    const breeder = new Breeder(spec, real, random);
    const coarse = new DiamondResiduals(spec.response, 8 + 4 * lobes);
    const scores = new Map<string, number>();
    const score = (pair: Pair): number => {
      if (!pair.every((kernel) => isStable(loopOf(kernel)))) return Infinity;
      const adders = sum(pair.map(diamondStepAdders));
      const violation = coarse.violation(pair) || (adders < best.adders ? fine.violation(pair) : 0);
      if (violation === 0 && adders < best.adders && pair.every((kernel) => loopResponse(loopOf(kernel))))
        Object.assign(best, { pair, adders });
      return adders + (violation > 0 ? VIOLATION_PENALTY + ADDERS_A_DB * violation : 0);
    };
    // The sums alone are a lower bound on the cost, whatever the weights.
    const floor = sum(real.map((kernel) => diamondStepAdders({ ...kernel, weights: kernel.weights.map(() => 1) })));
    for (let run = 0; run < runs && floor < best.adders && !signal?.aborted; run++) {
      let evaluations = 0;
      evolve<Pair>({
        initialPopulation: span(0, 8).map((spared) => breeder.rounded(spared)),
        size: POPULATION,
        crossover: 0.2,
        random,
        fitness: (pair) => {
          const key = pair.map(({ weights }) => weights.join()).join(';');
          evaluations++;
          return scores.get(key) ?? (scores.set(key, score(pair)).get(key) as number);
        },
        mutate: (pair) => breeder.mutated(pair),
        cross: (mother, father) => [mother[0], father[1]],
        isSpent: () => evaluations >= RUN_LENGTH,
      });
      onProgress?.({ done: (p + (run + 1) / runs) / plans.length, adders: best.pair && best.adders });
      await setImmediate();
    }
  }
  if (best.pair) return best.pair;
  signal?.throwIfAborted();
  const { passbandEdge, stopbandDb, passbandRippleDb } = spec.response;
  throw new MissedDemandsError(
    plans.length === 0
      ? `no kernels of up to ${2 * LONGEST.fir} taps meet the spec`
      : 'real kernels meet the spec, but no sums of powers of two were found that do',
    [
      [
        lower(
          'response.stopbandDb',
          eachBand((band) => Math.ceil(EASED_SHARE * stopbandDb[band])),
        ),
      ],
      [widerTransition(passbandEdge)],
      ...remedyIf(passbandRippleDb, remove('response.passbandRippleDb')),
    ],
  );
}
