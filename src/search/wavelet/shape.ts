// A factorisation as the search sees it: taps that are sums of genes, so that ties between them hold in any word length.
import {
  alignedTo,
  filterOf,
  filtersOf,
  pairOfSteps,
  type Filter,
  type Filters,
  type RealStep,
} from '../../ladder/pair.js';
import { exponentOf, sum } from '../../math/integers.js';
import { isNoise, total, UNIT, type Series } from '../../math/precise.js';

/** target[n] += the sum over k of taps[k] * the other channel's sample n + first + k. */
export interface PlainStep extends Filter {
  readonly target: 0 | 1;
}

export interface WaveletGene {
  readonly step: number;
  /** What each of the step's taps gains for each unit of the gene. */
  readonly pattern: readonly number[];
  readonly ideal: number;
}

export interface WaveletShape {
  /** With the taps that they have when every gene is 0. */
  readonly steps: readonly PlainStep[];
  readonly genes: readonly WaveletGene[];
  readonly blocksDc: boolean;
  /** The wavelet's filters, where this ladder puts them. */
  readonly ideal: Filters;
}

export const plainStep = ({ target, taps }: RealStep): PlainStep => ({ target, ...filterOf(taps) });

/** A tap that is zero or a power of two costs nothing, and may be what makes the filters symmetric. */
const isFree = (tap: number): boolean => tap === 0 || Math.abs(tap) === 2 ** exponentOf(tap);

/** A gene for each tap, or for two mirrored ones of one magnitude. */
function genesOf(series: Series, step: number): WaveletGene[] {
  const { weights } = series;
  const { taps } = filterOf(series);
  return taps.flatMap((ideal, k) => {
    const twin = taps.length - 1 - k;
    const tie = twin === k ? 0 : ([1, -1].find((sign) => isNoise(weights[k] - BigInt(sign) * weights[twin])) ?? 0);
    if (isFree(ideal) || (tie !== 0 && twin < k)) return [];
    return [{ step, ideal, pattern: taps.map((_, j) => (j === k ? 1 : j === twin ? tie : 0)) }];
  });
}

function freeStep(real: RealStep, index: number): [PlainStep, WaveletGene[]] {
  const step = plainStep(real);
  return [{ ...step, taps: step.taps.map((tap) => (isFree(tap) ? tap : 0)) }, genesOf(real.taps, index)];
}

/** One gene is dependent: it is whatever the others leave of the required sum. */
function withSum([step, genes]: [PlainStep, WaveletGene[]], wanted: number): [PlainStep, WaveletGene[]] {
  const slack = genes.findLast(({ pattern }) => sum(pattern) !== 0);
  if (!slack) return [step, genes];
  const completed = (taps: readonly number[], to: number): number[] =>
    taps.map((tap, k) => tap + (slack.pattern[k] * (to - sum(taps))) / sum(slack.pattern));
  return [
    { ...step, taps: completed(step.taps, wanted) },
    genes.filter((gene) => gene !== slack).map((gene) => ({ ...gene, pattern: completed(gene.pattern, 0) })),
  ];
}

/** Whether the first step takes all DC out of the odd channel, and no later one puts any back. */
export const canBlockDc = (steps: readonly RealStep[]): boolean =>
  steps[0]?.target === 1 &&
  steps.every(({ target, taps }, i) => target === 0 || isNoise(total(taps.weights) + (i === 0 ? UNIT : 0n)));

export function waveletShapeOf(steps: readonly RealStep[], ideal: Filters, blocksDc: boolean): WaveletShape {
  const parts = steps.map((step, i) =>
    blocksDc && step.target === 1 ? withSum(freeStep(step, i), i === 0 ? -1 : 0) : freeStep(step, i),
  );
  return {
    steps: parts.map(([step]) => step),
    genes: parts.flatMap(([, genes]) => genes),
    blocksDc,
    ideal: alignedTo(filtersOf(pairOfSteps(steps)), ideal),
  };
}

export function stepsAt({ steps, genes }: WaveletShape, values: readonly number[]): PlainStep[] {
  const taps = steps.map((step) => [...step.taps]);
  genes.forEach(({ step, pattern }, i) => pattern.forEach((weight, k) => (taps[step][k] += weight * values[i])));
  return steps.map((step, i) => ({ ...step, taps: taps[i] }));
}
