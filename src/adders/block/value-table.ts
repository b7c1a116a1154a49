/** Numbers odd values in order of insertion. The searches spend most of their time here, hence no Map. */
export class ValueTable {
  size = 0;
  values: Float64Array;
  /** Open addressing: a value's index plus one, or 0 for a free slot. */
  private slots: Int32Array;
  private shift = 0;
  /** Whether every possible value has a slot of its own. */
  private direct = false;

  /** Values stay below `limit`. The table keeps at least `sparseness` slots for each, a power of two. */
  constructor(
    private readonly limit: number,
    private readonly sparseness = 4,
    capacity = 16,
  ) {
    this.values = new Float64Array(2 ** (32 - Math.clz32(capacity)));
    this.slots = this.emptySlots();
  }

  /** −1 if absent. */
  indexOf(value: number): number {
    return this.slots[this.slotOf(value)] - 1;
  }

  /** Returns the value's index, whether it is new or not. */
  add(value: number): number {
    const slot = this.slotOf(value);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.values[this.size++] = value;
    this.slots[slot] = this.size;
    if (this.size === this.values.length) this.grow();
    return this.size - 1;
  }

  /** Forgets the latest values. Going backwards leaves no hole in any probe sequence. */
  truncate(size: number): void {
    if (size === 0 && this.size * 32 > this.slots.length) {
      this.slots.fill(0);
      this.size = 0;
    }
    while (this.size > size) this.slots[this.slotOf(this.values[--this.size])] = 0;
  }

  private slotOf(value: number): number {
    if (this.direct) return value >> 1;
    const { slots, values } = this;
    let slot = Math.imul(value ^ (value * 2 ** -19), 0x9e3779b1) >>> this.shift;
    while (slots[slot] !== 0 && values[slots[slot] - 1] !== value) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private emptySlots(): Int32Array {
    const wanted = this.values.length * this.sparseness;
    this.direct = this.limit <= Math.min(16 * wanted, Math.max(2 * wanted, 2 ** 21));
    this.shift = Math.clz32(wanted) + 1;
    return new Int32Array(this.direct ? this.limit / 2 : wanted);
  }

  private grow(): void {
    const values = new Float64Array(2 * this.size);
    values.set(this.values);
    this.values = values;
    if (this.direct) return;
    this.slots = this.emptySlots();
    for (let index = 0; index < this.size; index++) this.slots[this.slotOf(values[index])] = index + 1;
  }
}
