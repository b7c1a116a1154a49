// What a pair of kernels costs, and how its response on the plane stands against a spec.
import { quickAdderCount } from '../../adders/block/index.js';
import { kernelResponse, type HalfSampleInterpolator } from '../../families/lattices/phoong.js';
import type { Demands } from '../../ladder/demands.js';
import { figuresOfPeaks, type Peaks } from '../../ladder/image/response.js';
import { oddPart, span, sum } from '../../math/integers.js';

/** For both diagonals, with the lifting addition. Mirrored taps are added before their weight is applied. */
export function diamondStepAdders({ form, weights }: HalfSampleInterpolator): number {
  const odds = Int32Array.from(new Set(weights.map(oddPart).filter((odd) => odd > 1)));
  const terms = 2 * weights.filter(Boolean).length + Number(form === 'allpass');
  return 2 * (terms - 1 + quickAdderCount(odds, odds.length)) + 1;
}

interface Curve {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/**
 * The diamond is a square along the two diagonals. With B and C the products of each step's two kernels, the high band is
 * 1 + B in its passband and 1 − B in its stopband, and the low band 1 + C(1 − B)/2 and 1 − C(1 + B)/2.
 */
function peaksOf(first: Curve, second: Curve, band: number, isReal: boolean): Peaks {
  let most = 0;
  let least = Infinity;
  let stop = 0;
  for (let u = 0; u < first.re.length; u++) {
    for (let v = 0; v <= u; v++) {
      for (let way = 1; way >= (isReal ? 1 : -1); way -= 2) {
        const bRe = first.re[u] * first.re[v] - way * first.im[u] * first.im[v];
        const bIm = way * first.re[u] * first.im[v] + first.im[u] * first.re[v];
        let passed = (1 + bRe) ** 2 + bIm ** 2;
        let stopped = (1 - bRe) ** 2 + bIm ** 2;
        if (band === 0) {
          const cRe = (second.re[u] * second.re[v] - way * second.im[u] * second.im[v]) / 2;
          const cIm = (way * second.re[u] * second.im[v] + second.im[u] * second.re[v]) / 2;
          const bothRe = cRe * bRe - cIm * bIm;
          const bothIm = cRe * bIm + cIm * bRe;
          passed = (1 + cRe - bothRe) ** 2 + (cIm - bothIm) ** 2;
          stopped = (1 - cRe - bothRe) ** 2 + (cIm + bothIm) ** 2;
        }
        if (passed > most) most = passed;
        if (passed < least) least = passed;
        if (stopped > stop) stop = stopped;
      }
    }
  }
  return { most: Math.sqrt(most), least: Math.sqrt(least), stop: Math.sqrt(stop) };
}

export class DiamondResiduals {
  private readonly curves = new WeakMap<HalfSampleInterpolator, Curve[]>();

  constructor(
    private readonly demands: Demands,
    private readonly intervals: number,
  ) {}

  /** For each band, the dB by which it misses the spec; below zero if it has room. */
  violations(kernels: readonly HalfSampleInterpolator[]): number[] {
    const [first, second] = kernels.map((kernel) => this.curvesOf(kernel));
    const figures = figuresOfPeaks(
      [0, 1].map((band) => peaksOf(first[band], second[band], band, kernels[0].form === 'fir')),
    );
    const { stopbandDb, passbandRippleDb = [Infinity, Infinity] } = this.demands;
    return stopbandDb.map((wanted, band) =>
      Math.max(
        wanted - figures.stopbandDb[band],
        20 * Math.log10(figures.passbandRippleDb[band] / passbandRippleDb[band]),
      ),
    );
  }

  /** The violation over all bands; 0 if the spec is met. */
  violation(kernels: readonly HalfSampleInterpolator[]): number {
    return sum(this.violations(kernels).map((violation) => (Number.isNaN(violation) ? 1000 : Math.max(0, violation))));
  }

  private curvesOf(kernel: HalfSampleInterpolator): Curve[] {
    const curveTo = (edge: number): Curve => {
      const points = span(0, this.intervals).map((i) =>
        kernelResponse(kernel, (2 * Math.PI * edge * i) / this.intervals),
      );
      return { re: Float64Array.from(points, ([re]) => re), im: Float64Array.from(points, ([, im]) => im) };
    };
    const [low, high] = this.demands.passbandEdge;
    const curves =
      this.curves.get(kernel) ?? (low === high ? Array<Curve>(2).fill(curveTo(low)) : [low, high].map(curveTo));
    this.curves.set(kernel, curves);
    return curves;
  }
}
