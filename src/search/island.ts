// One population of whole ladders, evolved by genetic-js for a fixed amount of work.
import { meets } from '../ladder/demands.js';
import { below, seededRandom, type Random } from '../math/random.js';
import { evolve } from './evolve.js';
import { GeneBank } from './gene-bank.js';
import { addersOf, byCost, genomeKey, ladderOf, type Gene, type Genome } from './gene.js';
import { drawOperator, type Method, type Shares } from './methods.js';
import { StepQuantiser, type Brief, type QuantiserJob } from './step-quantiser.js';

/** What a search knows of one plan. */
export interface IslandState {
  readonly population: readonly Genome[];
  readonly genes: readonly (readonly Gene[])[];
  /** The best genome, which has passed the fine grid. */
  readonly incumbent?: Genome;
}

export interface IslandTask {
  readonly brief: Brief;
  readonly method: Method;
  readonly islandState: IslandState;
  readonly seed: number;
  readonly work: number;
  /** Set to 1 from outside to end the task early. */
  readonly stop: Int32Array;
}

const POPULATION = 10;
const CROSSOVER = 0.3;
/** The share of mutations that may cost an adder more than their parent. */
const UPHILL = 0.3;
const MAX_FAILURES = 8;

class Island {
  private readonly random: Random;
  private readonly geneBank: GeneBank;
  private readonly stepQuantiser: StepQuantiser;
  private incumbent?: Genome;
  private failures = 0;

  constructor(private readonly task: IslandTask) {
    this.random = seededRandom(task.seed);
    this.geneBank = new GeneBank(task.brief.plan[0].ladderShape.steps.length).addAll(task.islandState.genes);
    this.stepQuantiser = new StepQuantiser(task.brief, this.geneBank, this.random);
    this.incumbent = task.islandState.incumbent;
  }

  run(): IslandState {
    const { islandState, method } = this.task;
    let population = [...islandState.population];
    while (!this.isSpent && (population.length < POPULATION / 2 || !method.mutations)) {
      const genome = this.seed();
      if (genome) population.push(genome);
    }
    if (method.mutations && !this.isSpent) population = this.evolve(population, method.mutations);
    return { population, genes: this.geneBank.all(), incumbent: this.incumbent };
  }

  private get isSpent(): boolean {
    return this.stepQuantiser.meter.operations >= this.task.work || Atomics.load(this.task.stop, 0) !== 0;
  }

  private seed(): Genome | undefined {
    const { brief, method } = this.task;
    const turns = brief.plan[0].ladderShape.steps.map((_, step) => ({
      step,
      operator: drawOperator(this.random, method.seeds),
    }));
    const genome = this.attempt({ turns, maxAdders: Infinity });
    this.failures = this.incumbent ? 0 : (this.failures + 1) % MAX_FAILURES;
    return genome;
  }

  private attempt(job: Omit<QuantiserJob, 'failures'>): Genome | undefined {
    return this.isSpent ? undefined : this.admit(this.stepQuantiser.complete({ ...job, failures: this.failures }));
  }

  /** A genome that would be the best so far must pass the fine grid too. */
  private admit(genome?: Genome): Genome | undefined {
    if (!genome || (this.incumbent && byCost(genome, this.incumbent) >= 0)) return genome;
    return meets(this.task.brief.demands, ladderOf(genome)) ? (this.incumbent = genome) : undefined;
  }

  private mutate(parent: Genome, shares: Shares): Genome {
    const { random } = this;
    const first = below(random, parent.length);
    const second = (first + 1 + below(random, parent.length - 1)) % parent.length;
    const steps = second !== first && random() < this.task.method.trade ? [first, second] : [first];
    const turns = steps.map((step) => ({ step, operator: drawOperator(random, shares) }));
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
        operator: drawOperator(
          this.random,
          this.task.method.acrossDelays ? { growOnPatterns: 1 } : { towardPaidOdds: 1 },
        ),
      },
    ];
    const exchanged = this.stepQuantiser.passes(child) ? this.admit(child) : undefined;
    return exchanged ?? this.attempt({ turns, parent: mother, donor: father, maxAdders: addersOf(mother) }) ?? mother;
  }

  private evolve(initialPopulation: readonly Genome[], shares: Shares): Genome[] {
    return evolve({
      initialPopulation,
      size: POPULATION,
      crossover: CROSSOVER,
      random: this.random,
      // Among genomes of equal cost the newer wins, so that the population keeps moving while the cost does not fall.
      fitness: (genome, birth) => addersOf(genome) + 1 / (2 + birth),
      mutate: (parent) => this.mutate(parent, shares),
      cross: (mother, father) => this.cross(mother, father),
      isSpent: () => this.isSpent,
    });
  }
}

export const runIsland = (task: IslandTask): IslandState => new Island(task).run();

/** What several islands of one plan found, as one. */
export function mergeIslandStates(islandStates: readonly IslandState[]): IslandState {
  const [incumbent] = islandStates
    .flatMap((islandState) => (islandState.incumbent ? [islandState.incumbent] : []))
    .sort(byCost);
  const genomes = [...islandStates.flatMap((islandState) => islandState.population), ...(incumbent ? [incumbent] : [])];
  const distinct = new Map(
    genomes.sort((a, b) => addersOf(b) - addersOf(a)).map((genome) => [genomeKey(genome), genome]),
  );
  const bank = new GeneBank(Math.max(...islandStates.map(({ genes }) => genes.length)));
  for (const { genes } of islandStates) bank.addAll(genes);
  const population = [...distinct.values()].sort((a, b) => addersOf(a) - addersOf(b)).slice(0, POPULATION);
  return { population, genes: bank.all(), incumbent };
}
