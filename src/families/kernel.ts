import { dot } from '../math/dense.js';
import { addProduct, constant, spectrumProduct, reciprocal, repeated, type Spectrum } from '../math/spectrum.js';
import { coefficientPlaces, type StepShape } from './ladder-shape.js';

/** A row for each frequency, with the response of each list of places. */
function tableOf(lists: readonly (readonly number[])[], frequencies: readonly number[]): Spectrum {
  const table = constant(frequencies.length * lists.length, 0);
  frequencies.forEach((frequency, i) => {
    lists.forEach((places, k) => {
      for (const place of places) {
        table.re[i * lists.length + k] += Math.cos(Math.PI * frequency * place);
        table.im[i * lists.length + k] += Math.sin(Math.PI * frequency * place);
      }
    });
  });
  return table;
}

function weighed(fixed: Spectrum, table: Spectrum, weights: Float64Array): Spectrum {
  const size = weights.length;
  const total = constant(fixed.re.length, 0);
  for (let i = 0; i < fixed.re.length; i++) {
    total.re[i] = fixed.re[i] + dot(table.re, i * size, weights, 0, size);
    total.im[i] = fixed.im[i] + dot(table.im, i * size, weights, 0, size);
  }
  return total;
}

export interface KernelResponse {
  readonly value: Spectrum;
  /** One over the denominator; absent without poles. */
  readonly loopGain?: Spectrum;
}

/** One step's response at some frequencies. */
export class Kernel {
  /** A row for each frequency, with what each free coefficient adds to the numerator, and to the denominator. */
  readonly above: Spectrum;
  readonly below?: Spectrum;
  /** The numerator when they are all zero. */
  readonly fixedAbove: Spectrum;
  private readonly one: Spectrum;

  constructor(
    readonly shape: StepShape,
    frequencies: readonly number[],
  ) {
    const { free, fixed } = coefficientPlaces(shape);
    const side = (key: 'above' | 'below'): Spectrum =>
      tableOf(
        free.map((places) => places[key]),
        frequencies,
      );
    this.above = side('above');
    this.below = shape.poles > 0 ? side('below') : undefined;
    this.fixedAbove = tableOf([fixed.above], frequencies);
    this.one = constant(frequencies.length, 1);
  }

  respond(free: readonly number[]): KernelResponse {
    const weights = Float64Array.from(free);
    const loopGain = this.below && reciprocal(weighed(this.one, this.below, weights));
    const numerator = weighed(this.fixedAbove, this.above, weights);
    return { value: spectrumProduct(this.shape.factor, numerator, loopGain ?? this.one), loopGain };
  }

  /** For each frequency, factor × numerator − wanted × denominator: first with no free coefficient, then by each. */
  errorRows(wanted: Spectrum): { fixed: Spectrum; free: Spectrum } {
    const { factor } = this.shape;
    const size = this.above.re.length / wanted.re.length;
    const scaled = ({ re, im }: Spectrum): Spectrum => ({
      re: re.map((value) => factor * value),
      im: im.map((value) => factor * value),
    });
    const free = scaled(this.above);
    return {
      fixed: addProduct(scaled(this.fixedAbove), -1, wanted, this.one),
      free: this.below ? addProduct(free, -1, repeated(wanted, size), this.below) : free,
    };
  }
}
