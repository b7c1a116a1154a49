// Wavelets that share out the factors of Daubechies' half-band filter: hers, symlets, splines and the near-orthogonal
// banks of Cohen, Daubechies and Feauveau. Throughout, y = sin²(ω/2).
import { span } from '../../math/integers.js';
import { add, scale, ZERO } from '../../math/laurent.js';
import {
  complexOver,
  complexRoot,
  complexTimes,
  minus,
  normOf,
  upperRoots,
  type Complex,
} from '../../math/precise-roots.js';
import { power, seriesProduct, series, toNumber, UNIT, type Precise, type Series } from '../../math/precise.js';
import { orthogonal, type Wavelet } from './wavelet.js';

const ONE: Complex = { re: UNIT, im: 0n };
const Y = series(-1, [-UNIT / 4n, UNIT / 2n, -UNIT / 4n]);

/** The weights of the polynomial B in y for which (1 − y)^order B is half-band. */
export function halfBandWeights(order: number): Precise[] {
  let binomial = 1n;
  return span(0, order - 1).map(
    (k) => (binomial = k === 0 ? 1n : (binomial * BigInt(order - 1 + k)) / BigInt(k)) * UNIT,
  );
}

/** The zero-phase filter that is this polynomial in y. */
export const inY = (weights: readonly Precise[]): Series =>
  weights.reduceRight((soFar, weight) => add(seriesProduct(soFar, Y), series(0, [weight])), ZERO);

/** So many zeros at Nyquist, centred on 0, or on 1/2 if they are odd in number. */
export const binomialFilter = (zeros: number): Series =>
  scale(power(series(0, [UNIT / 2n, UNIT / 2n]), zeros), 1n, -Math.floor(zeros / 2));

/** The real polynomial with this root and its conjugate, the highest power first. */
export const polynomialWithRoot = (root: Complex): Precise[] =>
  root.im === 0n ? [UNIT, -root.re] : [UNIT, -2n * root.re, normOf(root)];

const angleOf = ({ re, im }: Complex): number => Math.abs(Math.atan2(toNumber(im), toNumber(re)));

/** Of the zero-phase filter that is this polynomial in y: those inside the unit circle, one of each conjugate pair, by rising angle. */
export function innerZeros(weights: readonly Precise[]): Complex[] {
  const zeros = upperRoots(weights).map((y) => {
    const cosine = { re: UNIT - 2n * y.re, im: -2n * y.im };
    const zero = minus(cosine, complexRoot(minus(complexTimes(cosine, cosine), ONE)));
    return normOf(zero) < UNIT ? zero : complexOver(ONE, zero);
  });
  return zeros.sort((a, b) => angleOf(a) - angleOf(b));
}

/** `sides` says for each zero whether it stays inside the unit circle (i) or is reflected out (o). */
export function spectralFactor(order: number, sides = ''): Wavelet {
  const factors = innerZeros(halfBandWeights(order)).map((zero, k) =>
    polynomialWithRoot(sides[k] === 'o' ? complexOver(ONE, zero) : zero),
  );
  const lowpass = factors.map((weights) => series(0, weights)).reduce(seriesProduct, binomialFilter(order));
  return orthogonal({ ...lowpass, low: 0 });
}

/** Which factor is "the" symlet, and which way round, is a convention. This is PyWavelets', from order 2 on. */
export const SYMLET_SIDES: readonly string[] = [
  'i i io oi oio oii ioio iooi oioio iooii oioioi iioooi iiooioi',
  'iioooii oiiooioi ioooiiio oiooiioio iioioooii oioiiooioi',
].flatMap((line) => line.split(' '));

export const symlet = (order: number): Wavelet => spectralFactor(order, SYMLET_SIDES[order - 2]);

/** [analysis, synthesis]: the B-spline of this order synthesises, and the rest of the half-band filter analyses. */
export const splineLowpasses = (order: number, dualOrder: number): [Series, Series] => [
  seriesProduct(binomialFilter(dualOrder), inY(halfBandWeights((order + dualOrder) / 2))),
  binomialFilter(order),
];

/** As a spline, but synthesis also takes one root in y with its conjugate: the `taken`th by rising real part. */
export function sharedLowpasses(order: number, dualOrder: number, taken: number): [Series, Series] {
  const roots = upperRoots(halfBandWeights((order + dualOrder) / 2)).sort((a, b) => toNumber(a.re - b.re));
  const factors = roots.map((root) => inY(polynomialWithRoot(root).reverse()));
  return [
    factors.toSpliced(taken, 1).reduce(seriesProduct, binomialFilter(dualOrder)),
    seriesProduct(factors[taken], binomialFilter(order)),
  ];
}
