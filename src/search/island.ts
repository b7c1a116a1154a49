// One population of whole ladders, evolved by genetic-js for a fixed amount of work.
import { meets } from '../ladder/demands.js';
import { below, seededRandom, type Random } from '../math/random.js';
import { evolve } from './evolve.js';
import { GeneBank } from './gene-bank.js';
import { addersOf, byCost, genomeKey, ladderOf, type Gene, type Genome } from './gene.js';
import { drawMaker, type Method, type Shares } from './methods.js';
import { Workshop, type Brief, type Job } from './workshop.js';

/** What a search knows of one plan. */
export interface Harvest {
  readonly population: readonly Genome[];
  readonly genes: readonly (readonly Gene[])[];
  /** The best genome, which has passed the fine grid. */
  readonly champion?: Genome;
}

export interface IslandTask {
  readonly brief: Brief;
  readonly method: Method;
  readonly harvest: Harvest;
  readonly seed: number;
  readonly work: number;
  /** Set to 1 from outside to end the task early. */
  readonly stop: Int32Array;
}

const POPULATION = 10;
const CROSSOVER = 0.3;
/** The share of mutations that may cost an adder more than their parent. */
const UPHILL = 0.3;
const MOST_FAILURES = 8;

class Island {
  private readonly random: Random;
  private readonly geneBank: GeneBank;
  private readonly workshop: Workshop;
  private champion?: Genome;
  private failures = 0;

  constructor(private readonly task: IslandTask) {
    this.random = seededRandom(task.seed);
    this.geneBank = new GeneBank(task.brief.plan[0].skeleton.steps.length).addAll(task.harvest.genes);
    this.workshop = new Workshop(task.brief, this.geneBank, this.random);
    this.champion = task.harvest.champion;
  }

  run(): Harvest {
    const { harvest, method } = this.task;
    let population = [...harvest.population];
    while (!this.isSpent && (population.length < POPULATION / 2 || !method.mutations)) {
      const genome = this.seed();
      if (genome) population.push(genome);
    }
    if (method.mutations && !this.isSpent) population = this.evolve(population, method.mutations);
    return { population, genes: this.geneBank.all(), champion: this.champion };
  }

  private get isSpent(): boolean {
    return this.workshop.meter.operations >= this.task.work || Atomics.load(this.task.stop, 0) !== 0;
  }

  private seed(): Genome | undefined {
    const { brief, method } = this.task;
    const turns = brief.plan[0].skeleton.steps.map((_, step) => ({
      step,
      maker: drawMaker(this.random, method.seeds),
    }));
    const genome = this.attempt({ turns, maxAdders: Infinity });
    this.failures = this.champion ? 0 : (this.failures + 1) % MOST_FAILURES;
    return genome;
  }

  private attempt(job: Omit<Job, 'failures'>): Genome | undefined {
    return this.isSpent ? undefined : this.admit(this.workshop.complete({ ...job, failures: this.failures }));
  }

  /** A genome that would be the best so far must pass the fine grid too. */
  private admit(genome?: Genome): Genome | undefined {
    if (!genome || (this.champion && byCost(genome, this.champion) >= 0)) return genome;
    return meets(this.task.brief.demands, ladderOf(genome)) ? (this.champion = genome) : undefined;
  }

  private mutate(parent: Genome, shares: Shares): Genome {
    const { random } = this;
    const first = below(random, parent.length);
    const second = (first + 1 + below(random, parent.length - 1)) % parent.length;
    const steps = second !== first && random() < this.task.method.trade ? [first, second] : [first];
    const turns = steps.map((step) => ({ step, maker: drawMaker(random, shares) }));
    const maxAdders = addersOf(parent) + Number(random() < UPHILL);
    return this.attempt({ turns, parent, maxAdders }) ?? parent;
  }

  /** The mother with one step of the father's; where that fails, her step regrown with patterns of his. */
  private cross(mother: Genome, father: Genome): Genome {
    const step = below(this.random, mother.length);
    if (mother[step].key === father[step].key || this.isSpent) return mother;
    const child = mother.with(step, father[step]);
    const turns = [
      {
        step,
        maker: drawMaker(this.random, this.task.method.acrossDelays ? { growOnPatterns: 1 } : { towardPaidOdds: 1 }),
      },
    ];
    const exchanged = this.workshop.passes(child) ? this.admit(child) : undefined;
    return exchanged ?? this.attempt({ turns, parent: mother, donor: father, maxAdders: addersOf(mother) }) ?? mother;
  }

  private evolve(founders: readonly Genome[], shares: Shares): Genome[] {
    return evolve({
      ...{ founders, size: POPULATION, crossover: CROSSOVER, random: this.random },
      // Among equals the newer wins, so that the population drifts along a level.
      fitness: (genome, birth) => addersOf(genome) + 1 / (2 + birth),
      mutate: (parent) => this.mutate(parent, shares),
      cross: (mother, father) => this.cross(mother, father),
      isSpent: () => this.isSpent,
    });
  }
}

export const runIsland = (task: IslandTask): Harvest => new Island(task).run();

/** What several islands of one plan found, as one. */
export function mergeHarvests(harvests: readonly Harvest[]): Harvest {
  const [champion] = harvests.flatMap((harvest) => (harvest.champion ? [harvest.champion] : [])).sort(byCost);
  const genomes = [...harvests.flatMap((harvest) => harvest.population), ...(champion ? [champion] : [])];
  const distinct = new Map(
    genomes.sort((a, b) => addersOf(b) - addersOf(a)).map((genome) => [genomeKey(genome), genome]),
  );
  const bank = new GeneBank(Math.max(...harvests.map(({ genes }) => genes.length)));
  for (const { genes } of harvests) bank.addAll(genes);
  const population = [...distinct.values()].sort((a, b) => addersOf(a) - addersOf(b)).slice(0, POPULATION);
  return { population, genes: bank.all(), champion };
}
