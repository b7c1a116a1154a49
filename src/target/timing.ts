// When a result is ready. Carries ripple upwards, so an adder can start on the low bits of another before that has ended.
import { isChain, type Logic } from './logic.js';
import type { DelayModel, Target } from './target.js';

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

/** How often a core with so many bits of adders and multiplexers has doubled beyond that. */
export const doublingsOf = (logicBits: number): number => Math.log2(Math.max(1, logicBits / SMALL_CORE_BITS));

/** Time in nanoseconds, in a core with so many bits of adders and multiplexers. */
export class TargetTimes implements TimeModel {
  readonly ramRead: Arrival;
  readonly delay: DelayModel;
  private readonly perLevel: number;

  constructor({ delay, logicInputs }: Target, logicBits: number) {
    // Each of these has a wire in it.
    const longer = 1 + delay.growth * doublingsOf(logicBits);
    this.delay = {
      ...delay,
      register: longer * delay.register,
      adder: longer * delay.adder,
      level: longer * delay.level,
    };
    this.ramRead = allAt(delay.ram);
    this.perLevel = Math.log(logicInputs);
  }

  toEnable(bits: number): number {
    const { enable, enableFanOut } = this.delay;
    return enable + enableFanOut * Math.log2(bits);
  }

  after(logic: Logic, operands: readonly TimedOperand[]): Arrival {
    const { level, fanOut } = this.delay;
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
        return this.passed(operands, 0, level * this.levelsWithFlags(1, operands) + this.toEnable(logic.bits));
      case 'multiplexer':
        return this.multiplexed(logic, operands);
      case 'saturation':
        return allAt(this.passed(operands, 2 * level + fanOut * Math.log2(logic.bits), 0).last);
      case 'control':
        return allAt(this.merged(logic.flags, operands));
    }
  }

  private levelsOf(inputs: number): number {
    return Math.ceil(Math.log(inputs) / this.perLevel - 1e-9);
  }

  /** Only its first level lies next to its registers. Any other has a wire before it as long as that between two adders. */
  private multiplexed({ legs, flags, bits }: Logic, operands: readonly TimedOperand[]): Arrival {
    const { level, adder, fanOut } = this.delay;
    const own = this.levelsOf(legs + flags);
    const followsLogic = operands.some(({ arrival, isFlag }) => !isFlag && arrival.last > 0);
    const steering = level + adder * (this.levelsWithFlags(legs, operands) - 1) + fanOut * Math.log2(bits);
    return this.passed(operands, (followsLogic ? adder : level) + adder * (own - 1), steering);
  }

  private rippled(lsb: number, bits: number, operands: readonly TimedOperand[]): Arrival {
    const { adder, carryBit, level } = this.delay;
    let start = 0;
    for (const { arrival, shift, isBehindInverter } of operands) {
      const lowest = Math.min(arrival.last, arrival.first + carryBit * Math.max(0, lsb - shift));
      start = Math.max(start, lowest + (isBehindInverter ? level : 0));
    }
    return { first: start + adder - carryBit * lsb, last: start + adder + carryBit * (bits - 1) };
  }

  /** Each bit follows the same bit of a word, `delay` later, but is not ready before `earliest`. */
  private passed(operands: readonly TimedOperand[], delay: number, earliest: number): Arrival {
    let first = earliest;
    let last = earliest;
    for (const { arrival, shift, isFlag } of operands) {
      const lowest = Math.min(arrival.last, arrival.first + this.delay.carryBit * Math.max(0, -shift));
      first = Math.max(first, delay + (isFlag ? arrival.last : lowest));
      last = Math.max(last, delay + arrival.last);
    }
    return { first, last };
  }

  /**
   * Synthesis merges gates that follow each other into one tree, whose depth is the logarithm of its inputs. These are the
   * inputs that a signal stands for.
   */
  private leavesOf({ arrival }: TimedOperand): number {
    return Math.exp((this.perLevel * arrival.last) / this.delay.level);
  }

  private merged(inputs: number, operands: readonly TimedOperand[]): number {
    let leaves = 0;
    for (const operand of operands) leaves += this.leavesOf(operand);
    return (this.delay.level * Math.log((leaves * inputs) / operands.length)) / this.perLevel;
  }

  /** The levels of logic that the flags share with so many other inputs. */
  private levelsWithFlags(others: number, operands: readonly TimedOperand[]): number {
    let leaves = others;
    for (const operand of operands) if (operand.isFlag) leaves += this.leavesOf(operand);
    return this.levelsOf(leaves);
  }
}
