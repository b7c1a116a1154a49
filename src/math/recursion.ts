// The recursion a[0] y[n] + a[1] y[n−1] + ... = x[n], with whole coefficients and a[0] > 0.
import { absolute, greatestCommonDivisor } from './integers.js';

/** Whether every pole lies strictly inside the unit circle: the Schur–Cohn test, with no rounding. */
export function isStableRecursion(coefficients: readonly bigint[]): boolean {
  for (let a = coefficients; a.length > 1;) {
    const last = a.length - 1;
    if (absolute(a[last]) >= a[0]) return false;
    const lower = a.slice(0, last).map((value, k) => a[0] * value - a[last] * a[last - k]);
    const common = lower.reduce(greatestCommonDivisor);
    a = lower.map((value) => value / common);
  }
  return true;
}

/** The impulse response of a[0] / A(z) times 2^fractionBits, cut short and rounded. */
export interface ImpulseResponse {
  readonly head: readonly bigint[];
  readonly fractionBits: number;
  /** Proved to be at least the sum of the magnitudes of all that `head` gets wrong or leaves out, in the same unit. */
  readonly tail: bigint;
}

/** A recursion that has not died down after this many samples is not followed any further. */
export const LONGEST_RESPONSE = 16_384;
const FRACTION_BITS = 72;
/** The share of the response, as a power of ½, that may be left to the tail. */
const TAIL_BITS = 24n;

/**
 * With h the head and r = 1 − h A / a[0] what it leaves undone, the true response is h / (1 − r). So it differs from h by
 * at most |h| |r| / (1 − |r|) in the sum of magnitudes, and |r| < 1 itself proves that it dies down.
 */
export function impulseResponse(a: readonly bigint[]): ImpulseResponse | undefined {
  const one = a[0] << BigInt(FRACTION_BITS);
  const head: bigint[] = [];
  const owed = (n: number): bigint => {
    let total = n === 0 ? one : 0n;
    for (let j = Math.max(1, n - head.length + 1); j < a.length && j <= n; j++) total -= a[j] * head[n - j];
    return total;
  };
  let size = 0n;
  let rounded = 0n;
  for (let n = 0; n < LONGEST_RESPONSE && size < one << 32n; n++) {
    const total = owed(n);
    head.push(total / a[0]);
    size += absolute(head[n]);
    rounded += absolute(total % a[0]);
    if (n >= a.length && absolute(total) > one >> TAIL_BITS) continue;
    let undone = rounded;
    for (let j = 1; j < a.length; j++) undone += absolute(owed(n + j));
    if (undone <= one >> TAIL_BITS) {
      return { head, fractionBits: FRACTION_BITS, tail: undone === 0n ? 0n : (size * undone) / (one - undone) + 1n };
    }
  }
  return undefined;
}

export interface Pole {
  readonly radius: number;
  /** From 0 to π; the conjugate is a pole too. */
  readonly angle: number;
}

/** The poles in floating point, by the Durand–Kerner iteration. */
export function polesOf(a: readonly number[]): Pole[] {
  const order = a.findLastIndex((value) => value !== 0);
  const re = Array.from({ length: order }, (_, i) => 0.9 * Math.cos(0.4 + (2 * Math.PI * i) / order));
  const im = Array.from({ length: order }, (_, i) => 0.9 * Math.sin(0.4 + (2 * Math.PI * i) / order));
  for (let round = 0, moved = Infinity; round < 500 && moved > 1e-26; round++) {
    moved = 0;
    for (let i = 0; i < order; i++) {
      let pr = a[0];
      let pi = 0;
      let qr = a[0];
      let qi = 0;
      for (let k = 0; k < order; k++) {
        [pr, pi] = [pr * re[i] - pi * im[i] + a[k + 1], pr * im[i] + pi * re[i]];
        const [dr, di] = k === i ? [1, 0] : [re[i] - re[k], im[i] - im[k]];
        [qr, qi] = [qr * dr - qi * di, qr * di + qi * dr];
      }
      const size = qr * qr + qi * qi || 1;
      const sr = (pr * qr + pi * qi) / size;
      const si = (pi * qr - pr * qi) / size;
      re[i] -= sr;
      im[i] -= si;
      moved = Math.max(moved, sr * sr + si * si);
    }
  }
  return re.map((x, i) => ({ radius: Math.hypot(x, im[i]), angle: Math.abs(Math.atan2(im[i], x)) }));
}
