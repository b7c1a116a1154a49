// How far a pair is from perfect reconstruction, and the nearest pair that has it.
import { responseError } from '../../ladder/loss.js';
import { alignedTo, bothBands, filtersOf, passGain, type FilterPair } from '../../ladder/pair.js';
import { absolute, span } from '../../math/integers.js';
import { add, ZERO } from '../../math/laurent.js';
import { gramOf, largest, solveLinear } from '../../math/precise-solve.js';
import { inner, over, scaledSeries, series, times, toNumber, total, UNIT, weightAt } from '../../math/precise.js';
import { polyphaseDeterminant, mainTerm, unimodular } from './polyphase.js';

const MAX_ITERATIONS = 40;
/** Places beyond each end of a filter that may be given a tap. */
const MARGINS = [0, 1, 2, 4];
const PERFECT = 2 ** -340;
/** Lets equations that repeat each other, or that hold whatever the taps, be solved with the rest. */
const DAMPING = UNIT >> 400n;

/** The most that analysis and synthesis together can change a sample, as a share of the signal's peak. */
export function reconstructionError(pair: FilterPair): number {
  const determinant = polyphaseDeterminant(pair);
  const main = absolute(mainTerm(determinant).weight);
  return main === 0n ? Infinity : toNumber(over(total(determinant.weights.map(absolute)) - main, main));
}

/** The most by which either band's response differs, as a share of its gain. */
export function responseChange(given: FilterPair, changed: FilterPair): number {
  const before = filtersOf(given);
  const after = alignedTo(before, filtersOf(changed));
  return Math.max(...bothBands((band) => responseError(after[band], before[band], band)));
}

/** Newton's method with the least change at each step, so symmetry and orthogonality survive. */
function project(given: FilterPair, places: readonly (readonly number[])[], blocksDc: boolean): FilterPair | undefined {
  const unknowns = places.flatMap((own, band) => own.map((place) => ({ band, place })));
  const main = 2 * mainTerm(polyphaseDeterminant(given)).power;
  // The determinant's terms are the alternating convolution of the two filters, at even places.
  const sums = new Set(places[0].flatMap((low) => places[1].map((high) => low + high)));
  const terms = [...sums].filter((term) => term % 2 === 0 && term !== main);
  let pair = given;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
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
    const moved = taps.map((tap, k) => tap - total(rows.map((row, i) => times(shares[i], row[k]))));
    pair = bothBands((band) =>
      unknowns.reduce(
        (filter, one, k) => (one.band === band ? add(filter, series(one.place, [moved[k]])) : filter),
        ZERO,
      ),
    );
  }
  return undefined;
}

/**
 * Zero taps stay zero, unless that forces a large change: the smallest taps at a filter's ends may have been printed
 * as zeros. With `blocksDc` the high band's taps also come to sum to zero. Undefined if nothing converges.
 */
export function nearestPerfect(given: FilterPair, blocksDc = false): FilterPair | undefined {
  const unit = bothBands((band) => scaledSeries(given[band], over(UNIT, passGain(given[band], band))));
  const enough = 3 * (reconstructionError(unit) + (blocksDc ? Math.abs(toNumber(total(unit[1].weights))) : 0)) + 1e-14;
  let best = undefined as FilterPair | undefined;
  let least = Infinity;
  for (const margin of MARGINS) {
    const places = unit.map((filter) =>
      span(filter.low - margin, filter.low + filter.weights.length - 1 + margin).filter(
        (place) => margin > 0 || weightAt(filter, place) !== 0n,
      ),
    );
    const found = project(unit, places, blocksDc);
    const change = found ? responseChange(unit, found) : Infinity;
    if (change < least / 2) [best, least] = [found, change];
    if (least <= enough) break;
  }
  return best;
}
