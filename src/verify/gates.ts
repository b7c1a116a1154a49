import type { Random } from '../math/random.js';

/** A RAM that was cut out of the graph: one port writes at the clock's edge, and the others read at once. Ports are literals. */
interface Ram {
  readonly reads: readonly { readonly address: readonly number[]; readonly data: readonly number[] }[];
  readonly write: Readonly<Record<'address' | 'data' | 'enable', readonly number[]>>;
  /** A word's bits, from when it is first touched. */
  readonly words: Map<number, Uint8Array>;
}

/** Simulates an and-inverter graph with one clock, as Yosys writes it in the ASCII AIGER format. */
export class GateCircuit {
  /** By literal: twice a variable's number, plus one for its inverse. */
  private readonly levels: Uint8Array;
  /** Three literals a gate: its output and its inputs. Yosys writes each gate after those that feed it. */
  private readonly gates: Int32Array;
  private readonly latches: Int32Array;
  private readonly latchInputs: Int32Array;
  private readonly sampled: Uint8Array;
  private readonly ports = new Map<string, number[]>();
  private readonly rams: Ram[];

  /** Flip-flops and RAMs start at random, so that a missing reset shows. */
  constructor(
    aiger: string,
    private readonly random: Random,
  ) {
    const lines = aiger.split('\n');
    const [variables, ...counts] = lines[0].split(' ').slice(1).map(Number);
    let next = 1;
    const [inputs, latches, outputs, gates] = counts
      .slice(0, 4)
      .map((count) => lines.slice(next, (next += count)).map((line) => line.split(' ').map(Number)));
    this.levels = Uint8Array.from({ length: 2 * variables + 2 }, (_, literal) => literal & 1);
    this.gates = Int32Array.from(gates.flat());
    this.latches = Int32Array.from(latches, ([literal]) => literal);
    this.latchInputs = Int32Array.from(latches, ([, input]) => input);
    this.sampled = new Uint8Array(latches.length);
    for (const literal of this.latches) this.drive(literal, Number(random() < 0.5));

    for (const line of lines.slice(next)) {
      const [, kind, index, names] = /^([io])(\d+) (.*)$/.exec(line) ?? [];
      for (const symbol of names?.split(' ') ?? []) {
        const [name, bit = '0'] = symbol.split(/[[\]]/);
        const literals = this.ports.get(name) ?? [];
        literals[Number(bit)] = (kind === 'i' ? inputs : outputs)[Number(index)][0];
        this.ports.set(name, literals);
      }
    }
    this.rams = [...this.ports.keys()].flatMap((port) =>
      port.endsWith('.RD_DATA') ? this.ramOf(port.slice(0, -'.RD_DATA'.length)) : [],
    );
  }

  set(port: string, value: bigint | boolean | number): void {
    const bits = BigInt(value).toString(2);
    this.port(port).forEach((literal, bit) => this.drive(literal, Number(bits[bits.length - 1 - bit] === '1')));
  }

  width(port: string): number {
    return this.port(port).length;
  }

  get(port: string): bigint {
    return BigInt(`0b${this.port(port).reduce((bits, literal) => this.levels[literal] + bits, '')}`);
  }

  /** Lets the inputs and the flip-flops reach the outputs. */
  settle(): void {
    // One RAM may read at an address that another gives.
    this.propagate();
    for (let round = 0; round < this.rams.length && this.readRams(); round++) this.propagate();
  }

  private propagate(): void {
    const { gates, levels } = this;
    for (let i = 0; i < gates.length; i += 3) {
      const level = levels[gates[i + 1]] & levels[gates[i + 2]];
      levels[gates[i]] = level;
      levels[gates[i] + 1] = level ^ 1;
    }
  }

  /** A rising edge on the settled circuit. */
  clock(): void {
    const { latches, latchInputs, levels, sampled } = this;
    for (let i = 0; i < latches.length; i++) sampled[i] = levels[latchInputs[i]];
    for (const ram of this.rams) {
      const { address, data, enable } = ram.write;
      const word = this.wordAt(ram, address);
      for (let bit = 0; bit < word.length; bit++) if (levels[enable[bit]]) word[bit] = levels[data[bit]];
    }
    for (let i = 0; i < latches.length; i++) this.drive(latches[i], sampled[i]);
  }

  private ramOf(name: string): Ram {
    const [address, data, enable, addresses, results, clocks] = [
      'WR_ADDR',
      'WR_DATA',
      'WR_EN',
      'RD_ADDR',
      'RD_DATA',
      'RD_CLK',
    ].map((port) => this.ports.get(`${name}.${port}`) ?? []);
    const part = (literals: number[], { length }: number[], i: number): number[] =>
      literals.slice(i * length, (i + 1) * length);
    const reads = clocks.map((_, i) => ({ address: part(addresses, address, i), data: part(results, data, i) }));
    return { reads, write: { address, data, enable }, words: new Map() };
  }

  private wordAt({ words, write }: Ram, address: readonly number[]): Uint8Array {
    const at = address.reduceRight((value, literal) => 2 * value + this.levels[literal], 0);
    const word = words.get(at) ?? Uint8Array.from(write.data, () => Number(this.random() < 0.5));
    words.set(at, word);
    return word;
  }

  /** Whether any result changed. */
  private readRams(): boolean {
    let hasChanged = false;
    for (const ram of this.rams) {
      for (const { address, data } of ram.reads) {
        this.wordAt(ram, address).forEach((level, bit) => {
          hasChanged ||= level !== this.levels[data[bit]];
          this.drive(data[bit], level);
        });
      }
    }
    return hasChanged;
  }

  private drive(literal: number, level: number): void {
    this.levels[literal] = level;
    this.levels[literal + 1] = level ^ 1;
  }

  private port(name: string): number[] {
    const literals = this.ports.get(name);
    if (!literals) throw new Error(`the circuit has no port ${name}`);
    return literals;
  }
}
