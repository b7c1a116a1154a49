/** Hands out names, none of them twice. */
export class UniqueNames {
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  take(wanted: string): string {
    let name = wanted;
    for (let version = 2; this.taken.has(name); version++) name = `${wanted}_v${version}`;
    this.taken.add(name);
    return name;
  }
}
