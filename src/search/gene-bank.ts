import type { Gene } from './gene.js';

const KEPT = 200;

/** For each step, the cheapest genes seen. Cheap taps are rare, and one that failed beside some steps may suit others. */
export class GeneBank {
  private readonly shelves: Map<string, Gene>[];

  constructor(steps: number) {
    this.shelves = Array.from({ length: steps }, () => new Map<string, Gene>());
  }

  add(step: number, gene: Gene): void {
    const shelf = this.shelves[step];
    const held = shelf.get(gene.key);
    if (!held || (gene.adders - held.adders || gene.growth - held.growth) < 0) shelf.set(gene.key, gene);
    if (shelf.size >= 1.5 * KEPT) this.shelves[step] = new Map(this.genes(step).map((kept) => [kept.key, kept]));
  }

  addAll(genes: readonly (readonly Gene[])[]): this {
    genes.forEach((shelf, step) => shelf.toReversed().forEach((gene) => this.add(step, gene)));
    return this;
  }

  /** The cheapest first, and among equals the newest. */
  genes(step: number): Gene[] {
    return [...this.shelves[step].values()]
      .reverse()
      .sort((a, b) => a.adders - b.adders)
      .slice(0, KEPT);
  }

  all(): Gene[][] {
    return this.shelves.map((_, step) => this.genes(step));
  }
}
