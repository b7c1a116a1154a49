// Rounds genes one at a time. After each, the genes still open move to make up for it, so that an early coarse choice
// can be paid for by later ones.
import { cholesky, dot, gram, solveFactored, unitVector } from '../../math/dense.js';
import type { Random } from '../../math/random.js';
import type { Gauge } from './gauge.js';
import { stepAdders, type DepthLimit } from './whole-steps.js';

/** How one rounding goes about it. */
export interface Temper {
  /** Adders that one unit of squared residual is worth. */
  readonly caution: number;
  /** Adders of chance in each choice. */
  readonly noise: number;
}

const NUDGE = 1e-7;
/** Keeps a gene that hardly matters from moving by more than about 1/√RIDGE. */
const RIDGE = 4;
/** Bits finer than a gene's deviation that are tried. The coarser ones are all tried. */
const FINER_BITS = 3;
const MOST_BITS = 28;
/** A value is not tried if its residual alone is worth more adders than this. */
const MOST_REGRET = 5;

export class Rounder {
  private readonly slopes: Float64Array;
  private readonly residuals: Float64Array;
  private readonly genesByStep: number[][];

  constructor(
    private readonly gauge: Gauge,
    private readonly random: Random,
    private readonly depthLimit: DepthLimit,
  ) {
    const { genes, steps } = gauge.shape;
    this.slopes = new Float64Array(genes.length * gauge.residualCount);
    this.residuals = new Float64Array(gauge.residualCount);
    this.genesByStep = steps.map((_, step) => [...genes.keys()].filter((gene) => genes[gene].step === step));
  }

  adders(values: readonly number[]): number {
    return this.genesByStep.reduce((adders, _, step) => adders + this.stepPrice(step, values, []), 0);
  }

  /** The values with these genes chosen anew, the last of them first. */
  round(given: readonly number[], genes: readonly number[], temper: Temper): number[] {
    const [values, open] = [[...given], [...genes]];
    while (open.length > 0) {
      const factor = this.settle(values, open);
      const last = open.length - 1;
      const spread = solveFactored(factor, open.length, unitVector(open.length, last));
      const gene = open[last];
      open.pop();
      const mean = values[gene];
      if (!Number.isFinite(mean + spread[last])) return [...given];
      values[gene] = this.choose(values, gene, Math.sqrt(spread[last]), open, temper);
      open.forEach((other, k) => (values[other] += (spread[k] / spread[last]) * (values[gene] - mean)));
    }
    return values;
  }

  /** One Gauss–Newton step in the open genes. Returns the Cholesky factor of their normal equations. */
  private settle(values: number[], open: readonly number[]): Float64Array {
    const { gauge, slopes, residuals } = this;
    const [count, length] = [open.length, residuals.length];
    gauge.residuals(values, residuals);
    const pull = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      const value = values[open[k]];
      values[open[k]] += NUDGE;
      gauge.residuals(values, slopes, k * length);
      values[open[k]] = value;
      for (let i = 0; i < length; i++) slopes[k * length + i] = (slopes[k * length + i] - residuals[i]) / NUDGE;
      pull[k] = dot(slopes, k * length, residuals, 0, length);
    }
    const normal = new Float64Array(count * count);
    gram(slopes, count, length, normal);
    for (let k = 0; k < count; k++) normal[k * count + k] += RIDGE;
    solveFactored(cholesky(normal, count), count, pull);
    for (let k = 0; k < count; k++) values[open[k]] -= pull[k];
    return normal;
  }

  /** Among the nearest multiples of each power of two, and of the step's other taps, which share their adders. */
  private choose(values: number[], gene: number, deviation: number, open: readonly number[], temper: Temper): number {
    const [mean, { step }] = [values[gene], this.gauge.shape.genes[gene]];
    const finest = Math.max(0, Math.min(MOST_BITS, Math.ceil(-Math.log2(deviation)) + FINER_BITS));
    const regretOf = (value: number): number => temper.caution * ((value - mean) / deviation) ** 2;
    const nearest = Math.round(mean * 2 ** finest) / 2 ** finest;
    const options = [nearest];
    const offer = (value: number): void => {
      if (regretOf(value) < MOST_REGRET && !options.includes(value)) options.push(value);
    };
    for (let unit = 2 ** finest; unit >= 1; unit /= 2) {
      for (let k = -1; k <= 2; k++) offer((Math.floor(mean * unit) + k) / unit);
    }
    for (const other of this.genesByStep[step]) {
      if (other === gene || open.includes(other) || values[other] === 0 || mean === 0) continue;
      const ratio = mean / values[other];
      const shared = values[other] * Math.sign(ratio) * 2 ** Math.round(Math.log2(Math.abs(ratio)));
      if (Number.isInteger(shared * 2 ** MOST_BITS)) offer(shared);
    }
    let [best, least] = [nearest, Infinity];
    for (const option of options) {
      values[gene] = option;
      const cost = this.stepPrice(step, values, open) + regretOf(option) + temper.noise * this.random();
      if (cost < least) [best, least] = [option, cost];
    }
    return best + 0;
  }

  /** The step's adders, with the open genes taken as 0. */
  private stepPrice(step: number, values: readonly number[], open: readonly number[]): number {
    const { genes, steps } = this.gauge.shape;
    const taps = steps[step].taps.slice();
    for (const gene of this.genesByStep[step]) {
      const { pattern } = genes[gene];
      if (!open.includes(gene)) for (let k = 0; k < taps.length; k++) taps[k] += pattern[k] * values[gene];
    }
    return stepAdders(taps, this.depthLimit);
  }
}
