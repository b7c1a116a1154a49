// The roots of a real polynomial, to the precise numbers' last digits.
import { isNoise, over, precise, squareRoot, times, toNumber, UNIT, type Precise } from './precise.js';

export interface Complex {
  readonly re: Precise;
  readonly im: Precise;
}

const ONE: Complex = { re: UNIT, im: 0n };
const MAX_SWEEPS = 200;

export const normOf = ({ re, im }: Complex): Precise => times(re, re) + times(im, im);
export const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });

export const complexTimes = (a: Complex, b: Complex): Complex => ({
  re: times(a.re, b.re) - times(a.im, b.im),
  im: times(a.re, b.im) + times(a.im, b.re),
});

export function complexOver(a: Complex, b: Complex): Complex {
  const norm = b.re * b.re + b.im * b.im;
  return { re: over(a.re * b.re + a.im * b.im, norm), im: over(a.im * b.re - a.re * b.im, norm) };
}

export function complexRoot(z: Complex): Complex {
  const modulus = squareRoot(normOf(z));
  const larger = squareRoot((modulus + (z.re < 0n ? -z.re : z.re)) / 2n);
  const smaller = over(z.im, 2n * larger);
  return z.re < 0n ? { re: smaller, im: larger } : { re: larger, im: smaller };
}

/**
 * The simple roots on or above the real axis, the constant weight being the first. Weierstrass's iteration, in full
 * precision throughout, because doubles cannot tell the roots of a long Daubechies polynomial apart.
 */
export function upperRoots(weights: readonly Precise[]): Complex[] {
  const degree = weights.length - 1;
  const radius = Math.abs(toNumber(weights[0]) / toNumber(weights[degree])) ** (1 / degree);
  const roots = Array.from({ length: degree }, (_, k): Complex => {
    const angle = (2 * Math.PI * k + 1) / degree;
    return { re: precise(radius * Math.cos(angle)), im: precise(radius * Math.sin(angle)) };
  });
  const valueAt = (z: Complex): Complex =>
    weights.reduceRight((value, re) => minus(complexTimes(value, z), { re: -re, im: 0n }), { re: 0n, im: 0n });
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let isSettled = true;
    roots.forEach((root, k) => {
      const spread = roots.reduce(
        (soFar, other, j) => (j === k ? soFar : complexTimes(soFar, minus(root, other))),
        ONE,
      );
      const step = complexOver(valueAt(root), complexTimes(spread, { re: weights[degree], im: 0n }));
      roots[k] = minus(root, step);
      isSettled &&= isNoise(step.re) && isNoise(step.im);
    });
    if (isSettled) return roots.map(({ re, im }) => ({ re, im: isNoise(im) ? 0n : im })).filter(({ im }) => im >= 0n);
  }
  throw new Error(`the roots of a polynomial of degree ${degree} did not converge`);
}
