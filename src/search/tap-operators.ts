// Operators that choose integer taps by what their transposed form costs, and look for a better graph afterwards.
import { quickAdderCount, quickBlock } from '../adders/block/index.js';
import { grow } from '../adders/grow/beam.js';
import { blockRecipe, tapsOf, type Recipe } from '../adders/grow/recipe.js';
import { freeCount, shiftOf } from '../families/ladder-shape.js';
import { choleskyFactorOf, pointGaussian } from '../math/gaussian.js';
import { oddPart } from '../math/integers.js';
import { below, gaussian, pick } from '../math/random.js';
import { enumerate } from './enumerate.js';
import { recipeIn } from './gene.js';
import { shiftFor, type Operator, type TapRequest } from './request.js';
import { layoutOf } from './step-graph.js';

const NODES = 150_000;
const WINDOW = 6;
const TRIALS = 600;
/** Work, in about nanoseconds, for an enumeration's node and for a set of taps that is priced. */
const NODE_WORK = 25;
const PRICE_WORK = 5000;
/** The ellipsoid's squared radius for each dimension. */
const RADIUS = 2;

/** The cheapest sets of whole taps, over 2^shift, that pass the linear check. */
class Finds {
  adders = Infinity;
  private cheapest: number[][] = [];
  private readonly odds: Int32Array;
  private readonly real: Float64Array;
  readonly tapPrice: number;

  constructor(
    private readonly request: TapRequest,
    private readonly shift: number,
  ) {
    const size = freeCount(request.shape);
    const symmetric = request.shape.form === 'symmetric';
    [this.odds, this.real, this.tapPrice] = [new Int32Array(size), new Float64Array(size), symmetric ? 2 : 1];
  }

  /** Whether the taps pass and cost no more than any before them. */
  offer(taps: ArrayLike<number>): boolean {
    const { odds, real, request } = this;
    const unit = 2 ** -this.shift;
    for (let k = 0; k < real.length; k++) real[k] = taps[k] * unit;
    request.meter.operations += PRICE_WORK / 10;
    if (!request.region.linearCheck.passes(real)) return false;
    let adders = 0;
    let count = 0;
    for (let k = 0; k < real.length; k++) {
      const odd = oddPart(taps[k]);
      if (odd > 0) adders += this.tapPrice;
      const place = odds.indexOf(odd);
      if (odd > 1 && (place < 0 || place >= count)) odds[count++] = odd;
    }
    adders += quickAdderCount(odds, count);
    request.meter.operations += 3 * PRICE_WORK;
    if (adders > this.adders) return false;
    this.adders = adders;
    this.cheapest = [Array.from(taps), ...this.cheapest.slice(0, 3)];
    return true;
  }

  recipes(): Recipe[] {
    const { request, shift } = this;
    const layout = layoutOf(request.shape);
    const plain = this.cheapest.map((taps) => blockRecipe(layout, taps, 2 ** shift, quickBlock(taps)));
    if (!request.acrossDelays || plain.length === 0) return plain;
    const { sums, work } = grow({
      choleskyFactor: choleskyFactorOf(pointGaussian(tapsOf(layout, plain[0])), [...layout.positions.keys()]),
      beamWeights: { penalty: 0, bitsPerAdder: 1 },
      layout,
      shift,
      width: 40,
      maxAdders: this.adders,
      maxDepth: request.maxDepth,
      maxDistance: 0,
      kept: [],
      paid: [],
    });
    request.meter.operations += work;
    return [...sums.slice(0, 2).map(({ recipe }) => recipe), ...plain];
  }
}

/** The parent's taps as whole numbers, at a word length that also suits the region. */
function parentTaps(request: TapRequest): { taps: number[]; shift: number } {
  const { shape, parent, random } = request;
  const real = tapsOf(layoutOf(shape), parent ? recipeIn(shape, parent) : []);
  const shift = Math.max(shiftOf(real), shiftFor(request, below(random, 2)));
  return { taps: real.map((tap) => tap * 2 ** shift), shift };
}

/** Enumerates the taps that are not held, the largest first, raising the limit on adders until some pass. */
function solveExactly(
  request: TapRequest,
  shift: number,
  held: readonly (number | undefined)[],
  nodes: number,
): Recipe[] {
  const { gaussian: distribution, dimension } = request.region;
  const weight = (tap: number): number => (held[tap] === undefined ? Math.abs(distribution.mean[tap]) : 1e9);
  const choleskyFactor = choleskyFactorOf(
    distribution,
    [...distribution.mean.keys()].sort((a, b) => weight(b) - weight(a)),
  );
  const finds = new Finds(request, shift);
  const task = { choleskyFactor, shift, held, tapPrice: finds.tapPrice, maxDistance: RADIUS * (dimension + 2) };
  let nodesLeft = nodes * request.breadth;
  const search = (limit: number, maxNodes: number): void => {
    const visit = (taps: Int32Array): number => (finds.offer(taps), Math.min(limit, finds.adders - 1));
    const spent = enumerate({ ...task, maxAdders: Math.min(limit, finds.adders - 1), maxNodes, visit }).nodes + 1;
    request.meter.operations += NODE_WORK * spent;
    nodesLeft -= spent;
  };
  // One depth-first descent gives an answer even if the rest runs out of nodes.
  search(Infinity, nodesLeft / 8);
  for (let limit = 0; limit < Math.min(finds.adders, 4 * choleskyFactor.order.length) && nodesLeft > 0; limit++)
    search(limit, nodesLeft);
  return finds.recipes();
}

export const enumerateStep: Operator = (request) =>
  solveExactly(request, shiftFor(request, below(request.random, 3) - 1), [], 4 * NODES);

export const enumerateWindow: Operator = (request) => {
  const { taps, shift } = parentTaps(request);
  const length = WINDOW + taps.length - request.region.dimension;
  const from = below(request.random, Math.max(1, taps.length - length + 1));
  return solveExactly(
    request,
    shift,
    taps.map((tap, k) => (k >= from && k < from + length ? undefined : tap)),
    NODES,
  );
};

/** Rounds the taps one at a time, each near the mean that those before it leave, unless `wish` has a value for it. */
function roundInTurn(
  request: TapRequest,
  shift: number,
  finds: Finds,
  wish: (tap: number, mean: number, deviation: number) => number,
): void {
  const { gaussian: distribution } = request.region;
  const { order, deviations, columns } = choleskyFactorOf(distribution, [...distribution.mean.keys()]);
  for (let trial = 0; trial < TRIALS * request.breadth; trial++) {
    const taps = distribution.mean.map((mean) => mean * 2 ** shift);
    order.forEach((tap, turn) => {
      const value = Math.round(
        deviations[turn][tap] > 0 ? wish(tap, taps[tap], deviations[turn][tap] * 2 ** shift) : taps[tap],
      );
      const error = value - taps[tap];
      for (let k = 0; k < taps.length; k++) taps[k] += columns[turn][k] * error;
      taps[tap] = value;
    });
    request.meter.operations += PRICE_WORK;
    finds.offer(taps);
  }
}

export const roundMiddle: Operator = (request) => {
  const shift = shiftFor(request, below(request.random, 3));
  const finds = new Finds(request, shift);
  roundInTurn(
    request,
    shift,
    finds,
    (_, mean, deviation) => mean + (deviation * gaussian(request.random)) / (2 + request.failures),
  );
  return finds.recipes();
};

/** Moves taps to nearby shifts of the odd parts that the parent pays for anyway. */
export const towardPaidOdds: Operator = (request) => {
  const { taps, shift } = parentTaps(request);
  const { random } = request;
  const odds = [...new Set([1, ...taps.map(oddPart)])].filter((odd) => odd > 0);
  const finds = new Finds(request, shift);
  roundInTurn(request, shift, finds, (tap, mean, deviation) => {
    const aim = mean + 0.7 * deviation * gaussian(random);
    let nearest = 0;
    for (const odd of odds) {
      const value = Math.sign(aim) * odd * 2 ** Math.max(0, Math.round(Math.log2(Math.abs(aim) / odd)));
      if (odd !== oddPart(taps[tap]) || odd === 1 || random() < 0.7)
        nearest = Math.abs(value - aim) < Math.abs(nearest - aim) ? value : nearest;
    }
    return Math.abs(nearest - mean) < 2 * deviation ? nearest : aim;
  });
  return finds.recipes();
};

/** Walks along short lattice vectors, which keep the moments and follow the thin region where single taps cannot. */
export const alongLattice: Operator = (request) => {
  const { taps, shift } = parentTaps(request);
  const { random, region } = request;
  const finds = new Finds(request, shift);
  const vectors = region.shortVectors();
  const coarsest = Math.max(0, shift - region.naturalShift + 1);
  for (let trial = 0, walker = taps; trial < 3 * TRIALS * request.breadth && vectors.length > 0; trial++) {
    const next = [...walker];
    for (let moves = 1 + below(random, 3); moves > 0; moves--) {
      const stride = pick(random, [-1, 1]) * 2 ** below(random, coarsest + 1);
      pick(random, vectors).forEach((weight, k) => (next[k] += stride * weight));
    }
    if (finds.offer(next)) walker = next;
  }
  return finds.recipes();
};
