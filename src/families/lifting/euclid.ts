// Daubechies and Sweldens' factorisation. Each division in Euclid's algorithm on one band's two phases is a lifting
// step, and may cancel terms at either end, so the factorisations form a tree. A beam search walks it.
import { parityOf, type FilterPair, type RealStep } from '../../ladder/pair.js';
import { span, sum } from '../../math/integers.js';
import { add } from '../../math/laurent.js';
import {
  cleaned,
  over,
  precise,
  seriesProduct,
  series,
  times,
  toNumber,
  UNIT,
  weightAt,
  type Series,
} from '../../math/precise.js';
import { difference, polyphaseOf, type Polyphase } from './polyphase.js';

export interface Walk {
  /** The band whose phases are divided. */
  readonly band: 0 | 1;
  /** Partial factorisations kept at each length. */
  readonly width: number;
  readonly admits?: (taps: Series) => boolean;
  /** Take the even sample from the odd one first, and let no later step carry DC into the odd channel. Needs band 1. */
  readonly blocksDc?: boolean;
  /** Terms up to this size at a remainder's ends would have cancelled, had the taps been given to more digits. */
  readonly negligible?: number;
}

interface Partial {
  /** What is left to do after the steps. */
  readonly rest: Polyphase;
  readonly steps: readonly RealStep[];
  readonly cost: number;
}

const FIRST_DIFFERENCE = series(0, [UNIT, -UNIT]);
const lengthOf = ({ weights }: Series): number => weights.length;

export const isSymmetricStep = ({ taps }: Pick<RealStep, 'taps'>): boolean =>
  lengthOf(taps) % 2 === 0 && parityOf(taps) === 1;

/** The quotient that cancels the dividend's `oldest` first terms, and as many of its last as it then can. */
function quotient(dividend: Series, divisor: Series, oldest: number): Series {
  const rest = [...dividend.weights];
  const last = lengthOf(divisor) - 1;
  const weights = Array<bigint>(rest.length - last).fill(0n);
  const cancel = (k: number, by: number): void => {
    weights[k] = over(rest[k + by], divisor.weights[by]);
    divisor.weights.forEach((weight, j) => (rest[k + j] -= times(weights[k], weight)));
  };
  for (let k = 0; k < oldest; k++) cancel(k, 0);
  for (let k = weights.length - 1; k >= oldest; k--) cancel(k, last);
  return series(dividend.low - divisor.low, weights);
}

const quotients = (dividend: Series, divisor: Series): Series[] =>
  lengthOf(dividend) < lengthOf(divisor)
    ? []
    : span(0, lengthOf(dividend) - lengthOf(divisor) + 1).map((oldest) => quotient(dividend, divisor, oldest));

/**
 * A lone term divides anything, so any one term can be left over, and it becomes the band's gain. Those worth trying
 * save a tap, give the pair's own gain, or make the next step a power of two.
 */
function endings(kept: Series, lone: Series): Series[] {
  const [weight] = lone.weights;
  const aligned = times(weight, precise(2 ** -Math.round(Math.log2(Math.abs(toNumber(weight))))));
  const places = span(kept.low, kept.low + lengthOf(kept) - 1);
  const leftovers = [
    ...places.flatMap((place) => [weightAt(kept, place), aligned, -aligned].map((gain) => series(place, [gain]))),
    ...[...new Set([0, ...places])].map((place) => series(place, [UNIT])),
  ];
  return leftovers
    .filter((leftover) => lengthOf(leftover) > 0)
    .map((leftover) => quotient(difference(kept, leftover), lone, 0));
}

/** A step changes the column that it reads: the one that is not its target. */
function nextSteps({ rest }: Partial, { band, blocksDc }: Walk): RealStep[] {
  const kept = rest[band][band];
  const other = rest[band][1 - band];
  const reducingOther = (taps: Series): RealStep => ({ target: band, taps });
  const reducingKept = (taps: Series): RealStep => ({ target: band === 0 ? 1 : 0, taps });
  if (lengthOf(kept) === 1) return [reducingOther(quotient(other, kept, 0))];
  if (lengthOf(other) === 1) return endings(kept, other).map(reducingKept);
  const factor = blocksDc ? FIRST_DIFFERENCE : series(0, [UNIT]);
  return [
    ...quotients(other, seriesProduct(kept, factor)).map((taps) => reducingOther(seriesProduct(taps, factor))),
    ...quotients(kept, other).map(reducingKept),
  ];
}

/** The bits by which a column is longer than 1: how much it magnifies an error in its channel. */
const bitsOf = (rest: Polyphase, column: number): number =>
  Math.log2(sum(rest.flatMap((row) => row[column].weights.map((weight) => toNumber(weight) ** 2)))) / 2;

const imbalanceOf = (rest: Polyphase): number => Math.abs(bitsOf(rest, 0)) + Math.abs(bitsOf(rest, 1));

function trimmed({ low, weights }: Series, { negligible = 0 }: Walk): Series {
  const counts = weights.map((weight) => Math.abs(toNumber(weight)) > negligible);
  const from = counts.indexOf(true);
  const to = counts.lastIndexOf(true);
  return series(low + from, weights.slice(from, to + 1));
}

function after({ rest, steps, cost }: Partial, step: RealStep, walk: Walk): Partial {
  const { target, taps } = step;
  const [low, high] = rest.map((row) => {
    const read = trimmed(difference(row[1 - target], seriesProduct(taps, row[target])), walk);
    return target === 0 ? ([row[0], read] as const) : ([read, row[1]] as const);
  });
  const count = taps.weights.filter((weight) => weight !== 0n).length;
  return { rest: [low, high], steps: [...steps, step], cost: cost + count + imbalanceOf([low, high]) };
}

/** Joins neighbours with one target, and drops steps that do nothing. */
export function merged(steps: readonly RealStep[]): RealStep[] {
  const joined: RealStep[] = [];
  for (const { target, taps: own } of steps) {
    const taps = joined.at(-1)?.target === target ? cleaned(add(joined.pop()!.taps, own)) : own;
    if (lengthOf(taps) > 0) joined.push({ target, taps });
  }
  return joined;
}

/** Once the band has one term left, so has the other on the diagonal, and one step clears what is beside that. */
function lastStep({ rest }: Partial, { band }: Walk): RealStep | undefined {
  const other = band === 0 ? 1 : 0;
  const diagonal = rest[other][other];
  const beside = rest[other][band];
  return lengthOf(diagonal) === 1 ? { target: other, taps: quotient(beside, diagonal, 0) } : undefined;
}

/** Ladders that give the pair, whose determinant must be 1, up to a gain and a delay of each band. */
export function euclid(pair: FilterPair, walk: Walk): RealStep[][] {
  const { band, width, admits = (): boolean => true } = walk;
  const whole: Partial = { rest: polyphaseOf(pair), steps: [], cost: 0 };
  const starts = walk.blocksDc
    ? [0, 1].map((place) => after(whole, { target: 1, taps: series(place, [-UNIT]) }, walk))
    : [whole];
  const termsOf = ({ rest }: Partial): number => lengthOf(rest[band][0]) + lengthOf(rest[band][1]);
  const waiting = Array.from({ length: Math.max(...starts.map(termsOf)) + 1 }, (): Partial[] => []);
  const ladders: RealStep[][] = [];
  const enter = (partial: Partial): void => {
    if (lengthOf(partial.rest[band][band]) === 0) return;
    if (lengthOf(partial.rest[band][1 - band]) > 0) return void waiting[termsOf(partial)].push(partial);
    const last = lastStep(partial, walk);
    if (last && (lengthOf(last.taps) === 0 || admits(last.taps))) ladders.push(merged([...partial.steps, last]));
  };
  starts.forEach(enter);
  for (let terms = waiting.length - 1; terms > 0; terms--) {
    const ranked = waiting[terms].map((partial) => ({ partial, rank: partial.cost + 2 * imbalanceOf(partial.rest) }));
    for (const { partial } of ranked.sort((a, b) => a.rank - b.rank).slice(0, width)) {
      const children = nextSteps(partial, walk).flatMap((step) =>
        admits(step.taps) ? [after(partial, step, walk)] : [],
      );
      for (const child of children) if (termsOf(child) < terms) enter(child);
    }
  }
  return ladders;
}
