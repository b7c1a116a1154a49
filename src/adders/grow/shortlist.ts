export interface Ranked {
  readonly score: number;
  /** Equal for entries that are the same thing. */
  readonly mark: number;
}

/** Keeps the distinct entries with the lowest scores. */
export class Shortlist<T extends Ranked> {
  /** An entry must score under this to be worth making. */
  bar = Infinity;
  private entries: T[] = [];

  constructor(private readonly size: number) {}

  add(entry: T): void {
    if (this.entries.push(entry) >= 2 * this.size) this.best();
  }

  /** The entries, lowest first. */
  best(): T[] {
    // Twins score alike, so sorting brings them together.
    const sorted = this.entries.sort((a, b) => a.score - b.score);
    this.entries = sorted.filter((entry, i) => i === 0 || entry.mark !== sorted[i - 1].mark).slice(0, this.size);
    if (this.entries.length === this.size) this.bar = this.entries[this.size - 1].score;
    return this.entries;
  }
}
