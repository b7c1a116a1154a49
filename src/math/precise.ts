// Real numbers in binary fixed point. Dyadic values stay exact, which decimal arithmetic cannot offer, and a product
// is quick enough for the inner loop of a search.
import { absolute, greatestCommonDivisor } from './integers.js';
import { laurent, multiply, type Laurent } from './laurent.js';

/** A real number times 2^BITS. Sums and whole multiples need no helper. */
export type Precise = bigint;
/** A polynomial whose weights are precise. */
export type Series = Laurent;

const BITS = 512n;
export const UNIT: Precise = 1n << BITS;
/** Far above the rounding errors that a long computation gathers, and far below any true tap. */
const NOISE: Precise = UNIT >> 256n;
const SCALE = 2 ** Number(BITS);

export const times = (a: Precise, b: Precise): Precise => (a * b) >> BITS;
/** The quotient of two precise numbers, or of two whole ones. */
export const over = (a: bigint, b: bigint): Precise => (a << BITS) / b;
export const precise = (value: number): Precise => BigInt(Math.round(value * SCALE));
export const toNumber = (value: Precise): number => Number(value) / SCALE;
export const isNoise = (value: Precise): boolean => absolute(value) < NOISE;
export const total = (values: readonly Precise[]): Precise => values.reduce((soFar, value) => soFar + value, 0n);

export const inner = (a: readonly Precise[], b: readonly Precise[]): Precise =>
  a.reduce((soFar, value, k) => soFar + value * b[k], 0n) >> BITS;

export function squareRoot(value: Precise): Precise {
  let root = precise(Math.sqrt(toNumber(value)));
  for (let correctBits = 48; root > 0n && correctBits < 2 * Number(BITS); correctBits *= 2) {
    root = (root + over(value, root)) >> 1n;
  }
  return root;
}

export const ROOT_TWO = squareRoot(2n * UNIT);

/** The whole number `value` × 2^bits, if it is one. */
export function wholeAt(value: Precise, bits: number): bigint | undefined {
  const dropped = BITS - BigInt(bits);
  const whole = (value + (1n << (dropped - 1n))) >> dropped;
  return isNoise(value - (whole << dropped)) ? whole : undefined;
}

/** The fraction that a value stands for, if its denominator is a power of two or has at most 110 bits. */
export function asFraction(value: Precise): [numerator: bigint, denominator: bigint] | undefined {
  if (BigInt.asUintN(64, value) === 0n) {
    const common = greatestCommonDivisor(value, UNIT);
    return [value / common, UNIT / common];
  }
  // Continued fractions.
  let rest = absolute(value);
  let divisor = UNIT;
  let p = 1n;
  let q = 0n;
  let olderP = 0n;
  let olderQ = 1n;
  while (divisor !== 0n) {
    const term = rest / divisor;
    [rest, divisor, p, q, olderP, olderQ] = [divisor, rest % divisor, term * p + olderP, term * q + olderQ, p, q];
    if (q >> 110n > 0n) return undefined;
    if (isNoise(divisor / q)) break;
  }
  return [value < 0n ? -p : p, q];
}

/** Takes what is only rounding error for zero. */
export const series = (low: number, weights: readonly Precise[]): Series =>
  laurent(
    low,
    weights.map((weight) => (isNoise(weight) ? 0n : weight)),
  );

export const cleaned = ({ low, weights }: Series): Series => series(low, weights);

export function seriesProduct(a: Series, b: Series): Series {
  const { low, weights } = multiply(a, b);
  return series(
    low,
    weights.map((weight) => weight >> BITS),
  );
}

export const scaledSeries = (a: Series, factor: Precise): Series => seriesProduct(a, { low: 0, weights: [factor] });

export const power = (base: Series, exponent: number): Series =>
  Array<Series>(exponent)
    .fill(base)
    .reduce(seriesProduct, series(0, [UNIT]));

export const weightAt = ({ low, weights }: Series, position: number): Precise => weights[position - low] ?? 0n;

export const reversed = ({ low, weights }: Series): Series => laurent(1 - low - weights.length, weights.toReversed());

/** The weights at odd powers negated: what passed DC passes Nyquist. */
export const alternated = ({ low, weights }: Series): Series => ({
  low,
  weights: weights.map((weight, k) => ((low + k) % 2 === 0 ? weight : -weight)),
});

export const withSum = (a: Series, sum: Precise): Series => scaledSeries(a, over(sum, total(a.weights)));
