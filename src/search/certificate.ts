// Proves that no step is cheaper in the transposed form, by enumerating an ellipsoid that is sure to hold every step
// that meets the demands.
import { blockExists, multiplierBlock } from '../adders/block/index.js';
import { blockRecipe } from '../adders/grow/recipe.js';
import { limitsOf, pointsOf } from '../families/band-discs.js';
import { Bank } from '../families/bank.js';
import {
  freeCount,
  lastStepOf,
  stepWithCoefficients,
  type Coefficients,
  type LadderShape,
} from '../families/ladder-shape.js';
import { meets, type Demands } from '../ladder/demands.js';
import type { SearchCertificate } from '../ladder/findings.js';
import { choleskyFactorOf, type Gaussian } from '../math/gaussian.js';
import { dot } from '../math/dense.js';
import { packDiscs, type Disc } from '../math/discs.js';
import { enclosingEllipsoid } from '../math/ellipsoid.js';
import { enumerate } from './enumerate.js';
import { geneOf, ladderOf, tapsIn, type Gene, type Genome } from './gene.js';
import { layoutOf } from './step-graph.js';

export interface ProofTask {
  readonly demands: Demands;
  /** It holds every step of the genome. */
  readonly ladderShape: LadderShape;
  readonly genome: Genome;
  readonly step: number;
  readonly maxNodes: number;
}

/** It has neither a certificate nor a cheaper step if the nodes ran out. */
export interface SearchProof {
  readonly certificate?: SearchCertificate;
  readonly cheaper?: Gene;
}

const COST_MODEL = 'transposed form: an adder for each non-zero tap, plus the least multiplier block';
/** Covers rounding errors, and peaks between the points of the fine grid. */
const MARGIN = 1.001;
const SPARE_BITS = 2;
const BLOCK_NODES = 20_000;
/** What a point costs, in nodes, when it is tested against the discs, for its block, and on the fine grid. */
const DISC_COST = 10;
const BLOCK_COST = 4000;
const GRID_COST = 200_000;

/**
 * The most that the band's gain can be, over its present one. Lifting keeps H(ω)S(ω+π) + H(ω+π)S(ω) = 2 for the band H
 * and the step's source S. At the passband's middle |H(ω+π)| is at most stop × gain, and |H(ω)| at least gain / ripple.
 */
function gainBound(bank: Bank, coefficients: Coefficients, step: number): number {
  const band = bank.ladderShape.steps[step].target;
  const grid = bank.grids[band];
  const { stop, ripple } = limitsOf(bank.demands, band);
  const { value, slopes } = grid.respond(coefficients);
  const source = (point: number): number => Math.hypot(slopes[step].above.re[point], slopes[step].above.im[point]);
  const least = source(grid.stop.to - 1) / ripple - stop * source(0);
  return least > 0 ? 2 / least / grid.gainOf(value) : Infinity;
}

/** Conditions that any step which meets the demands satisfies: an ellipsoid of radius 1, and a test of discs. */
function necessaryConditions(
  task: ProofTask,
): { gaussian: Gaussian; holds: (taps: readonly number[]) => boolean } | undefined {
  const { demands, genome, step } = task;
  const shape = task.ladderShape.steps[step];
  // The family may have fixed more moments than the demands do.
  const count = demands.zerosToleranceDb === undefined ? (demands.zeros?.[shape.target] ?? 0) : 0;
  const ladderShape = {
    ...task.ladderShape,
    steps: task.ladderShape.steps.with(step, { ...shape, moments: { count, gain: 'cancel' } }),
  };
  const bank = new Bank(demands, ladderShape, 8);
  const coefficients = genome.map((gene, i) => tapsIn(ladderShape.steps[i], gene) as number[]);
  const widening = MARGIN * gainBound(bank, coefficients, step);
  if (!(widening < Infinity)) return undefined;

  const space = bank.spaces[step];
  const origin = coefficients[step];
  const size = space.free.length;
  const grid = bank.grids[shape.target];
  const limits = limitsOf(demands, shape.target);
  const response = bank.response(coefficients, [step], shape.target);
  const own = ({ centre, slope }: Disc['re']): Disc['re'] => ({ centre, slope: slope.slice(0, size) });
  const within =
    (radius: number) =>
    (point: number): Disc => {
      const { re, im } = response[point];
      return { re: own(re), im: im && own(im), radius: widening * radius, give: 0 };
    };
  const discs = [
    ...pointsOf(grid.stop).map(within(limits.stop)),
    ...(limits.overshoot < Infinity ? pointsOf(grid.transition).map(within(limits.overshoot)) : []),
  ];
  const { centre, axes } = enclosingEllipsoid(packDiscs(size, discs));
  const [offset, ...columns] = [centre, ...axes].map((move) => space.toTaps(move, 0, freeCount(shape)));
  const move = new Float64Array(size);
  const at = (part?: Disc['re']): number => (part ? part.centre + dot(part.slope, 0, move, 0, size) : 0);
  return {
    gaussian: {
      mean: origin.map((tap, k) => tap + offset[k]),
      rows: origin.map((_, k) => new Float64Array(columns.map((column) => column[k]))),
    },
    holds: (taps) => {
      space.free.forEach(
        (direction, j) => (move[j] = taps.reduce((total, tap, k) => total + (tap - origin[k]) * direction[k], 0)),
      );
      return discs.every(({ re, im, radius }) => at(re) ** 2 + at(im) ** 2 <= radius ** 2);
    },
  };
}

/** Looks for a step with fewer adders than the genome's, the other steps staying as they are, at ever more bits. */
export function proveCheapest(task: ProofTask): SearchProof {
  const { demands, ladderShape, genome, step } = task;
  const shape = ladderShape.steps[step];
  // Only then is a band affine in the step's taps, and the cost model theirs.
  const isPlain = lastStepOf(ladderShape, shape.target) === step && shape.poles === 0 && shape.factor === 1;
  const conditions = isPlain ? necessaryConditions(task) : undefined;
  if (!conditions) return {};
  const { gaussian, holds } = conditions;
  const choleskyFactor = choleskyFactorOf(
    gaussian,
    [...gaussian.mean.keys()].sort((a, b) => Math.abs(gaussian.mean[b]) - Math.abs(gaussian.mean[a])),
  );
  const ladder = ladderOf(genome);
  const maxAdders = genome[step].adders - 1;
  const ownShift = genome[step].step.shift;
  const { first, length } = shape;
  const symmetric = shape.form === 'symmetric';
  let nodesLeft = task.maxNodes;
  let proof: SearchProof = {};
  for (let shift = ownShift; shift <= Math.min(ownShift + SPARE_BITS, shape.maxShift ?? 28); shift++) {
    let isUndecided = false;
    let cheaper = undefined as Gene | undefined;
    const examine = (taps: number[], blockAdders: number): void => {
      nodesLeft -= DISC_COST;
      const real = taps.map((tap) => tap / 2 ** shift);
      if (!holds(real)) return;
      nodesLeft -= BLOCK_COST;
      if (blockExists(taps, blockAdders, BLOCK_NODES) === false) return;
      nodesLeft -= GRID_COST;
      if (!meets(demands, { ...ladder, steps: ladder.steps.with(step, stepWithCoefficients(shape, real)) })) return;
      const gene = geneOf(shape, blockRecipe(layoutOf(shape), taps, 2 ** shift, multiplierBlock(taps)));
      if (gene && gene.adders <= maxAdders) cheaper = gene;
      else isUndecided = true;
    };
    const { complete, nodes } = enumerate({
      choleskyFactor,
      shift,
      maxAdders,
      maxDistance: MARGIN,
      maxNodes: nodesLeft,
      tapPrice: symmetric ? 2 : 1,
      visit: (taps, tapAdders) => {
        examine([...taps], maxAdders - tapAdders);
        return cheaper || isUndecided || nodesLeft < 0 ? -1 : maxAdders;
      },
    });
    if (cheaper) return { cheaper };
    if (!complete || isUndecided || nodesLeft < 0) break;
    nodesLeft -= nodes;
    proof = { certificate: { first, length, maxShift: shift, symmetric, costModel: COST_MODEL } };
  }
  return proof;
}
