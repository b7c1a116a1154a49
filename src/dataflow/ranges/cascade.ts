// The range of a band through all the levels that lead to it. Level by level, the peak gains would multiply, though no
// input can reach them all at once.
import { sum } from '../../math/integers.js';
import type { Interval } from '../../math/interval.js';
import { ratio, type Laurent } from '../../math/laurent.js';
import type { AffineForm } from './affine-form.js';
import { DOUBLES_ERROR, magnitude, MAX_SHARE_WORK, type Share } from './share.js';

/** A band of a stream, as its middle value and the shares of symbols that lie from −1 to 1. The first is the input. */
export interface Cascade {
  readonly shares: readonly Share[];
  readonly middle: number;
  /** The index of the newest input sample in the band's sample 0. */
  readonly newest: number;
  /** What the band would reach if nothing cancelled, which bounds the error of doubles. */
  readonly size: number;
}

const halves = ({ min, max }: Interval): [middle: number, radius: number] => [
  Number(max + min) / 2,
  Number(max - min) / 2,
];

export function inputCascade(range: Interval): Cascade {
  const [middle, radius] = halves(range);
  return {
    shares: [{ weights: Float64Array.of(radius), stride: 1 }],
    middle,
    newest: 0,
    size: Math.abs(middle) + radius,
  };
}

function filtered({ weights, stride }: Share, filter: Float64Array): Share {
  const result = new Float64Array(weights.length + stride * filter.length);
  filter.forEach((tap, delay) => {
    if (tap !== 0) for (let k = 0; k < weights.length; k++) result[stride * delay + k] += tap * weights[k];
  });
  return { weights: result, stride: 2 * stride };
}

/** One level further. `form` gives the new band, `lag` samples late, from the symbols of lanes 0 and 1 and from roundings. */
export function deepened(parent: Cascade, form: AffineForm, lag: number): Cascade | undefined {
  const unit = 1n << BigInt(form.fractionBits);
  const real = ({ weights }: Laurent): Float64Array => Float64Array.from(weights, (weight) => ratio(weight, unit));
  const filter = new Float64Array(
    2 * Math.max(0, ...[...form.weights.values()].map(({ low, weights }) => low + weights.length)),
  );
  if (filter.length * sum(parent.shares.map(({ weights, stride }) => weights.length + stride)) > MAX_SHARE_WORK)
    return undefined;
  const roundings: Share[] = [];
  let middle = ratio(form.constant, unit);
  let size = Math.abs(middle);
  for (const [{ range, lane }, past] of form.weights) {
    const weights = real(past);
    const [own, radius] = lane === undefined ? halves(range) : [parent.middle, 0];
    middle += own * weights.reduce((total, weight) => total + weight, 0);
    size += magnitude(weights) * (lane === undefined ? Math.abs(own) + radius : parent.size);
    if (lane === undefined) roundings.push({ weights: weights.map((weight) => weight * radius), stride: 1 });
    else weights.forEach((weight, k) => (filter[2 * (past.low + k) + 1 - lane] = weight));
  }
  const shares = [...parent.shares.map((share) => filtered(share, filter)), ...roundings];
  return { shares, middle, size, newest: parent.newest + parent.shares[0].stride * (2 * lag + 1) };
}

/** Narrows a range that is known to hold the band. It keeps zero, which a stream holds before its reset. */
export function cascadeRange({ shares, middle, size }: Cascade, known: Interval): Interval {
  const radius = sum(shares.map(({ weights }) => magnitude(weights))) + size * DOUBLES_ERROR;
  if (!Number.isFinite(middle + radius)) return known;
  const min = BigInt(Math.min(0, Math.ceil(middle - radius)));
  const max = BigInt(Math.max(0, Math.floor(middle + radius)));
  return { min: min > known.min ? min : known.min, max: max < known.max ? max : known.max };
}
