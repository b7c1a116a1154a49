// The genetic search over one circuit's constants.
import { roundedTo, type Circuit } from '../../families/circuits/circuit.js';
import type { CircuitFinding } from '../../ladder/findings.js';
import type { Hardware } from '../../ladder/hardware.js';
import type { Ladder } from '../../ladder/ladder.js';
import { worstOf } from '../../math/descent.js';
import { span } from '../../math/integers.js';
import { below, type Random } from '../../math/random.js';
import { evolve } from '../evolve.js';
import { plainCost, sharedCost } from './cost.js';
import type { CircuitResiduals } from './residuals.js';
import { rounded } from './rounding.js';

export interface Candidate {
  readonly circuit: Circuit;
  readonly residualModel: CircuitResiduals;
  /** The exact check of a ladder whose residuals are within their limits. It may be slow. */
  readonly confirm: (ladder: Ladder) => boolean;
}

export interface Individual {
  readonly constants: Float64Array;
  readonly adders: number;
  /** The largest residual. */
  readonly worst: number;
}

const POPULATION = 16;
const MAX_CHOSEN = 8;
/** Constants that are rounded together for a new individual. */
const CHUNK = 24;
/** Residuals that take more work than this are linearised once for each rounding, not once for each constant. */
const LIGHT_WORK = 150_000;

export class CircuitPopulation {
  /** The best that was confirmed. */
  incumbent?: Individual;
  /** The real constants rounded to the fewest bits that meet the demands, and their cost as signed digits. */
  readonly plain: CircuitFinding['plain'];
  private individuals: Individual[] = [];
  private unconfirmed: Individual[] = [];
  /** Falls below 1 when the fine grid refuses what the coarse one passed. */
  private limit = 1;
  private spent = 0;
  private readonly residualModel: CircuitResiduals;

  constructor(
    readonly candidate: Candidate,
    private readonly hardware: Hardware,
    private readonly random: Random,
  ) {
    const { circuit, residualModel, confirm } = candidate;
    this.residualModel = {
      ...residualModel,
      at: (point) => ((this.spent += residualModel.work), residualModel.at(point)),
    };
    for (let fractionBits = 0; fractionBits <= 40 && !this.plain; fractionBits++) {
      const constants = roundedTo(circuit.constants, fractionBits);
      if (worstOf(residualModel, residualModel.at(constants)) > 1 || !confirm(circuit.ladder(constants))) continue;
      this.plain = { ...plainCost(circuit.ladder(constants)), ...(constants.length > 0 && { fractionBits }) };
      this.individuals = [this.evaluate(constants)];
      if (this.individuals[0].adders < Infinity) this.incumbent = this.individuals[0];
    }
  }

  /** Lower is better. */
  get standing(): number {
    return this.incumbent ? this.incumbent.adders + this.incumbent.worst / 2 : Infinity;
  }

  /** Spends about this many multiplications: a third on new individuals, and the rest on breeding. */
  advance(work: number): void {
    const start = this.spent;
    const count = this.candidate.circuit.constants.length;
    if (count === 0) return;
    const initialPopulation = [...this.individuals];
    do initialPopulation.push(this.newIndividual());
    while (this.spent - start < work / 3);
    this.individuals = evolve({
      initialPopulation: initialPopulation.sort((a, b) => this.fitness(a) - this.fitness(b)).slice(0, POPULATION),
      size: count > 4 * CHUNK ? POPULATION / 4 : POPULATION,
      crossover: 0.15,
      random: this.random,
      fitness: (individual) => this.fitness(individual),
      mutate: (parent) => this.mutated(parent),
      cross: (mother, father) => {
        const cut = below(this.random, count);
        return this.evaluate(mother.constants.map((value, j) => (j < cut ? value : father.constants[j])));
      },
      isSpent: () => this.spent - start >= work,
    }).filter((one, i, all) => all.findIndex((other) => other.worst === one.worst) === i);
    this.confirmIncumbent();
  }

  /** Violations are penalised, not rejected, so that a population can cross from one design that meets the spec to another. */
  private fitness({ adders, worst }: Individual): number {
    const steepness = 8 + this.candidate.circuit.constants.length;
    return Math.min(1e12, adders + (worst <= this.limit ? worst / 2 : 1 + steepness * Math.log(worst / this.limit)));
  }

  private evaluate(constants: Float64Array): Individual {
    const worst = worstOf(this.residualModel, this.residualModel.at(constants));
    // Building the ladder and pricing it takes about this long.
    this.spent += 3000 * constants.length;
    const individual = {
      constants,
      worst,
      adders: worst < Infinity ? sharedCost(this.candidate.circuit.ladder(constants), this.hardware).adders : Infinity,
    };
    if (worst <= this.limit && individual.adders < Infinity && this.fitness(individual) < this.standing)
      this.unconfirmed.push(individual);
    return individual;
  }

  private shuffled(items: readonly number[]): number[] {
    return items
      .map((item) => [this.random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  }

  private roundedAnew(start: Float64Array, chosen: readonly number[], price: number): Float64Array {
    const batch = this.residualModel.work > LIGHT_WORK ? chosen.length : Math.ceil(chosen.length / MAX_CHOSEN);
    return rounded(start, this.shuffled(chosen), {
      residuals: this.residualModel,
      uses: this.candidate.circuit.uses,
      price,
      batch,
    });
  }

  private anyPrice(): number {
    return this.candidate.circuit.constants.length * 2 ** (8 * this.random() - 5);
  }

  private newIndividual(): Individual {
    const { constants } = this.candidate.circuit;
    const price = this.anyPrice();
    const chunks = span(0, (constants.length - 1) / CHUNK).map((i) =>
      [...constants.keys()].slice(i * CHUNK, (i + 1) * CHUNK),
    );
    return this.evaluate(chunks.reduce((point, chunk) => this.roundedAnew(point, chunk, price), constants));
  }

  /** Rounds a few constants anew. Neighbours make up for each other best, so half the time it takes a run of them. */
  private mutated({ constants }: Individual): Individual {
    const count = Math.min(constants.length, 1 + below(this.random, MAX_CHOSEN));
    const all = [...constants.keys()];
    const first = below(this.random, constants.length - count + 1);
    const chosen = this.random() < 0.5 ? all.slice(first, first + count) : this.shuffled(all).slice(0, count);
    return this.evaluate(this.roundedAnew(constants, chosen, this.anyPrice()));
  }

  private confirmIncumbent(): void {
    const { circuit, confirm } = this.candidate;
    for (const contender of this.unconfirmed.sort((a, b) => a.adders - b.adders || a.worst - b.worst)) {
      if (contender.worst > this.limit) continue;
      if (confirm(circuit.ladder(contender.constants))) {
        this.incumbent = contender;
        break;
      }
      this.limit = 0.997 * contender.worst;
    }
    this.unconfirmed = [];
  }
}
