// The part of genetic-js 0.1.14 that liftgen uses. The package has no types.
declare module 'genetic-js' {
  export interface Scored<Entity> {
    entity: Entity;
    fitness: number;
  }

  interface Algorithm<Entity> {
    seed: () => Entity;
    fitness: (entity: Entity) => number;
    mutate: (entity: Entity) => Entity;
    crossover: (mother: Entity, father: Entity) => [Entity, Entity];
    /** Sees each generation, the fittest first, and returns whether to go on. */
    generation: (population: Scored<Entity>[]) => boolean;
    optimize: unknown;
    select1: unknown;
    select2: unknown;
    configuration: { size: number; iterations: number; crossover: number; mutation: number };
    start(): void;
  }

  const Genetic: {
    create<Entity>(): Algorithm<Entity>;
    Optimize: { Minimize: unknown };
    Select1: { Tournament2: unknown };
    Select2: { Tournament2: unknown };
  };
  export default Genetic;
}
