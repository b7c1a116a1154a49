// When a result is ready. Carries ripple upwards, so an adder can start on the low bits of another before that has ended.
import { isChain, type Logic } from './logic.js';
import type { Target } from './target.js';

/** Times after the clock edge, less the register's own: of bit 0, and of the last bit to settle. */
export interface Arrival {
  readonly first: number;
  readonly last: number;
}

export const AT_ONCE: Arrival = { first: 0, last: 0 };

export const allAt = (time: number): Arrival => ({ first: time, last: time });

/** An operand as its reader sees it. A shift to the right is negative. */
export interface TimedOperand {
  readonly arrival: Arrival;
  readonly shift: number;
  readonly isFlag: boolean;
  readonly isBehindInverter: boolean;
}

/** How long logic takes. */
export interface TimeModel {
  readonly ramRead: Arrival;
  readonly after: (logic: Logic, operands: readonly TimedOperand[]) => Arrival;
  /** From a flag to the enables of so many registers. */
  readonly toEnable: (bits: number) => number;
}

/** Time as a count of adders in a row, where a multiplexer, a saturation and the read of a RAM each count as one. */
export const IN_ADDERS: TimeModel = {
  ramRead: allAt(1),
  toEnable: () => 0,
  after(logic, operands) {
    const isFree = !isChain(logic) && logic.kind !== 'multiplexer' && logic.kind !== 'saturation';
    const start = operands.reduce(
      (latest, { arrival, isFlag }) => (isFlag ? latest : Math.max(latest, arrival.last)),
      0,
    );
    return allAt(start + Number(!isFree));
  },
};

/** The bits of logic at which the wires are as short as they get. */
const SMALL_CORE_BITS = 64;

/** The part of a period that no logic can use, in a core with so many bits of adders and multiplexers. */
export const overheadOf = ({ delay }: Target, logicBits: number): number =>
  delay.register + delay.growth * Math.log2(Math.max(1, logicBits / SMALL_CORE_BITS));

/** Time in nanoseconds. */
export class TargetTimes implements TimeModel {
  readonly ramRead: Arrival;
  private readonly perLevel: number;

  constructor(private readonly target: Target) {
    this.ramRead = allAt(target.delay.ram);
    this.perLevel = Math.log(target.logicInputs);
  }

  toEnable(bits: number): number {
    const { enable, enableFanOut } = this.target.delay;
    return enable + enableFanOut * Math.log2(bits);
  }

  after(logic: Logic, operands: readonly TimedOperand[]): Arrival {
    const { level, fanOut } = this.target.delay;
    switch (logic.kind) {
      case 'add':
      case 'subtract':
      case 'increment':
        return this.rippled(logic.lsb, logic.length, operands);
      case 'wire':
        return this.passed(operands, 0, 0);
      case 'inverter':
        return this.passed(operands, level, 0);
      case 'load':
        return this.passed(operands, 0, this.levels(1 + logic.flags) + this.toEnable(logic.bits));
      case 'multiplexer':
        return this.passed(operands, this.levels(logic.legs + logic.flags), fanOut * Math.log2(logic.bits));
      case 'saturation':
        return allAt(this.passed(operands, 2 * level + fanOut * Math.log2(logic.bits), 0).last);
      case 'control':
        return allAt(this.merged(logic.flags, operands));
    }
  }

  private levels(inputs: number): number {
    return this.target.delay.level * Math.ceil(Math.log(inputs) / this.perLevel - 1e-9);
  }

  private rippled(lsb: number, bits: number, operands: readonly TimedOperand[]): Arrival {
    const { adder, carryBit, level } = this.target.delay;
    let start = 0;
    for (const { arrival, shift, isBehindInverter } of operands) {
      const lowest = Math.min(arrival.last, arrival.first + carryBit * Math.max(0, lsb - shift));
      start = Math.max(start, lowest + (isBehindInverter ? level : 0));
    }
    return { first: start + adder - carryBit * lsb, last: start + adder + carryBit * (bits - 1) };
  }

  /** Each bit follows the same bit of a word, or a flag that takes `steering` to reach them all. */
  private passed(operands: readonly TimedOperand[], delay: number, steering: number): Arrival {
    let first = 0;
    let last = 0;
    for (const { arrival, shift, isFlag } of operands) {
      const lowest = Math.min(arrival.last, arrival.first + this.target.delay.carryBit * Math.max(0, -shift));
      first = Math.max(first, isFlag ? arrival.last + steering : lowest);
      last = Math.max(last, isFlag ? arrival.last + steering : arrival.last);
    }
    return { first: first + delay, last: last + delay };
  }

  /** Synthesis merges gates that follow each other into one tree, whose depth is the logarithm of its inputs. */
  private merged(inputs: number, operands: readonly TimedOperand[]): number {
    const scale = this.perLevel / this.target.delay.level;
    let leaves = 0;
    for (const { arrival } of operands) leaves += Math.exp(scale * arrival.last);
    return Math.log((leaves * inputs) / operands.length) / scale;
  }
}
