// A population of gene values for one shape, evolved by genetic-js.
import { exceeded, lossOf } from '../../ladder/loss.js';
import type { Origin, Tolerance } from '../../ladder/tolerance.js';
import { sum } from '../../math/integers.js';
import { below, seededRandom, type Random } from '../../math/random.js';
import { evolve } from '../evolve.js';
import { WaveletResiduals } from './residuals.js';
import { Rounder, type RoundingWeights } from './rounder.js';
import { stepsAt, type PlainStep, type WaveletShape } from './shape.js';
import { fractionBitsOf, ladderOfSteps, type DepthLimit } from './whole-steps.js';

export interface Goal extends Omit<Origin, 'ideal'> {
  readonly tolerance: Tolerance;
  readonly depthLimit: DepthLimit;
}

/** Steps that are within the tolerance, measured in full. */
export interface Incumbent {
  readonly shape: WaveletShape;
  readonly steps: readonly PlainStep[];
  readonly adders: number;
  readonly leaksDc: boolean;
  readonly bits: number;
}

interface Individual {
  readonly values: readonly number[];
  readonly fitness: number;
}

const POPULATION = 24;
const CROSSOVER = 0.25;
/** Adders that it costs to be outside the tolerance at all, and for each doubling. Slight violations often lead to cheaper ladders within it. */
const OUTSIDE = 1;
const OUTSIDE_DOUBLING = 4;
/** A child may be this many adders worse than its parent. */
const UPHILL = 0.6;
const MAX_REOPENED = 8;
const HOPELESS = 1e9;

/** Fewest adders; then no DC in the high band; then the shortest words. */
export const byMerit = (a: Incumbent, b: Incumbent): number =>
  a.adders - b.adders || Number(a.leaksDc) - Number(b.leaksDc) || a.bits - b.bits;

export class WaveletPopulation {
  incumbent?: Incumbent;
  private readonly residualModel: WaveletResiduals;
  private readonly random: Random;
  private readonly rounder: Rounder;
  private readonly genes: readonly number[];
  private individuals: Individual[] = [];

  constructor(
    readonly shape: WaveletShape,
    private readonly goal: Goal,
    seed: number,
  ) {
    this.residualModel = new WaveletResiduals(shape, goal.tolerance, goal.scaling === 'steps');
    this.random = seededRandom(seed);
    this.rounder = new Rounder(this.residualModel, this.random, goal.depthLimit);
    this.genes = [...shape.genes.keys()];
  }

  /** Forgets the population but not the incumbent, since a population converges on one local minimum. */
  restart(): void {
    this.individuals = [];
  }

  evolve(evaluations: number): void {
    const end = this.residualModel.evaluations + evaluations;
    const isSpent = (): boolean => this.residualModel.evaluations >= end;
    while (this.individuals.length < POPULATION && !isSpent()) this.individuals.push(this.newIndividual());
    if (isSpent() || this.genes.length === 0) return;

    this.individuals = evolve({
      initialPopulation: this.individuals,
      size: POPULATION,
      crossover: CROSSOVER,
      random: this.random,
      isSpent,
      fitness: ({ fitness }) => fitness,
      mutate: (parent) => this.mutant(parent),
      cross: (mother, father) => this.cross(mother, father),
    });
  }

  private roundingWeights(boldest: number): RoundingWeights {
    return { penalty: boldest * 40 ** this.random(), noise: 1.5 * this.random() };
  }

  private shuffled(genes: readonly number[], key: (gene: number) => number = this.random): number[] {
    const keyed = genes.map((gene) => ({ gene, key: key(gene) }));
    return keyed.sort((a, b) => a.key - b.key).map(({ gene }) => gene);
  }

  /** Until one is within the tolerance, each new individual is rounded with a higher penalty on its residuals. */
  private newIndividual(): Individual {
    const ideal = this.shape.genes.map((gene) => gene.ideal);
    const roundingWeights = this.roundingWeights(this.incumbent ? 0.5 : 2 ** (1 + this.individuals.length));
    return this.evaluate(this.rounder.round(ideal, this.shuffled(this.genes), roundingWeights), Infinity);
  }

  /** A few genes, anywhere or near each other in the ladder, since those can best make up for each other. */
  private someGenes(): number[] {
    const { random, genes } = this;
    const centre = below(random, genes.length);
    const scatter = 3 * genes.length ** random();
    const nearby = this.shuffled(genes, (gene) => Math.abs(gene - centre) + scatter * random());
    return this.shuffled(nearby.slice(0, 2 + below(random, MAX_REOPENED - 1)));
  }

  private mutant(parent: Individual): Individual {
    return this.better(parent, this.rounder.round(parent.values, this.someGenes(), this.roundingWeights(0.1)));
  }

  /** The mother's early steps and the father's late ones, with a few genes chosen anew to make them agree. */
  private cross(mother: Individual, father: Individual): Individual {
    const cut = below(this.random, this.genes.length);
    const values = mother.values.map((value, gene) => (gene < cut ? value : father.values[gene]));
    return this.better(mother, this.rounder.round(values, this.someGenes(), this.roundingWeights(0.1)));
  }

  private better(parent: Individual, values: readonly number[]): Individual {
    if (values.every((value, gene) => value === parent.values[gene])) return parent;
    const bar = parent.fitness + UPHILL + Number(this.random() < 0.3);
    const child = this.evaluate(values, bar);
    return child.fitness <= bar ? child : parent;
  }

  /** A fitness above `bar` may be too low, but stays above it. */
  private evaluate(values: readonly number[], bar: number): Individual {
    const adders = this.rounder.adders(values);
    if (adders > bar) return { values, fitness: adders };
    const violation = this.residualModel.violation(
      values,
      Math.max(1, 2 ** ((bar - adders - OUTSIDE) / OUTSIDE_DOUBLING)),
    );
    if (violation <= 1) this.challenge(values, adders);
    // Within the tolerance a smaller violation is fitter, since spare margin may save another adder later.
    const fitness = adders + (violation <= 1 ? violation / 2 : OUTSIDE + OUTSIDE_DOUBLING * Math.log2(violation));
    return { values, fitness: Math.min(HOPELESS, fitness) };
  }

  private challenge(values: readonly number[], adders: number): void {
    if (this.incumbent && adders > this.incumbent.adders) return;
    const { shape, goal } = this;
    const steps = stepsAt(shape, values);
    const atDc = [1, 1];
    for (const { target, taps } of steps) atDc[target] += sum(taps) * atDc[1 - target];
    const bits = sum(steps.map(({ taps }) => fractionBitsOf(taps)));
    const rival = { shape, steps, adders, leaksDc: atDc[1] !== 0, bits };
    if (this.incumbent && byMerit(rival, this.incumbent) >= 0) return;
    const loss = lossOf(ladderOfSteps(steps), { ...goal, ideal: shape.ideal });
    if (exceeded(loss, goal.tolerance).length === 0) this.incumbent = rival;
  }
}
