// Measures a shape's gene values against the tolerance, quickly. Every figure is in units of what is allowed.
import { codingGainDb } from '../../ladder/coding-gain.js';
import { bothBands, gainOf, type Filters } from '../../ladder/pair.js';
import { fromDb } from '../../ladder/response.js';
import type { Tolerance } from '../../ladder/tolerance.js';
import { dot } from '../../math/dense.js';
import { span } from '../../math/integers.js';
import { curveExtremes } from '../../math/peaks.js';
import type { WaveletShape } from './shape.js';

/** An error's usual peak over frequency, in units of its root mean square. */
const CREST = 1.4;
const POINTS_A_TAP = 3;
const NUDGE = 1e-6;

/** Where a step reads and writes in the window: the source's places, and how far the oldest tap moves them. */
interface Reach {
  readonly from: number;
  readonly to: number;
  readonly move: number;
}

export class WaveletResiduals {
  /** The budget's unit: one ladder multiplied out. */
  evaluations = 0;
  readonly residualCount: number;
  private readonly first: number;
  private readonly size: number;
  private readonly reaches: Reach[] = [];
  private readonly taps: Float64Array[];
  private readonly bands: readonly Float64Array[];
  /** Each band over its gain, less the ideal one over its own. */
  private readonly errors: readonly Float64Array[];
  private readonly ideal: readonly Float64Array[];
  private readonly idealGains: readonly number[];
  private readonly idealCodingGain: number;
  private readonly allowed: readonly number[];
  /** For each band: the weights that give its gain, each moment that must vanish, and the coding gain's slope. */
  private readonly passes: readonly Float64Array[];
  private readonly moments: readonly Float64Array[][];
  private readonly slopes: readonly Float64Array[];
  private readonly waves: readonly [Float64Array, Float64Array][];
  private readonly magnitudes: Float64Array;

  constructor(
    readonly shape: WaveletShape,
    private readonly tolerance: Tolerance,
    private readonly isScaled: boolean,
  ) {
    const spans = [0, 1].map(() => ({ from: 0, to: 0 }));
    for (const { target, first, taps } of shape.steps) {
      const { from, to } = spans[1 - target];
      const move = 2 * first + 1 - 2 * target;
      this.reaches.push({ from, to, move });
      spans[target].from = Math.min(spans[target].from, from + move);
      spans[target].to = Math.max(spans[target].to, to + move + 2 * (taps.length - 1));
    }
    const ends = [
      ...spans.flatMap(({ from, to }) => [from, to]),
      ...shape.ideal.flatMap(({ first, taps }) => [first, first + taps.length - 1]),
    ];
    this.first = Math.min(...ends);
    const places = span(this.first, Math.max(...ends));
    const row = (weight: (place: number) => number): Float64Array => Float64Array.from(places, weight);
    const turn = (isAtNyquist: boolean, place: number): number => (isAtNyquist && place % 2 !== 0 ? -1 : 1);

    this.size = places.length;
    this.taps = shape.steps.map(({ taps }) => Float64Array.from(taps));
    [this.bands, this.errors] = bothBands(() => bothBands(() => row(() => 0)));
    this.idealGains = shape.ideal.map(gainOf);
    this.ideal = shape.ideal.map(({ first, taps }, band) => row((p) => (taps[p - first] ?? 0) / this.idealGains[band]));
    this.idealCodingGain = codingGainDb(shape.ideal);
    this.allowed = tolerance.responseErrorDb.map((depth) => fromDb(-depth));
    this.passes = bothBands((band) => row((place) => turn(band === 1, place)));
    this.moments = bothBands((band) =>
      span(0, tolerance.zeros[band] - 1).map((order) =>
        row((place) => turn(band === 0, place) * place ** order * fromDb(tolerance.zerosToleranceDb)),
      ),
    );
    this.slopes = bothBands((band) => row((place) => this.codingSlope(band, place - this.first)));
    const points = POINTS_A_TAP * this.size;
    this.waves = span(0, points).map((i) => [
      row((place) => Math.cos((Math.PI * i * place) / points)),
      row((place) => Math.sin((Math.PI * i * place) / points)),
    ]);
    this.magnitudes = new Float64Array(points + 1);
    this.residualCount = 2 * this.size + tolerance.zeros[0] + tolerance.zeros[1] + 1;
  }

  /** A smooth stand-in for `violation`, to be made small in the least-squares sense. It is written at `at` in `out`. */
  residuals(values: readonly number[], out: Float64Array, at = 0): void {
    const { size, errors, bands } = this;
    const gains = this.multiplyOut(values);
    let codingLoss = 0;
    for (let band = 0; band < 2; band++) {
      const weight = CREST / this.allowed[band];
      for (let k = 0; k < size; k++) out[at++] = weight * errors[band][k];
      for (const moment of this.moments[band]) out[at++] = dot(moment, 0, bands[band], 0, size) / gains[band];
      codingLoss -= dot(this.slopes[band], 0, errors[band], 0, size);
    }
    out[at] = Math.max(0, codingLoss) / this.tolerance.codingGainLossDb;
  }

  /** The largest share of any limit that is used; at most 1 within the tolerance. Beyond `giveUp` it may be too low. */
  violation(values: readonly number[], giveUp = Infinity): number {
    const { size, errors, bands, magnitudes } = this;
    const gains = this.multiplyOut(values);
    let worst = 0;
    for (let band = 0; band < 2; band++) {
      for (const moment of this.moments[band]) {
        worst = Math.max(worst, Math.abs(dot(moment, 0, bands[band], 0, size) / gains[band]));
      }
    }
    for (let band = 0; band < 2 && worst <= giveUp; band++) {
      this.waves.forEach(([cos, sin], i) => {
        magnitudes[i] = Math.sqrt(dot(cos, 0, errors[band], 0, size) ** 2 + dot(sin, 0, errors[band], 0, size) ** 2);
      });
      worst = Math.max(worst, curveExtremes(magnitudes).most / this.allowed[band]);
    }
    if (worst <= giveUp) {
      const codingLoss = this.idealCodingGain - codingGainDb(this.asFilters(bands));
      worst = Math.max(worst, codingLoss / this.tolerance.codingGainLossDb);
    }
    return Number.isNaN(worst) ? Infinity : worst;
  }

  /** Fills `bands` and `errors`, and returns the bands' gains. */
  private multiplyOut(values: readonly number[]): number[] {
    const { shape, taps, bands, size } = this;
    this.evaluations++;
    for (let i = 0; i < taps.length; i++) for (let k = 0; k < taps[i].length; k++) taps[i][k] = shape.steps[i].taps[k];
    for (let i = 0; i < values.length; i++) {
      const { step, pattern } = shape.genes[i];
      for (let k = 0; k < pattern.length; k++) taps[step][k] += pattern[k] * values[i];
    }
    for (const band of bands) band.fill(0)[-this.first] = 1;
    for (let i = 0; i < taps.length; i++) {
      const target = bands[shape.steps[i].target];
      const source = bands[1 - shape.steps[i].target];
      const { from, to, move } = this.reaches[i];
      for (let k = 0; k < taps[i].length; k++) {
        const tap = taps[i][k];
        for (let p = from - this.first, end = to - this.first; p <= end; p++)
          target[p + move + 2 * k] += tap * source[p];
      }
    }
    const gains = [dot(this.passes[0], 0, bands[0], 0, size), dot(this.passes[1], 0, bands[1], 0, size)];
    for (let band = 0; band < 2; band++) {
      const sign = Math.sign(band === 0 ? this.idealGains[0] : gains[1]);
      const factor = 1 / (this.isScaled ? sign * Math.abs(this.idealGains[band]) : gains[band]);
      const errors = this.errors[band];
      const built = bands[band];
      const ideal = this.ideal[band];
      for (let k = 0; k < size; k++) errors[k] = factor * built[k] - ideal[k];
    }
    return gains;
  }

  private asFilters(bands: readonly ArrayLike<number>[]): Filters {
    return bothBands((band) => ({ first: this.first, taps: Array.from(bands[band]) }));
  }

  /** What the coding gain wins for each unit of one tap, the synthesis being rescaled to keep an overall gain of 1. */
  private codingSlope(band: number, tap: number): number {
    const gainAt = (nudge: number): number => {
      const bands = this.ideal.map((taps) => taps.slice());
      bands[band][tap] += nudge;
      const determinant = bands[0].reduce((total, weight, k) => {
        const place = this.first + k;
        return total + (place % 2 === 0 ? weight : -weight) * (bands[1][-place - this.first] ?? 0);
      }, 0);
      return codingGainDb(this.asFilters([bands[0], bands[1].map((weight) => weight / determinant)]));
    };
    return (gainAt(NUDGE) - gainAt(-NUDGE)) / (2 * NUDGE);
  }
}
