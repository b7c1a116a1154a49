// The genetic search over one circuit's constants.
import { roundedTo, type Circuit } from '../../families/circuits/circuit.js';
import type { Hardware } from '../../ladder/design.js';
import type { CircuitFinding } from '../../ladder/findings.js';
import type { Ladder } from '../../ladder/ladder.js';
import { worstOf } from '../../math/descent.js';
import { span } from '../../math/integers.js';
import { below, type Random } from '../../math/random.js';
import { evolve } from '../evolve.js';
import { plainCost, sharedCost } from './cost.js';
import type { Judge } from './judge.js';
import { rounded } from './rounding.js';

export interface Entrant {
  readonly circuit: Circuit;
  readonly judge: Judge;
  /** The last word on a ladder that the judge has passed. It may be slow. */
  readonly confirm: (ladder: Ladder) => boolean;
}

export interface Individual {
  readonly constants: Float64Array;
  readonly adders: number;
  /** The largest residual. */
  readonly worst: number;
}

const POPULATION = 16;
const MOST_CHOSEN = 8;
/** Constants that a founder rounds together. */
const CHUNK = 24;
/** A judge that takes more work than this gets one model for each rounding, not one for each constant. */
const LIGHT_WORK = 150_000;

export class Colony {
  /** The best that was confirmed. */
  champion?: Individual;
  /** The real constants rounded to the fewest bits that meet the demands, and their cost as signed digits. */
  readonly plain: CircuitFinding['plain'];
  private population: Individual[] = [];
  private hopefuls: Individual[] = [];
  /** Falls below 1 when the fine grid refuses what the coarse one passed. */
  private limit = 1;
  private spent = 0;
  private readonly judge: Judge;

  constructor(
    readonly entrant: Entrant,
    private readonly hardware: Hardware,
    private readonly random: Random,
  ) {
    const { circuit, judge, confirm } = entrant;
    this.judge = { ...judge, at: (point) => ((this.spent += judge.work), judge.at(point)) };
    for (let fractionBits = 0; fractionBits <= 40 && !this.plain; fractionBits++) {
      const constants = roundedTo(circuit.constants, fractionBits);
      if (worstOf(judge, judge.at(constants)) > 1 || !confirm(circuit.ladder(constants))) continue;
      this.plain = { ...plainCost(circuit.ladder(constants)), ...(constants.length > 0 && { fractionBits }) };
      this.population = [this.born(constants)];
      if (this.population[0].adders < Infinity) this.champion = this.population[0];
    }
  }

  /** Lower is better. */
  get standing(): number {
    return this.champion ? this.champion.adders + this.champion.worst / 2 : Infinity;
  }

  /** Spends about this many multiplications: a third on new founders, and the rest on breeding. */
  advance(work: number): void {
    const [start, count] = [this.spent, this.entrant.circuit.constants.length];
    if (count === 0) return;
    const founders = [...this.population];
    do founders.push(this.founder());
    while (this.spent - start < work / 3);
    this.population = evolve({
      founders: founders.sort((a, b) => this.fitness(a) - this.fitness(b)).slice(0, POPULATION),
      ...{ size: count > 4 * CHUNK ? POPULATION / 4 : POPULATION, crossover: 0.15, random: this.random },
      fitness: (individual) => this.fitness(individual),
      mutate: (parent) => this.mutated(parent),
      cross: (mother, father) => {
        const cut = below(this.random, count);
        return this.born(mother.constants.map((value, j) => (j < cut ? value : father.constants[j])));
      },
      isSpent: () => this.spent - start >= work,
    }).filter((one, i, all) => all.findIndex((other) => other.worst === one.worst) === i);
    this.crown();
  }

  /** A miss is dear but not deadly, so that a population can cross from one design that meets the spec to another. */
  private fitness({ adders, worst }: Individual): number {
    const steepness = 8 + this.entrant.circuit.constants.length;
    return Math.min(1e12, adders + (worst <= this.limit ? worst / 2 : 1 + steepness * Math.log(worst / this.limit)));
  }

  private born(constants: Float64Array): Individual {
    const worst = worstOf(this.judge, this.judge.at(constants));
    // Building the ladder and pricing it takes about this long.
    this.spent += 3000 * constants.length;
    const individual = {
      constants,
      worst,
      adders: worst < Infinity ? sharedCost(this.entrant.circuit.ladder(constants), this.hardware).adders : Infinity,
    };
    if (worst <= this.limit && individual.adders < Infinity && this.fitness(individual) < this.standing)
      this.hopefuls.push(individual);
    return individual;
  }

  private shuffled(items: readonly number[]): number[] {
    return items
      .map((item) => [this.random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  }

  private roundedAnew(start: Float64Array, chosen: readonly number[], price: number): Float64Array {
    const batch = this.judge.work > LIGHT_WORK ? chosen.length : Math.ceil(chosen.length / MOST_CHOSEN);
    return rounded(start, this.shuffled(chosen), {
      residuals: this.judge,
      uses: this.entrant.circuit.uses,
      price,
      batch,
    });
  }

  private anyPrice(): number {
    return this.entrant.circuit.constants.length * 2 ** (8 * this.random() - 5);
  }

  private founder(): Individual {
    const [{ constants }, price] = [this.entrant.circuit, this.anyPrice()];
    const chunks = span(0, (constants.length - 1) / CHUNK).map((i) =>
      [...constants.keys()].slice(i * CHUNK, (i + 1) * CHUNK),
    );
    return this.born(chunks.reduce((point, chunk) => this.roundedAnew(point, chunk, price), constants));
  }

  /** Rounds a few constants anew. Neighbours make up for each other best, so half the time it takes a run of them. */
  private mutated({ constants }: Individual): Individual {
    const count = Math.min(constants.length, 1 + below(this.random, MOST_CHOSEN));
    const [all, first] = [[...constants.keys()], below(this.random, constants.length - count + 1)];
    const chosen = this.random() < 0.5 ? all.slice(first, first + count) : this.shuffled(all).slice(0, count);
    return this.born(this.roundedAnew(constants, chosen, this.anyPrice()));
  }

  private crown(): void {
    const { circuit, confirm } = this.entrant;
    for (const hopeful of this.hopefuls.sort((a, b) => a.adders - b.adders || a.worst - b.worst)) {
      if (hopeful.worst > this.limit) continue;
      if (confirm(circuit.ladder(hopeful.constants))) {
        this.champion = hopeful;
        break;
      }
      this.limit = 0.997 * hopeful.worst;
    }
    this.hopefuls = [];
  }
}
