import type { Random } from '../math/random.js';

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

  /** Flip-flops start at random, so that a missing reset shows. */
  constructor(aiger: string, random: Random) {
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
    for (let i = 0; i < latches.length; i++) this.drive(latches[i], sampled[i]);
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
