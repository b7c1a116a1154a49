// Orthogonal IIR wavelets, after Herley and Vetterli, and Selesnick. Throughout, y = sin²(ω/2).
import { fedBack, IMPULSE, convolved, backwards, scaledFilter, trimmed } from '../../ladder/impulses.js';
import { bothBands, type Filter } from '../../ladder/pair.js';
import { span, sum } from '../../math/integers.js';
import { add, laurent, multiply, ONE, scale, ZERO, type Laurent } from '../../math/laurent.js';
import { complexOver, normOf, upperRoots, type Complex } from '../../math/precise-roots.js';
import { over, precise, series, toNumber, UNIT } from '../../math/precise.js';
import { allpassCircuit, type RealSection } from '../circuits/allpass.js';
import { filtersAt } from '../circuits/circuit.js';
import { polynomialWithRoot, innerZeros } from './daubechies.js';
import type { Recursion, Wavelet } from './wavelet.js';

const FADED = 1e-14;

const binomial = (n: number, k: number): bigint =>
  span(1, k).reduce((total, i) => (total * BigInt(n - k + i)) / BigInt(i), 1n);

const REST = laurent(0, [1n, -1n]);
const raised = (base: Laurent, exponent: number): Laurent =>
  span(1, exponent).reduce((total) => multiply(total, base), ONE);
const composed = (outer: Laurent, inner: Laurent): Laurent =>
  outer.weights.reduce((total, weight, k) => add(total, scale(raised(inner, outer.low + k), weight)), ZERO);

const productOf = (factors: readonly (readonly number[])[]): Filter =>
  factors.map((taps) => ({ first: 0, taps })).reduce((a, b) => convolved(a, b), IMPULSE);

function waveletOf(filters: readonly Filter[], recursive: Recursion): Wavelet {
  const pair = bothBands((band) => {
    const { first, taps } = trimmed(filters[band], FADED);
    return series(first, taps.map(precise));
  });
  return { pair, recursive };
}

/** The causal low band of least phase whose power is 2 C(y) / (C(y) + C(1 − y)), with C = (1 − y)^zeros times `rest`. */
function fromPower(zeros: number, rest: Laurent): Wavelet {
  const own = multiply(raised(REST, zeros), rest);
  const factors = ({ weights }: Laurent): number[][] =>
    weights.length < 2
      ? []
      : innerZeros(weights.map((weight) => over(weight, weights[0] < 0n ? -weights[0] : weights[0]))).map((root) =>
          polynomialWithRoot(root).map(toNumber),
        );
  const shape = productOf([...factors(rest), ...span(1, zeros).map(() => [1, 1])]);
  const poles = factors(add(own, composed(own, REST)));
  const denominator = productOf(poles).taps.map((a, k) => (k % 2 === 0 ? a : 0));
  const numerator = scaledFilter(shape, (Math.SQRT2 * sum(denominator)) / sum(shape.taps));
  const low = poles.reduce((signal, [, ...feedback]) => fedBack(signal, { feedback, shift: 0 }), numerator);
  const high = { first: 0, taps: low.taps.map((tap, k) => (k % 2 === 0 ? tap : -tap)) };
  return waveletOf([backwards(low), high], { zeros, numerator: numerator.taps, denominator });
}

/** Half the sum and half the difference of two branches of sections, times √2. */
function fromSections(zeros: number, sections: readonly RealSection[]): Wavelet {
  const { analysis, constants } = allpassCircuit(sections, FADED);
  const [low, high] = filtersAt(analysis, constants);
  const loops = sections.map(({ coefficients, backward }) => {
    const taps = [1, ...coefficients.flatMap((a) => [0, a])];
    return backward ? taps.reverse() : taps;
  });
  const denominator = productOf(loops).taps;
  const { taps } = trimmed(convolved(backwards(scaledFilter(low, Math.SQRT2)), { first: 0, taps: denominator }), 1e-11);
  return waveletOf([scaledFilter(low, Math.SQRT2), scaledFilter(high, Math.SQRT1_2)], {
    zeros,
    numerator: taps.slice(1, -1),
    denominator,
    sections,
  });
}

/** Of odd order it is a sum of allpass sections, which take turns at the two branches. */
export const butterworth = (order: number): Wavelet =>
  order % 2 === 0
    ? fromPower(order, ONE)
    : fromSections(
        order,
        span(1, order >> 1).map((k) => ({
          channel: 1 - (k % 2),
          coefficients: [Math.tan((k * Math.PI) / (2 * order)) ** 2],
        })),
      );

/** Between Daubechies' filter, which has no poles, and Butterworth's, which has no zeros but those at Nyquist. */
export function maximallyFlat(zeros: number, poles: number): Wavelet {
  const others = zeros - poles - 1;
  return fromPower(
    zeros,
    laurent(
      0,
      span(0, others).map((k) => binomial(others + poles - k, poles) * binomial(others + k, k)),
    ),
  );
}

/** Herley and Vetterli's: the maximally flat filter with the fewest other zeros but Butterworth's. */
export const intermediate = (zeros: number): Wavelet => maximallyFlat(zeros, zeros - 2 - (zeros % 2));

/** Its scaling function spans the splines of this order. */
export function recursiveSpline(order: number): Wavelet {
  // The B-spline of twice the order at k from its centre, times a factorial.
  const sample = (k: number): bigint =>
    span(0, order - k).reduce(
      (total, j) =>
        total + (j % 2 === 0 ? 1n : -1n) * binomial(2 * order, j) * BigInt(order - k - j) ** BigInt(2 * order - 1),
      0n,
    );
  const cosines = [ONE, laurent(0, [1n, -2n])];
  for (const k of span(2, order))
    cosines.push(add(scale(multiply(cosines[1], cosines[k - 1]), 2n), scale(cosines[k - 2], -1n)));
  return fromPower(
    order,
    span(0, order - 1).reduce((total, k) => add(total, scale(cosines[k], sample(k) * (k === 0 ? 1n : 2n))), ZERO),
  );
}

/** The denominator of Thiran's maximally flat allpass, for τ = eighths / 8. */
export function flatAllpass(order: number, eighths: number): bigint[] {
  return span(0, order).map((n) => {
    const product = (start: number): bigint =>
      span(0, n - 1).reduce((total, j) => total * BigInt(eighths + 4 * (start + j)), 1n);
    return over((n % 2 === 0 ? 1n : -1n) * binomial(order, n) * product(0), product(order + 1));
  });
}

/** A pole outside the unit circle is one inside it with time reversed. */
function sectionsOf(denominator: readonly bigint[], channel: number, isReversed: boolean): RealSection[] {
  return upperRoots(denominator.toReversed()).map((pole) => {
    const isOutside = normOf(pole) > UNIT;
    const inner: Complex = isOutside ? complexOver({ re: UNIT, im: 0n }, pole) : pole;
    return {
      channel,
      coefficients: polynomialWithRoot(inner).slice(1).map(toNumber),
      backward: isOutside !== isReversed || undefined,
    };
  });
}

/** One allpass beside a delay of 2 * delay + 1 samples. */
export const allpassSum = (order: number, delay = order - 1): Wavelet =>
  fromSections(2 * order + 1, sectionsOf(flatAllpass(order, 4 * delay + 2 - 4 * order), 0, false));

/** One allpass beside itself reversed, which makes the low band symmetric and the high band antisymmetric. */
export function symmetricAllpassSum(order: number): Wavelet {
  const denominator = flatAllpass(order, 1 - 4 * order);
  return fromSections(2 * order + 1, [...sectionsOf(denominator, 0, false), ...sectionsOf(denominator, 1, true)]);
}
