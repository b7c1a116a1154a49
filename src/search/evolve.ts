// Runs genetic-js on individuals of any kind, with a seeded source of chance.
import Genetic from 'genetic-js';
import type { Random } from '../math/random.js';

export interface Breeding<T> {
  readonly initialPopulation: readonly T[];
  readonly size: number;
  /** The share of children that have two parents. */
  readonly crossover: number;
  readonly random: Random;
  /** Lower is better. `birth` numbers the individuals from 0. */
  readonly fitness: (individual: T, birth: number) => number;
  readonly mutate: (parent: T) => T;
  readonly cross: (mother: T, father: T) => T;
  readonly isSpent: () => boolean;
}

/** The last generation, the best first. */
export function evolve<T>({
  initialPopulation,
  size,
  crossover,
  random,
  fitness,
  mutate,
  cross,
  isSpent,
}: Breeding<T>): T[] {
  // genetic-js clones its entities through JSON, so an entity is only the number of a birth.
  let living = new Map(initialPopulation.entries());
  let seeded = 0;
  let births = initialPopulation.length;
  let survivors = [...initialPopulation];
  const bodyOf = (birth: number): T => living.get(birth) as T;
  const enrol = (individual: T): number => (living.set(births, individual), births++);
  const algorithm = Genetic.create<number>();
  Object.assign(algorithm.configuration, { size, crossover, iterations: Infinity, mutation: 1 });
  algorithm.optimize = Genetic.Optimize.Minimize;
  algorithm.select1 = Genetic.Select1.Tournament2;
  algorithm.select2 = Genetic.Select2.Tournament2;
  algorithm.seed = (): number => seeded++ % initialPopulation.length;
  algorithm.fitness = (birth): number => fitness(bodyOf(birth), birth);
  algorithm.mutate = (birth): number => enrol(mutate(bodyOf(birth)));
  algorithm.crossover = (mother, father): [number, number] => [enrol(cross(bodyOf(mother), bodyOf(father))), father];
  algorithm.generation = (scored): boolean => {
    survivors = scored.map(({ entity }) => bodyOf(entity));
    living = new Map(scored.map(({ entity }, place) => [entity, survivors[place]]));
    return !isSpent();
  };
  // Math.random is the package's only source of chance, and start() its only entry that does not eval our callbacks.
  const original = Math.random;
  Math.random = random;
  try {
    algorithm.start();
  } finally {
    Math.random = original;
  }
  return survivors;
}
