// How far a pair is from perfect reconstruction, and the nearest pair that has it.
import { bothBands, type FilterPair } from '../../ladder/pair.js';
import { absolute, span } from '../../math/integers.js';
import { gramOf, largest, solveLinear } from '../../math/precise-solve.js';
import { inner, over, series, toNumber, total, UNIT, weightAt, type Precise } from '../../math/precise.js';
import { determinantOf, mainTerm, unimodular } from './polyphase.js';

const MOST_ITERATIONS = 40;
const PERFECT = 2 ** -340;
/** Lets equations that repeat each other, or that hold whatever the taps, be solved with the rest. */
const DAMPING = UNIT >> 400n;

/** The most that analysis and synthesis together can change a sample, as a share of the signal's peak. */
export function reconstructionError(pair: FilterPair): number {
  const determinant = determinantOf(pair);
  const main = absolute(mainTerm(determinant).weight);
  return main === 0n ? Infinity : toNumber(over(total(determinant.weights.map(absolute)) - main, main));
}

/**
 * Newton's method with the least change at each step, so symmetry and orthogonality survive. Zero taps stay zero.
 * With `blocksDc` the high band's taps also come to sum to zero. Undefined if it does not converge.
 */
export function nearestPerfect(given: FilterPair, blocksDc = false): FilterPair | undefined {
  let pair = given;
  const unknowns = pair.flatMap(({ low, weights }, band) =>
    weights.flatMap((weight, k) => (weight === 0n ? [] : [{ band, place: low + k }])),
  );
  const [oldest, count] = [pair[0].low + pair[1].low, pair[0].weights.length + pair[1].weights.length - 1];
  const main = 2 * mainTerm(determinantOf(pair)).power;
  // The determinant's terms are the alternating convolution of the two filters, at even places.
  const terms = span(oldest, oldest + count - 1).filter((place) => place % 2 === 0 && place !== main);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const rows = terms.map((term) =>
      unknowns.map(({ band, place }) => weightAt(pair[1 - band], term - place) * (place % 2 === 0 ? 1n : -1n)),
    );
    const taps = unknowns.map(({ band, place }) => weightAt(pair[band], place));
    const residuals = rows.map((row) => inner(row, taps) / 2n);
    if (blocksDc) {
      rows.push(unknowns.map(({ band }) => BigInt(band) * UNIT));
      residuals.push(total(pair[1].weights));
    }
    if (largest(residuals) < PERFECT) return unimodular(pair);
    const gram = gramOf(rows).map((row, i) => row.with(i, row[i] + DAMPING));
    const shares = solveLinear(gram, residuals);
    if (!shares) return undefined;
    const moved = (k: number): Precise =>
      taps[k] -
      inner(
        shares,
        rows.map((row) => row[k]),
      );
    pair = bothBands((band) => {
      const weights = given[band].weights.map(() => 0n);
      unknowns.forEach((one, k) => one.band === band && (weights[one.place - given[band].low] = moved(k)));
      return series(given[band].low, weights);
    });
  }
  return undefined;
}
