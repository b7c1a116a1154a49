import { span, sum } from '../math/integers.js';
import { addProduct, constant, spectrumProduct, type Spectrum } from '../math/spectrum.js';
import { Kernel } from './kernel.js';
import { lastStepOf, type Coefficients, type LadderShape, type StepShape } from './ladder-shape.js';

/** Grid points from `from` up to but not including `to`. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** A band's derivatives by one step's numerator and, if it has poles, by its denominator. */
export interface Slopes {
  readonly above: Spectrum;
  readonly below?: Spectrum;
}

export interface BandResponse {
  readonly value: Spectrum;
  /** For each step that the band depends on. */
  readonly slopes: readonly Slopes[];
}

/** A pole shapes the response about as finely as this many taps. */
const TAPS_A_POLE = 4;

/** One band of a ladder shape, on frequencies that run from the middle of its passband to the middle of its stopband. */
export class BandGrid {
  readonly frequencies: readonly number[];
  readonly pass: Stretch;
  readonly transition: Stretch;
  readonly stop: Stretch;
  /** The point at half Nyquist. */
  readonly half: number;
  /** The steps up to the last that writes this band. */
  readonly steps: readonly StepShape[];
  readonly kernels: readonly Kernel[];
  readonly isReal: boolean;

  constructor(
    ladderShape: LadderShape,
    readonly band: 0 | 1,
    edge: number,
    pointsPerLobe: number,
  ) {
    this.steps = ladderShape.steps.slice(0, lastStepOf(ladderShape, band) + 1);
    const lengths = this.steps.map((step) => step.length + TAPS_A_POLE * step.poles);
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
    this.kernels = this.steps.map((step) => new Kernel(step, this.frequencies));
    this.isReal = this.steps.every((step) => step.form === 'symmetric');
  }

  /** Runs the ladder forward for the response, then backward for the slopes. */
  respond(coefficients: Coefficients): BandResponse {
    const count = this.frequencies.length;
    const kernels = this.kernels.map((kernel, i) => kernel.respond(coefficients[i]));
    const channels = [constant(count, 1), constant(count, 1)];
    const sources = this.steps.map(({ target, sign }, i) => {
      channels[target] = addProduct(channels[target], sign, kernels[i].value, channels[1 - target]);
      return channels[1 - target];
    });
    const influence = [0, 1].map((channel) => constant(count, Number(channel === this.band)));
    const slopes: Slopes[] = [];
    for (let i = this.steps.length - 1; i >= 0; i--) {
      const { target, sign, factor } = this.steps[i];
      const { value, loopGain } = kernels[i];
      const direct = spectrumProduct(sign * factor, influence[target], sources[i]);
      const above = loopGain ? spectrumProduct(1, direct, loopGain) : direct;
      slopes.unshift({ above, below: loopGain && spectrumProduct(-1 / factor, above, value) });
      influence[1 - target] = addProduct(influence[1 - target], sign, influence[target], value);
    }
    return { value: channels[this.band], slopes };
  }

  /** The geometric mean of the largest and the smallest passband magnitude. */
  gainOf({ re, im }: Spectrum): number {
    const powers = span(this.pass.from, this.pass.to - 1).map((i) => re[i] ** 2 + im[i] ** 2);
    return (Math.min(...powers) * Math.max(...powers)) ** 0.25;
  }
}
