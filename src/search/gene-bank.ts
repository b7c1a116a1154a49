import type { Gene } from './gene.js';

const KEPT = 200;

/** For each step, the cheapest genes seen. Cheap taps are rare, and one that failed beside some steps may suit others. */
export class GeneBank {
  private readonly caches: Map<string, Gene>[];

  constructor(steps: number) {
    this.caches = Array.from({ length: steps }, () => new Map<string, Gene>());
  }

  add(step: number, gene: Gene): void {
    const cache = this.caches[step];
    const held = cache.get(gene.key);
    if (!held || (gene.adders - held.adders || gene.growth - held.growth) < 0) cache.set(gene.key, gene);
    if (cache.size >= 1.5 * KEPT) this.caches[step] = new Map(this.genes(step).map((kept) => [kept.key, kept]));
  }

  addAll(genes: readonly (readonly Gene[])[]): this {
    genes.forEach((cache, step) => cache.toReversed().forEach((gene) => this.add(step, gene)));
    return this;
  }

  /** The cheapest first, and among equals the newest. */
  genes(step: number): Gene[] {
    return [...this.caches[step].values()]
      .reverse()
      .sort((a, b) => a.adders - b.adders)
      .slice(0, KEPT);
  }

  all(): Gene[][] {
    return this.caches.map((_, step) => this.genes(step));
  }
}
