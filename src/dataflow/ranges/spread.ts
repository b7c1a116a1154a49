// The range of a signal that synthesis rebuilds, through all the levels below it: cascade.ts, the other way up.
import { span, sum } from '../../math/integers.js';
import { intersect, type Interval } from '../../math/interval.js';
import { ratio } from '../../math/laurent.js';
import { DOUBLES_ERROR, magnitude, MAX_SHARE_WORK, type Share } from './share.js';
import type { AffineForm, NoiseSymbol } from './affine-form.js';

/**
 * A signal of a stream, as the shares of symbols that lie from −1 to 1. Each sample of a symbol adds its share's
 * weights to the signal, `stride` samples after the one before.
 */
export interface Spread {
  readonly shares: readonly Share[];
  /** What the signal would reach if nothing cancelled, which bounds the error of doubles. */
  readonly size: number;
}

const radiusOf = ({ min, max }: Interval): number => Math.max(-Number(min), Number(max));

/** A signal of which only the range is known. */
export const freeSpread = (range: Interval): Spread => ({
  shares: [{ weights: Float64Array.of(radiusOf(range)), stride: 1 }],
  size: radiusOf(range),
});

/** What one sample of a symbol adds to the signal whose even and odd samples the forms give. */
function filterOf(symbol: NoiseSymbol, forms: readonly AffineForm[]): Float64Array {
  const pasts = forms.map(({ weights }) => weights.get(symbol) ?? { low: 0, weights: [] });
  const filter = new Float64Array(2 * Math.max(...pasts.map(({ low, weights }) => low + weights.length)));
  pasts.forEach(({ low, weights }, lane) => {
    const unit = 1n << BigInt(forms[lane].fractionBits);
    weights.forEach((weight, k) => (filter[2 * (low + k) + lane] = ratio(weight, unit)));
  });
  return filter;
}

function interpolated({ weights, stride }: Share, filter: Float64Array): Share {
  const result = new Float64Array(2 * weights.length + filter.length);
  filter.forEach((tap, delay) => {
    if (tap !== 0) for (let k = 0; k < weights.length; k++) result[2 * k + delay] += tap * weights[k];
  });
  return { weights: result, stride: 2 * stride };
}

/**
 * One level up. `forms` give the even and odd samples of a beat, from roundings and from the symbols of lanes 0 and 1,
 * which are `bands`. Past the work allowed there is no answer.
 */
export function spreadOneLevelUp(bands: readonly Spread[], forms: readonly AffineForm[]): Spread | undefined {
  const symbols = new Set(forms.flatMap(({ weights }) => [...weights.keys()]));
  const parts = [...symbols].map((symbol) => ({
    filter: filterOf(symbol, forms),
    spread: symbol.lane === undefined ? freeSpread(symbol.range) : bands[symbol.lane],
  }));
  parts.push({
    filter: Float64Array.from(forms, ({ constant, fractionBits }) => ratio(constant, 1n << BigInt(fractionBits))),
    spread: freeSpread({ min: 1n, max: 1n }),
  });
  const work = parts.map(
    ({ filter, spread }) => filter.filter(Boolean).length * sum(spread.shares.map(({ weights }) => weights.length)),
  );
  if (sum(work) > MAX_SHARE_WORK) return undefined;
  return {
    shares: parts.flatMap(({ filter, spread }) => spread.shares.map((share) => interpolated(share, filter))),
    size: sum(parts.map(({ filter, spread }) => magnitude(filter) * spread.size)),
  };
}

/** Each share counts in its own worst phase, so the bound holds however the bands are aligned. */
function reachOf({ weights, stride }: Share): number {
  const byPhase = span(0, stride - 1).fill(0);
  weights.forEach((weight, k) => (byPhase[k % stride] += Math.abs(weight)));
  return Math.max(...byPhase);
}

/** Of a signal's reach. The roundings' shares are many, and all below it. */
const SLIGHT = 1e-4;

/** The slight shares as one about which only its range is known, which is far less work to raise. */
export function condensed({ shares, size }: Spread): Spread {
  const reaches = shares.map(reachOf);
  const limit = SLIGHT * sum(reaches);
  const rest = { weights: Float64Array.of(sum(reaches.filter((reach) => reach < limit))), stride: 1 };
  return { shares: [...shares.filter((_, i) => reaches[i] >= limit), rest], size };
}

/** Narrows a range that is known to hold the signal. */
export function spreadRange({ shares, size }: Spread, known: Interval): Interval {
  const radius = Math.floor(sum(shares.map(reachOf)) + size * DOUBLES_ERROR);
  return Number.isFinite(radius) ? intersect(known, { min: -BigInt(radius), max: BigInt(radius) }) : known;
}
