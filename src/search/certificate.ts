// Proves that no step is cheaper in the transposed form, by enumerating an ellipsoid that is sure to hold every step
// that meets the demands.
import { blockExists, multiplierBlock } from '../adders/block/index.js';
import { blockRecipe } from '../adders/grow/recipe.js';
import { limitsOf, pointsOf } from '../families/band-discs.js';
import { Bank } from '../families/bank.js';
import { freeCount, lastStepOf, stepOf, type Coefficients, type Skeleton } from '../families/skeleton.js';
import { meets, type Demands } from '../ladder/demands.js';
import type { Certificate } from '../ladder/findings.js';
import { chainOf, type Cloud } from '../math/chain.js';
import { dot } from '../math/dense.js';
import { packDiscs, type Disc } from '../math/discs.js';
import { enclosingEllipsoid } from '../math/ellipsoid.js';
import { enumerate } from './enumerate.js';
import { geneOf, ladderOf, tapsIn, type Gene, type Genome } from './gene.js';
import { layoutOf } from './step-graph.js';

export interface ProofTask {
  readonly demands: Demands;
  /** It holds every step of the genome. */
  readonly skeleton: Skeleton;
  readonly genome: Genome;
  readonly step: number;
  readonly maxNodes: number;
}

/** Neither, if the nodes ran out. */
export interface Proof {
  readonly certificate?: Certificate;
  readonly cheaper?: Gene;
}

const COST_MODEL = 'transposed form: an adder for each non-zero tap, plus the least multiplier block';
/** Covers rounding errors, and peaks between the points of the fine grid. */
const MARGIN = 1.001;
const SPARE_BITS = 2;
const BLOCK_NODES = 20_000;
/** What a point costs, in nodes, when it is tested against the discs, for its block, and on the fine grid. */
const [DISC_COST, BLOCK_COST, GRID_COST] = [10, 4000, 200_000];

/**
 * The most that the band's gain can be, over its present one. Lifting keeps H(ω)S(ω+π) + H(ω+π)S(ω) = 2 for the band H
 * and the step's source S. At the passband's middle |H(ω+π)| is at most stop × gain, and |H(ω)| at least gain / ripple.
 */
function gainBound(bank: Bank, coefficients: Coefficients, step: number): number {
  const band = bank.skeleton.steps[step].target;
  const [grid, { stop, ripple }] = [bank.grids[band], limitsOf(bank.demands, band)];
  const { value, slopes } = grid.respond(coefficients);
  const source = (point: number): number => Math.hypot(slopes[step].above.re[point], slopes[step].above.im[point]);
  const least = source(grid.stop.to - 1) / ripple - stop * source(0);
  return least > 0 ? 2 / least / grid.gainOf(value) : Infinity;
}

/** Conditions that any step which meets the demands satisfies: an ellipsoid of radius 1, and a test of discs. */
function necessaryConditions(
  task: ProofTask,
): { cloud: Cloud; holds: (taps: readonly number[]) => boolean } | undefined {
  const { demands, genome, step } = task;
  const shape = task.skeleton.steps[step];
  // The family may have fixed more moments than the demands do.
  const count = demands.zerosToleranceDb === undefined ? (demands.zeros?.[shape.target] ?? 0) : 0;
  const skeleton = {
    ...task.skeleton,
    steps: task.skeleton.steps.with(step, { ...shape, moments: { count, gain: 'cancel' } }),
  };
  const bank = new Bank(demands, skeleton, 8);
  const coefficients = genome.map((gene, i) => tapsIn(skeleton.steps[i], gene) as number[]);
  const widening = MARGIN * gainBound(bank, coefficients, step);
  if (!(widening < Infinity)) return undefined;

  const [space, origin] = [bank.spaces[step], coefficients[step]];
  const size = space.free.length;
  const [grid, limits] = [bank.grids[shape.target], limitsOf(demands, shape.target)];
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
    cloud: {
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
export function prove(task: ProofTask): Proof {
  const { demands, skeleton, genome, step } = task;
  const shape = skeleton.steps[step];
  // Only then is a band affine in the step's taps, and the cost model theirs.
  const isPlain = lastStepOf(skeleton, shape.target) === step && shape.poles === 0 && shape.factor === 1;
  const conditions = isPlain ? necessaryConditions(task) : undefined;
  if (!conditions) return {};
  const { cloud, holds } = conditions;
  const chain = chainOf(
    cloud,
    [...cloud.mean.keys()].sort((a, b) => Math.abs(cloud.mean[b]) - Math.abs(cloud.mean[a])),
  );
  const [ladder, maxAdders, ownShift] = [ladderOf(genome), genome[step].adders - 1, genome[step].step.shift];
  const [{ first, length }, symmetric] = [shape, shape.form === 'symmetric'];
  let nodesLeft = task.maxNodes;
  let proof: Proof = {};
  for (let shift = ownShift; shift <= Math.min(ownShift + SPARE_BITS, shape.maxShift ?? 28); shift++) {
    let [isUndecided, cheaper] = [false, undefined as Gene | undefined];
    const examine = (taps: number[], blockAdders: number): void => {
      nodesLeft -= DISC_COST;
      const real = taps.map((tap) => tap / 2 ** shift);
      if (!holds(real)) return;
      nodesLeft -= BLOCK_COST;
      if (blockExists(taps, blockAdders, BLOCK_NODES) === false) return;
      nodesLeft -= GRID_COST;
      if (!meets(demands, { ...ladder, steps: ladder.steps.with(step, stepOf(shape, real)) })) return;
      const gene = geneOf(shape, blockRecipe(layoutOf(shape), taps, 2 ** shift, multiplierBlock(taps)));
      if (gene && gene.adders <= maxAdders) cheaper = gene;
      else isUndecided = true;
    };
    const { complete, nodes } = enumerate({
      ...{ chain, shift, maxAdders, maxDistance: MARGIN, maxNodes: nodesLeft, tapPrice: symmetric ? 2 : 1 },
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
