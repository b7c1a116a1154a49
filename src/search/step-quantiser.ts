// Completes genomes: it quantises the missing steps one at a time, each within what the ones before it leave.
import { tapsOf } from '../adders/grow/recipe.js';
import { Bank } from '../families/bank.js';
import type { Plan } from '../families/family.js';
import type { Meter } from '../families/settle.js';
import type { Coefficients } from '../families/ladder-shape.js';
import { meets, type Demands } from '../ladder/demands.js';
import { sum } from '../math/integers.js';
import { pick, type Random } from '../math/random.js';
import type { GeneBank } from './gene-bank.js';
import { addersOf, geneOf, ladderOf, tapsIn, type Gene, type Genome } from './gene.js';
import { Region } from './region.js';
import type { Operator, TapRequest } from './request.js';
import { addersOfShape, layoutOf } from './step-graph.js';

export interface Brief {
  readonly demands: Demands;
  readonly plan: Plan;
  readonly maxDepth: number;
  readonly acrossDelays: boolean;
  readonly breadth: number;
}

export interface QuantiserJob extends Pick<TapRequest, 'failures'> {
  /** The steps to make, in order, and how. The parent's other steps stay. */
  readonly turns: readonly { readonly step: number; readonly operator: Operator }[];
  readonly parent?: Genome;
  readonly donor?: Genome;
  readonly maxAdders: number;
}

type Draft = readonly (Gene | undefined)[];

const POINTS_PER_LOBE = 7;
/** Recipes that pass the linear check and are built into genes, and genes that get the exact check, for each request. */
const MAX_BUILT = 12;
const MAX_CHECKED = 8;
const MAX_REGIONS = 64;
/** Genes that are compared by the room that they leave the next step, and the bits of room that an adder is worth. */
const LOOK = 3;
const BITS_PER_ADDER = 6;
/** With more loose coefficients than this, the comparison costs more than it gains. */
const MAX_LOOKED_AT = 32;
const NOISE = 1.2;
/** Work, in about nanoseconds. */
const GENE_WORK = 250_000;
const LINEAR_CHECK_WORK = 3000;

export class StepQuantiser {
  readonly meter: Meter = { operations: 0 };
  private readonly banks: Bank[] = [];
  private readonly regions = new Map<string, Region | undefined>();

  constructor(
    readonly brief: Brief,
    private readonly geneBank: GeneBank,
    private readonly random: Random,
  ) {}

  /** Whether the genome meets the demands, on a grid that is just fine enough. */
  passes(genome: Genome): boolean {
    const taps = sum(genome.map(({ step }) => step.reads[0].taps.length + 4 * (step.feedback?.length ?? 0)));
    this.meter.operations += 100_000 + 1200 * taps ** 2;
    return meets(this.brief.demands, ladderOf(genome), 16 + 6 * taps);
  }

  /** A genome that meets the demands, or undefined if this attempt found none. */
  complete(job: QuantiserJob): Genome | undefined {
    const { plan } = this.brief;
    const draft = plan[0].ladderShape.steps.map((_, step) =>
      job.turns.some((turn) => turn.step === step) ? undefined : job.parent?.[step],
    );
    const suitable = [...plan.keys()].filter((index) =>
      plan[index].ladderShape.steps.every((shape, step) => !draft[step] || tapsIn(shape, draft[step])),
    );
    const index = pick(this.random, suitable);
    const region = this.regionFor(index, plan[index].coefficients, draft, job.turns[0].step);
    return region && this.proceed(job, index, draft, region, 0);
  }

  private proceed(job: QuantiserJob, index: number, draft: Draft, region: Region, turn: number): Genome | undefined {
    const [{ step, operator }, ...later] = job.turns.slice(turn);
    const reserved = sum(later.map((other) => this.geneBank.genes(other.step)[0]?.adders ?? 0));
    const shape = this.brief.plan[index].ladderShape.steps[step];
    const maxAdders = job.maxAdders - addersOf(draft) - reserved;
    const look = sum(later.map((other) => region.middle[other.step].length)) > MAX_LOOKED_AT ? 1 : LOOK;
    const request: TapRequest = {
      ...this.brief,
      shape,
      maxAdders: maxAdders - addersOfShape(shape),
      region,
      parent: job.parent?.[step],
      donor: job.donor?.[step],
      failures: job.failures,
      random: this.random,
      meter: this.meter,
    };
    const ways: { next: Draft; following: Region; cost: number }[] = [];
    for (const gene of this.options(request, step, operator, later.length > 0)) {
      const next = draft.with(step, gene);
      if (later.length === 0 && this.passes(next as Genome)) return next as Genome;
      const following = later.length > 0 && this.regionFor(index, region.middle, next, later[0].step);
      // A step that leaves the next one a small feasible region makes that one cost more adders.
      if (following && ways.push({ next, following, cost: gene.adders + following.bits / BITS_PER_ADDER }) === look)
        break;
    }
    const best = ways.sort((a, b) => a.cost - b.cost).at(0);
    return best && this.proceed(job, index, best.next, best.following, turn + 1);
  }

  /** New and banked genes that are likely to do, the best first. */
  private *options(request: TapRequest, step: number, operator: Operator, hasLoose: boolean): Generator<Gene> {
    const { shape, region, maxDepth, parent } = request;
    const maxAdders = request.maxAdders + addersOfShape(shape);
    const passes = (taps?: readonly number[]): boolean => {
      this.meter.operations += LINEAR_CHECK_WORK;
      return taps !== undefined && region.linearCheck.passes(taps);
    };
    let built = 0;
    for (const recipe of operator(request)) {
      if (!passes(tapsOf(layoutOf(shape), recipe))) continue;
      const gene = geneOf(shape, recipe);
      this.meter.operations += GENE_WORK;
      if (gene && gene.depth <= maxDepth) this.geneBank.add(step, gene);
      if (++built === MAX_BUILT) break;
    }
    const ranked = this.geneBank
      .genes(step)
      .filter((gene) => gene.adders <= maxAdders && (gene.key !== parent?.key || gene.adders < parent.adders))
      // A costlier step is tried now and then, since it may leave the unquantised steps a larger region.
      .map((gene) => ({ gene, rank: gene.adders + (hasLoose ? NOISE : 0.5) * this.random() }))
      .sort((a, b) => a.rank - b.rank);
    let offered = 0;
    for (const { gene } of ranked) {
      if (!passes(tapsIn(shape, gene))) continue;
      yield gene;
      if (++offered === MAX_CHECKED) return;
    }
  }

  private regionFor(index: number, start: Coefficients, draft: Draft, step: number): Region | undefined {
    const key = `${index} ${step} ${draft.map((gene) => gene?.key).join('|')}`;
    if (this.regions.has(key)) return this.regions.get(key);
    const { demands, plan } = this.brief;
    const { ladderShape } = plan[index];
    const coefficients = start.map((taps, i) => (draft[i] && tapsIn(ladderShape.steps[i], draft[i])) ?? taps);
    const loose = [...draft.keys()].filter((i) => !draft[i] && i !== step);
    const region = Region.of(
      (this.banks[index] ??= new Bank(demands, ladderShape, POINTS_PER_LOBE)),
      coefficients,
      step,
      loose,
      this.meter,
    );
    if (this.regions.size >= MAX_REGIONS) this.regions.delete(this.regions.keys().next().value as string);
    this.regions.set(key, region);
    return region;
  }
}
