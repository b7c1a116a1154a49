// A pair of filters as a 2 × 2 matrix of polynomials: a row for each band, a column for the even and the odd samples.
import { passGain, type FilterPair } from '../../ladder/pair.js';
import { absolute, span } from '../../math/integers.js';
import { add, scale } from '../../math/laurent.js';
import {
  cleaned,
  over,
  seriesProduct,
  scaledSeries,
  series,
  UNIT,
  weightAt,
  type Precise,
  type Series,
} from '../../math/precise.js';

export type PolyphaseRow = readonly [Series, Series];
export type Polyphase = readonly [PolyphaseRow, PolyphaseRow];

function phaseOf(filter: Series, offset: number): Series {
  const first = Math.floor((filter.low - offset) / 2);
  const weights = span(first, first + filter.weights.length / 2 + 1).map((k) => weightAt(filter, 2 * k + offset));
  return series(first, weights);
}

export const polyphaseOf = ([low, high]: FilterPair): Polyphase => [
  [phaseOf(low, 0), phaseOf(low, 1)],
  [phaseOf(high, -1), phaseOf(high, 0)],
];

export const difference = (a: Series, b: Series): Series => cleaned(add(a, scale(b, -1n)));

/** A single term if, and only if, the pair reconstructs perfectly. */
export function polyphaseDeterminant(pair: FilterPair): Series {
  const [[a, b], [c, d]] = polyphaseOf(pair);
  return difference(seriesProduct(a, d), seriesProduct(b, c));
}

/** The term of the largest magnitude. */
export const mainTerm = ({ low, weights }: Series): { power: number; weight: Precise } =>
  weights.reduce((main, weight, k) => (absolute(weight) > absolute(main.weight) ? { power: low + k, weight } : main), {
    power: 0,
    weight: 0n,
  });

/** The pair as a ladder can have it: the high band scaled and moved so that the determinant is 1. */
export function unimodular(pair: FilterPair, lowGain = passGain(pair[0], 0)): FilterPair {
  const low = scaledSeries(pair[0], over(lowGain, passGain(pair[0], 0)));
  const { power, weight } = mainTerm(polyphaseDeterminant([low, pair[1]]));
  return [low, scale(scaledSeries(pair[1], over(UNIT, weight)), 1n, -2 * power)];
}
