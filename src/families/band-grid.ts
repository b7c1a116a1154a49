import { dot } from '../math/dense.js';
import { span, sum } from '../math/integers.js';
import { freeCount, lastStepOf, offsetsOf, type Coefficients, type Skeleton, type StepShape } from './skeleton.js';

/** A complex value at each frequency. */
export interface Spectrum {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Grid points from `from` up to but not including `to`. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** A band's response, and its derivative by the response of each step that it depends on. */
export interface BandResponse {
  readonly value: Spectrum;
  readonly slopes: readonly Spectrum[];
}

const constant = (count: number, value: number): Spectrum => ({
  re: new Float64Array(count).fill(value),
  im: new Float64Array(count),
});

/** base + sign × a × b */
function addProduct(base: Spectrum, sign: number, a: Spectrum, b: Spectrum): Spectrum {
  const [re, im] = [base.re.slice(), base.im.slice()];
  for (let i = 0; i < re.length; i++) {
    re[i] += sign * (a.re[i] * b.re[i] - a.im[i] * b.im[i]);
    im[i] += sign * (a.re[i] * b.im[i] + a.im[i] * b.re[i]);
  }
  return { re, im };
}

function tapTable(shape: StepShape, frequencies: readonly number[]): Spectrum {
  const offsets = offsetsOf(shape);
  const table = constant(frequencies.length * offsets.length, 0);
  frequencies.forEach((frequency, i) => {
    offsets.forEach((places, k) => {
      for (const place of places) {
        table.re[i * offsets.length + k] += Math.cos(Math.PI * frequency * place);
        table.im[i * offsets.length + k] += Math.sin(Math.PI * frequency * place);
      }
    });
  });
  return table;
}

/** One band of a skeleton, on frequencies that run from the middle of its passband to the middle of its stopband. */
export class BandGrid {
  readonly frequencies: readonly number[];
  readonly pass: Stretch;
  readonly transition: Stretch;
  readonly stop: Stretch;
  /** The point at half Nyquist. */
  readonly half: number;
  /** The steps up to the last that writes this band. */
  readonly steps: readonly StepShape[];
  /** For each of them, a row for each frequency with the response of each free tap. */
  readonly tables: readonly Spectrum[];
  readonly isReal: boolean;

  constructor(
    skeleton: Skeleton,
    readonly band: 0 | 1,
    edge: number,
    pointsPerLobe: number,
  ) {
    this.steps = skeleton.steps.slice(0, lastStepOf(skeleton, band) + 1);
    const lengths = this.steps.map((step) => step.length);
    const lobes = (Math.max(0, ...lengths) + sum(lengths)) / 2 + 2;
    const inBand = Math.ceil(pointsPerLobe * lobes * Math.max(edge, 0.15));
    const between = 2 * Math.ceil(pointsPerLobe * (lobes * (0.5 - edge) + 0.5));
    // Lobes crowd toward a band's edge, and so do the points.
    const side = span(0, inBand).map((i) => edge * ((i / inBand) * 0.3 + 0.7 * Math.sin((i / inBand) * (Math.PI / 2))));
    const middle = span(1, between - 1).map((i) => edge + ((1 - 2 * edge) * i) / between);
    const rising = [...side, ...middle, ...side.map((frequency) => 1 - frequency).reverse()];
    this.frequencies = band === 0 ? rising : rising.reverse();
    this.pass = { from: 0, to: side.length };
    this.transition = { from: side.length, to: side.length + middle.length };
    this.stop = { from: this.transition.to, to: rising.length };
    this.half = (rising.length - 1) / 2;
    this.tables = this.steps.map((step) => tapTable(step, this.frequencies));
    this.isReal = this.steps.every((step) => step.symmetric);
  }

  stepResponse(index: number, taps: readonly number[]): Spectrum {
    const [table, size, values] = [this.tables[index], freeCount(this.steps[index]), Float64Array.from(taps)];
    const response = constant(this.frequencies.length, 0);
    for (let i = 0; i < this.frequencies.length; i++) {
      response.re[i] = dot(table.re, i * size, values, 0, size);
      response.im[i] = dot(table.im, i * size, values, 0, size);
    }
    return response;
  }

  /** Runs the ladder forward for the response, then backward for the slopes. */
  respond(coefficients: Coefficients): BandResponse {
    const count = this.frequencies.length;
    const kernels = this.steps.map((_, i) => this.stepResponse(i, coefficients[i]));
    const channels = [constant(count, 1), constant(count, 1)];
    const sources = this.steps.map(({ target, sign }, i) => {
      channels[target] = addProduct(channels[target], sign, kernels[i], channels[1 - target]);
      return channels[1 - target];
    });
    const influence = [0, 1].map((channel) => constant(count, Number(channel === this.band)));
    const slopes = this.steps.map(() => constant(count, 0));
    for (let i = this.steps.length - 1; i >= 0; i--) {
      const { target, sign } = this.steps[i];
      slopes[i] = addProduct(slopes[i], sign, influence[target], sources[i]);
      influence[1 - target] = addProduct(influence[1 - target], sign, influence[target], kernels[i]);
    }
    return { value: channels[this.band], slopes };
  }

  /** The geometric mean of the largest and the smallest passband magnitude. */
  gainOf({ re, im }: Spectrum): number {
    const powers = span(this.pass.from, this.pass.to - 1).map((i) => re[i] ** 2 + im[i] ** 2);
    return (Math.min(...powers) * Math.max(...powers)) ** 0.25;
  }
}
