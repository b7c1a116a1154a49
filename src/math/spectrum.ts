/** A complex value at each frequency. */
export interface Spectrum {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export function constant(count: number, value: number): Spectrum {
  // A typed array costs far more to allocate than to fill, so the parts share one.
  const both = new Float64Array(2 * count).fill(value, 0, count);
  return { re: both.subarray(0, count), im: both.subarray(count) };
}

/** base + factor × a × b */
export function addProduct(base: Spectrum | undefined, factor: number, a: Spectrum, b: Spectrum): Spectrum {
  const { re, im } = constant(a.re.length, 0);
  for (let i = 0; i < re.length; i++) {
    re[i] = (base ? base.re[i] : 0) + factor * (a.re[i] * b.re[i] - a.im[i] * b.im[i]);
    im[i] = (base ? base.im[i] : 0) + factor * (a.re[i] * b.im[i] + a.im[i] * b.re[i]);
  }
  return { re, im };
}

export const spectrumProduct = (factor: number, a: Spectrum, b: Spectrum): Spectrum =>
  addProduct(undefined, factor, a, b);

export const reciprocal = ({ re, im }: Spectrum): Spectrum => ({
  re: re.map((x, i) => x / (x * x + im[i] * im[i])),
  im: im.map((y, i) => -y / (re[i] * re[i] + y * y)),
});

/** Each value `times` over, to go with a table that has as many columns. */
export function repeated({ re, im }: Spectrum, times: number): Spectrum {
  const spread = (part: Float64Array): Float64Array =>
    new Float64Array(times * part.length).map((_, at) => part[Math.floor(at / times)]);
  return { re: spread(re), im: spread(im) };
}
