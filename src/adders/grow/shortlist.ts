/** Keeps the distinct entries with the lowest scores, in a heap whose root is the worst of them. */
export class Shortlist<T> {
  /** An entry must score under this to be admitted. */
  bar = Infinity;
  private readonly entries: T[] = [];
  private readonly scores: Float64Array;
  /** For each place in the heap, the index of its entry. */
  private readonly heap: Int32Array;
  /** The marks and scores that were admitted, direct-mapped: a twin that slips through only wastes a place. */
  private readonly seen: Float64Array;

  constructor(private readonly size: number) {
    this.scores = new Float64Array(size);
    this.heap = new Int32Array(size);
    this.seen = new Float64Array(16 << (32 - Math.clz32(size))).fill(NaN);
  }

  /** Whether an entry is worth making. Entries that are the same thing have the same mark, a whole number. */
  admits(score: number, mark: number): boolean {
    if (score >= this.bar) return false;
    const { seen } = this;
    const slot = (Math.imul(mark % 2147483629, 0x9e3779b1) >>> 8) & (seen.length - 2);
    if (seen[slot] === mark && seen[slot + 1] <= score + 1e-9) return false;
    seen[slot] = mark;
    seen[slot + 1] = score;
    return true;
  }

  add(score: number, entry: T): void {
    const { scores, heap, size, entries } = this;
    const isFull = entries.length === size;
    const index = isFull ? heap[0] : entries.length;
    let at = isFull ? 0 : index;
    for (; at > 0 && scores[(at - 1) >> 1] < score; at = (at - 1) >> 1) {
      scores[at] = scores[(at - 1) >> 1];
      heap[at] = heap[(at - 1) >> 1];
    }
    for (let child = 1; isFull && child < size; child = 2 * at + 1) {
      if (child + 1 < size && scores[child + 1] > scores[child]) child++;
      if (scores[child] <= score) break;
      scores[at] = scores[child];
      heap[at] = heap[child];
      at = child;
    }
    scores[at] = score;
    heap[at] = index;
    entries[index] = entry;
    if (entries.length === size) this.bar = scores[0];
  }

  /** The entries, the lower scores mostly first, and an empty list from then on. */
  take(): T[] {
    const taken = this.entries.map((_, place, entries) => entries[this.heap[entries.length - 1 - place]]);
    this.entries.length = 0;
    this.bar = Infinity;
    this.seen.fill(NaN);
    return taken;
  }
}
