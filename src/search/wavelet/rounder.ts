// Rounds genes one at a time. After each, the genes still open move to make up for it, so that an early coarse choice
// can be paid for by later ones.
import { cholesky, dot, gram, solveFactored, unitVector } from '../../math/dense.js';
import type { Random } from '../../math/random.js';
import type { WaveletResiduals } from './residuals.js';
import { transposedStepAdders, type DepthLimit } from './whole-steps.js';

/** The weights in one rounding's cost function. */
export interface RoundingWeights {
  /** Adders that one unit of squared residual is worth. */
  readonly penalty: number;
  /** The random cost, in adders, that is added to each choice. */
  readonly noise: number;
}

const NUDGE = 1e-7;
/** Keeps a gene that hardly matters from moving by more than about 1/√RIDGE. */
const RIDGE = 4;
/** Bits finer than a gene's deviation that are tried. The coarser ones are all tried. */
const FINER_BITS = 3;
const MAX_BITS = 28;
/** A value is not tried if its residual alone is worth more adders than this. */
const MAX_REGRET = 5;

export class Rounder {
  private readonly slopes: Float64Array;
  private readonly residuals: Float64Array;
  private readonly genesByStep: number[][];

  constructor(
    private readonly residualModel: WaveletResiduals,
    private readonly random: Random,
    private readonly depthLimit: DepthLimit,
  ) {
    const { genes, steps } = residualModel.shape;
    this.slopes = new Float64Array(genes.length * residualModel.residualCount);
    this.residuals = new Float64Array(residualModel.residualCount);
    this.genesByStep = steps.map((_, step) => [...genes.keys()].filter((gene) => genes[gene].step === step));
  }

  adders(values: readonly number[]): number {
    return this.genesByStep.reduce((adders, _, step) => adders + this.stepPrice(step, values, []), 0);
  }

  /** The values with these genes chosen anew, the last of them first. */
  round(given: readonly number[], genes: readonly number[], roundingWeights: RoundingWeights): number[] {
    const values = [...given];
    const open = [...genes];
    while (open.length > 0) {
      const factor = this.settle(values, open);
      const last = open.length - 1;
      const spread = solveFactored(factor, open.length, unitVector(open.length, last));
      const gene = open[last];
      open.pop();
      const mean = values[gene];
      if (!Number.isFinite(mean + spread[last])) return [...given];
      values[gene] = this.choose(values, gene, Math.sqrt(spread[last]), open, roundingWeights);
      open.forEach((other, k) => (values[other] += (spread[k] / spread[last]) * (values[gene] - mean)));
    }
    return values;
  }

  /** One Gauss–Newton step in the open genes. Returns the Cholesky factor of their normal equations. */
  private settle(values: number[], open: readonly number[]): Float64Array {
    const { residualModel, slopes, residuals } = this;
    const count = open.length;
    const length = residuals.length;
    residualModel.residuals(values, residuals);
    const newtonStep = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      const value = values[open[k]];
      values[open[k]] += NUDGE;
      residualModel.residuals(values, slopes, k * length);
      values[open[k]] = value;
      for (let i = 0; i < length; i++) slopes[k * length + i] = (slopes[k * length + i] - residuals[i]) / NUDGE;
      newtonStep[k] = dot(slopes, k * length, residuals, 0, length);
    }
    const normal = new Float64Array(count * count);
    gram(slopes, count, length, normal);
    for (let k = 0; k < count; k++) normal[k * count + k] += RIDGE;
    solveFactored(cholesky(normal, count), count, newtonStep);
    for (let k = 0; k < count; k++) values[open[k]] -= newtonStep[k];
    return normal;
  }

  /** Among the nearest multiples of each power of two, and of the step's other taps, which share their adders. */
  private choose(
    values: number[],
    gene: number,
    deviation: number,
    open: readonly number[],
    roundingWeights: RoundingWeights,
  ): number {
    const mean = values[gene];
    const { step } = this.residualModel.shape.genes[gene];
    const finest = Math.max(0, Math.min(MAX_BITS, Math.ceil(-Math.log2(deviation)) + FINER_BITS));
    const regretOf = (value: number): number => roundingWeights.penalty * ((value - mean) / deviation) ** 2;
    const nearest = Math.round(mean * 2 ** finest) / 2 ** finest;
    const options = [nearest];
    const offer = (value: number): void => {
      if (regretOf(value) < MAX_REGRET && !options.includes(value)) options.push(value);
    };
    for (let unit = 2 ** finest; unit >= 1; unit /= 2) {
      for (let k = -1; k <= 2; k++) offer((Math.floor(mean * unit) + k) / unit);
    }
    for (const other of this.genesByStep[step]) {
      if (other === gene || open.includes(other) || values[other] === 0 || mean === 0) continue;
      const ratio = mean / values[other];
      const shared = values[other] * Math.sign(ratio) * 2 ** Math.round(Math.log2(Math.abs(ratio)));
      if (Number.isInteger(shared * 2 ** MAX_BITS)) offer(shared);
    }
    let best = nearest;
    let least = Infinity;
    for (const option of options) {
      values[gene] = option;
      const cost = this.stepPrice(step, values, open) + regretOf(option) + roundingWeights.noise * this.random();
      if (cost < least) [best, least] = [option, cost];
    }
    return best + 0;
  }

  /** The step's adders, with the open genes taken as 0. */
  private stepPrice(step: number, values: readonly number[], open: readonly number[]): number {
    const { genes, steps } = this.residualModel.shape;
    const taps = steps[step].taps.slice();
    for (const gene of this.genesByStep[step]) {
      const { pattern } = genes[gene];
      if (!open.includes(gene)) for (let k = 0; k < taps.length; k++) taps[k] += pattern[k] * values[gene];
    }
    return transposedStepAdders(taps, this.depthLimit);
  }
}
