// A RAM whose two ports lie in different stages, each with a counter for its address.
import type { Interval } from '../../math/interval.js';
import type { NetlistBuilder } from '../builder.js';
import { counter, flagWord } from '../control.js';
import type { Literal } from '../netlist.js';
import type { Flag, Value } from '../value.js';
import { steering } from './state.js';

/** On the beats where all its flags hold, a port is used and moves on to the next address. */
export interface RamPort {
  readonly stage: number;
  readonly when: readonly Flag[];
  readonly rewind?: Flag;
}

interface Addressing {
  readonly enable: Literal;
  readonly address: readonly number[];
}

export class Ram {
  /** What the beat has read, in the stage after the read port's. */
  readonly value: Value;
  private readonly register: Value;
  private readonly depth: number;
  private readonly read: Addressing;

  constructor(
    private readonly builder: NetlistBuilder,
    private readonly name: string,
    { range, words }: { readonly range: Interval; readonly words: number },
    reader: RamPort,
  ) {
    this.depth = Math.max(2, words);
    const [{ stage }, basis] = [reader, 'edges' as const];
    this.read = this.addressed('read', reader);
    this.register = builder.declare({ name: `${name}_q`, range, stage, basis });
    const from = { word: this.register.word, shift: 0 };
    this.value = builder.push({ kind: 'resize', from }, { name, range, stage: stage + 1, depth: 1, basis });
  }

  store(value: Value, writer: RamPort): void {
    const { builder, depth, read } = this;
    const [from] = builder.gather([value], 0, writer.stage).operands;
    const { enable, address } = this.addressed('write', writer);
    const ports = { enable: read.enable, read: read.address, write: address, writer: { stage: writer.stage, enable } };
    builder.amend(this.register, { operation: { kind: 'memory', from, depth, ...ports } });
  }

  private addressed(use: string, { stage, when, rewind }: RamPort): Addressing {
    const { builder, name, depth } = this;
    return steering(builder, stage, () => {
      const enable = builder.once(['all', stage, when], () => flagWord(builder, `${name}_${use}s`, [when]));
      const address = counter(builder, `${name}_${use}_at`, { stage, modulus: depth, enable, clear: rewind });
      return { enable: builder.literal(enable, stage), address: [address.word] };
    });
  }
}
