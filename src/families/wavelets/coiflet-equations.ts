// Orthogonal coiflets of order L: 2⌊3L/2⌋ taps from the position −L on, L zeros at Nyquist, and L moments about a centre.
// The zeros and moments are linear: each half of the taps is a Lagrange interpolator plus any multiple of (1 − z)^L.
// What is left is orthogonality, in those multiples' weights.
import { span } from '../../math/integers.js';
import { lagrangeWeights, solveSystem } from '../../math/precise-solve.js';
import {
  alternated,
  inner,
  precise,
  series,
  times,
  toNumber,
  total,
  UNIT,
  type Precise,
  type Series,
} from '../../math/precise.js';
import { gaussian, type Random } from '../../math/random.js';
import { binomialFilter } from './daubechies.js';

/** One more condition, which the centre is freed to meet: a moment of the scaling function, or of the wavelet. */
export type Extra = 'scaling' | 'wavelet';

export interface Coiflet {
  readonly centre: Precise;
  readonly weights: readonly Precise[];
}

/** Enough to tell solutions apart and to rank them; only the chosen one is solved to the end. */
export const ROUGHLY = 1e-24;

export class CoifletEquations {
  readonly places: readonly number[];
  private readonly difference: readonly Precise[];
  private known?: { centre: Precise; taps: Precise[] };

  constructor(readonly order: number) {
    this.places = span(-order, 2 * Math.floor((3 * order) / 2) - order - 1);
    this.difference = alternated(binomialFilter(order)).weights;
  }

  /** The two interpolators alone, which are near the usual solution; or a random point around them. */
  start(centre: number, random?: Random): Coiflet {
    const spread = random ? 2 ** (3 * random() - 2) : 0;
    const weights = span(1, this.places.length - 2 * this.order).map(() => (random ? spread * gaussian(random) : 0));
    return { centre: precise(centre), weights: weights.map(precise) };
  }

  lowpass(coiflet: Coiflet): Series {
    return series(-this.order, this.taps(coiflet));
  }

  solve({ centre, weights: start }: Coiflet, enough?: number): Coiflet | undefined {
    const weights = solveSystem((x) => this.defects(this.taps({ centre, weights: x })), start, enough);
    return weights && { centre, weights };
  }

  solveWith(extra: Extra, start: Coiflet, enough?: number): Coiflet | undefined {
    const coifletOf = (x: readonly Precise[]): Coiflet => ({ weights: x.slice(0, -1), centre: x[x.length - 1] });
    const first = this.places[0];
    const last = this.places[this.places.length - 1];
    const residuals = (x: readonly Precise[]): Precise[] => {
      const coiflet = coifletOf(x);
      const taps = this.taps(coiflet);
      return [...this.defects(taps), this.extraMoment(extra, taps, coiflet.centre)];
    };
    const solution = solveSystem(residuals, [...start.weights, start.centre], enough);
    const centre = solution && toNumber(coifletOf(solution).centre);
    return solution && centre !== undefined && centre > first && centre < last ? coifletOf(solution) : undefined;
  }

  /** The same filter backwards. */
  mirrored(coiflet: Coiflet): { centre: Precise; lowpass: Series } {
    const ends = BigInt(this.places[0] + this.places[this.places.length - 1]);
    return { centre: ends * UNIT - coiflet.centre, lowpass: series(-this.order, this.taps(coiflet).reverse()) };
  }

  private taps({ centre, weights }: Coiflet): Precise[] {
    if (this.known?.centre !== centre) this.known = { centre, taps: this.interpolators(centre) };
    const taps = [...this.known.taps];
    weights.forEach((weight, at) => this.difference.forEach((d, k) => (taps[at + 2 * k] += times(weight, d))));
    return taps;
  }

  /** On fixed nodes, those nearest to 0, so that the weights mean the same at every centre. */
  private interpolators(centre: Precise): Precise[] {
    const taps = this.places.map(() => 0n);
    for (const phase of [0, 1]) {
      const nodes = this.places.slice(0, 2 * this.order).filter((_, k) => k % 2 === phase);
      lagrangeWeights(nodes, centre).forEach((weight, k) => (taps[nodes[k] + this.order] = weight / 2n));
    }
    return taps;
  }

  private defects(taps: readonly Precise[]): Precise[] {
    return span(0, taps.length / 2 - 1).map((m) => inner(taps.slice(2 * m), taps) - (m === 0 ? UNIT / 2n : 0n));
  }

  /** An even order has the next scaling moment for nothing, so the one after it is asked for. */
  private extraMoment(extra: Extra, taps: readonly Precise[], centre: Precise): Precise {
    const degree = extra === 'scaling' ? this.order | 1 : this.order;
    const terms = this.places.map((place, k) => {
      const distance = (BigInt(place) * UNIT - centre) / BigInt(Math.ceil(this.order / 2));
      const tap = extra === 'wavelet' && k % 2 === 1 ? -taps[k] : taps[k];
      return Array<Precise>(degree).fill(distance).reduce(times, tap);
    });
    return total(terms);
  }
}
