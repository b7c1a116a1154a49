// The linear form of a word that feeds back on itself.
import { absolute } from '../../math/integers.js';
import { add, laurent, multiply, scale, type Laurent } from '../../math/laurent.js';
import { impulseResponse, LONGEST_RESPONSE } from '../../math/recursion.js';
import { addForms, boundForm, divideForm, formOf, type AffineForm } from './affine-form.js';

const EXTRA_BITS = 48;
/** A response is followed until it is this many bits below its peak. */
const FADED_BITS = 24n;

function followed({ low, weights }: Laurent, a: readonly bigint[]): Laurent {
  const response: bigint[] = [];
  let peak = 0n;
  let quiet = 0;
  for (let n = 0; n < weights.length || (quiet < a.length && n < weights.length + LONGEST_RESPONSE); n++) {
    let total = weights[n] ?? 0n;
    for (let j = 1; j < a.length && j <= n; j++) total -= a[j] * response[n - j];
    response.push(total / a[0]);
    const size = absolute(response[n]);
    if (size > peak) peak = size;
    quiet = size <= peak >> FADED_BITS ? quiet + 1 : 0;
  }
  return laurent(low, response);
}

/**
 * The w for which a[0] w[n] + a[1] w[n−1] + ... is `drive`, with a stable `a`. Each symbol's response is cut short and
 * rounded. What that leaves of the drive is known exactly, and its largest effect on w becomes one more symbol.
 */
export function loopForm(drive: AffineForm, a: readonly bigint[]): AffineForm {
  const response = impulseResponse(a);
  if (!response) throw new Error('the loop does not die down');
  const bits = EXTRA_BITS + a[0].toString(2).length;
  const unit = 1n << BigInt(bits);
  const parts = [...drive.weights].map(([symbol, past]) => {
    const wanted = scale(past, unit);
    const got = followed(wanted, a);
    return { symbol, got, left: add(wanted, scale(multiply(got, laurent(0, a)), -1n)) };
  });
  const atRest = a.reduce((total, value) => total + value);
  const { min, max } = boundForm({
    weights: new Map(parts.map(({ symbol, left }) => [symbol, left])),
    constant: (drive.constant * unit) % atRest,
    fractionBits: 0,
  });
  const gain = response.head.reduce((total, weight) => total + absolute(weight), response.tail);
  const slack = (gain * (max > -min ? max : -min)) / (a[0] << BigInt(response.fractionBits)) + 1n;
  const known = {
    weights: new Map(parts.map(({ symbol, got }) => [symbol, got])),
    constant: (drive.constant * unit) / atRest,
    fractionBits: 0,
  };
  return divideForm(addForms(known, formOf({ range: { min: -slack, max: slack } })), drive.fractionBits + bits);
}

/**
 * The most that such a w can be in magnitude when it starts from rest in the midst of its source, as at a frame's start.
 * The drive is the source, at most `amplitude`, weighted by `taps` from the newest back, and a rounding below a[0].
 */
export function restartedBound(taps: readonly bigint[], amplitude: bigint, a: readonly bigint[]): bigint {
  const response = impulseResponse(a);
  if (!response) throw new Error('the loop does not die down');
  const size = (values: readonly bigint[]): bigint => values.reduce((total, value) => total + absolute(value), 0n);
  // After n beats the newest n samples have their final weights, and a tap's length of older ones have part of theirs.
  let settled = 0n;
  let most = 0n;
  let partial = taps.map(() => 0n);
  for (const weight of response.head) {
    partial = taps.map((tap, k) => (partial[k + 1] ?? 0n) + weight * tap);
    if (settled + size(partial) > most) most = settled + size(partial);
    settled += absolute(partial[0]);
  }
  const total = (most + response.tail * size(taps)) * amplitude + (size(response.head) + response.tail) * a[0];
  return total / (a[0] << BigInt(response.fractionBits));
}
