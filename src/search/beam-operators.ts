// Operators that choose taps and graph together, by the beam search.
import { grow } from '../adders/grow/beam.js';
import { INPUT, join, patternsIn, type Pattern } from '../adders/grow/pattern.js';
import { loosened, type Recipe } from '../adders/grow/recipe.js';
import { freeTapCount } from '../families/ladder-shape.js';
import { choleskyFactorOf } from '../math/gaussian.js';
import { below, pick, type Random } from '../math/random.js';
import { recipeIn } from './gene.js';
import { shiftFor, type Operator, type TapRequest } from './request.js';
import { layoutOf } from './step-graph.js';

const WIDTH = 70;
/** Each attempt draws its weights from these ranges, since no one value suits every filter. */
const PENALTY = [0.08, 0.35] as const;
const BITS_PER_ADDER = [3.5, 7] as const;
const MAX_SPARE_BITS = 4;
/** The farthest squared distance from the region's middle, for each dimension. */
const RADIUS = 3;

const logUniform = (random: Random, least: number, most: number): number => least * (most / least) ** random();

/** From one end, from the largest tap outward, or from both ends inward. */
function tapOrder({ region: { gaussian }, shape, random }: TapRequest): number[] {
  const taps = [...gaussian.mean.keys()];
  const peak = taps.reduce((a, b) => (Math.abs(gaussian.mean[b]) > Math.abs(gaussian.mean[a]) ? b : a));
  const lean = logUniform(random, 0.3, 3);
  const outward = taps.toSorted(
    (a, b) => (a < peak ? lean * (peak - a) : a - peak) - (b < peak ? lean * (peak - b) : b - peak),
  );
  // The taps' linear model holds only near the poles that it was made for, so those go first.
  const orders = [
    taps,
    taps,
    outward,
    ...(shape.form === 'symmetric' ? [taps] : [taps.toReversed(), outward.toReversed()]),
  ];
  const isFeedback = (tap: number): number => Number(tap >= freeTapCount(shape));
  return pick(random, orders).toSorted((a, b) => isFeedback(b) - isFeedback(a));
}

function growFrom(request: TapRequest, kept: Recipe, paid: readonly Pattern[]): Recipe[] {
  const { shape, region, random, failures, maxAdders, maxDepth } = request;
  const { sums, work } = grow({
    layout: layoutOf(shape),
    choleskyFactor: choleskyFactorOf(region.gaussian, tapOrder(request)),
    beamWeights: {
      penalty: logUniform(random, ...PENALTY) * 2 ** failures,
      bitsPerAdder: logUniform(random, ...BITS_PER_ADDER),
    },
    width: Math.ceil(WIDTH * request.breadth),
    shift: shiftFor(request, 1 + below(random, MAX_SPARE_BITS)),
    maxDistance: RADIUS * (region.dimension + 2),
    maxAdders,
    maxDepth,
    kept,
    paid,
  });
  request.meter.operations += work;
  return sums.sort((a, b) => a.adders - b.adders).map(({ recipe }) => recipe);
}

const someOf = (random: Random, recipe: Recipe = []): Pattern[] => {
  const patterns = patternsIn(loosened(recipe).map((copy) => copy.pattern));
  const share = random();
  return patterns.filter(() => random() < share);
};

export const growAnew: Operator = (request) => growFrom(request, [], []);

/** Keeps some of the parent's shared patterns, and a few of the donor's. */
export const growOnPatterns: Operator = (request) => {
  const { random, parent, donor } = request;
  return growFrom(request, [], [...someOf(random, parent?.recipe), ...someOf(random, donor?.recipe).slice(0, 2)]);
};

/** Keeps the parent's copies outside a run of taps. */
export const regrowWindow: Operator = (request) => {
  const { shape, random, parent } = request;
  const { positions, tapAt } = layoutOf(shape);
  const copies = parent ? loosened(recipeIn(shape, parent)) : [];
  const length = Math.ceil(positions.length * (0.3 + 0.5 * random()));
  const from = Math.max(0, Math.min(positions.length - length, below(random, positions.length + length) - length));
  const isOutside = (position: number): boolean => tapAt[position] < from || tapAt[position] >= from + length;
  const kept = copies.filter(({ pattern, at }) => isOutside(at) && isOutside(at + pattern.span));
  return growFrom(request, kept, random() < 0.3 ? someOf(random, parent?.recipe) : []);
};

/** Keeps the parent's largest copies. */
export const regrowDetail: Operator = (request) => {
  const { shape, random, parent } = request;
  const copies = parent ? loosened(recipeIn(shape, parent)) : [];
  const sized = copies.map((copy) => ({
    copy,
    size: Math.abs(copy.scale) * Math.hypot(...copy.pattern.weights) * 8 ** random(),
  }));
  const kept = sized.sort((a, b) => b.size - a.size).slice(0, Math.round(copies.length * (0.2 + 0.5 * random())));
  return growFrom(
    request,
    kept.map(({ copy }) => copy),
    [],
  );
};

/** Pays first for a short factor, a constant or a two-tap filter, which the copies may then have in common. */
export const growOnFactor: Operator = (request) => {
  const { random } = request;
  const at = pick(random, [0, 1, 1, 1, 2]);
  const scale = pick(random, [-1, 1]) * 2 ** (at === 0 ? 2 + below(random, 3) : below(random, 7) - 3);
  const factor = join({ pattern: INPUT, scale: 1, at: 0 }, { pattern: INPUT, scale, at });
  return growFrom(request, [], factor ? [factor.pattern] : []);
};
