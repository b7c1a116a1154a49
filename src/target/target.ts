// What is known of a family of devices. Nothing outside this folder assumes anything of a device.
import type { TargetName } from '../ladder/hardware.js';

/** The logic that each thing takes: LUTs, or for gates NAND2 equivalents. */
export interface AreaModel {
  /** A bit of an adder, one whose sum is dropped and only carries, and what a subtraction adds to either. */
  readonly sumBit: number;
  readonly carryBit: number;
  readonly subtractBit: number;
  /** What a bit takes more where synthesis makes one adder of three inputs from two adders. */
  readonly fusedBit: number;
  /** A bit of an adder with a constant operand. */
  readonly incrementBit: number;
  readonly inverterBit: number;
  /** A bit of a multiplexer between a word and zero, between two words, and for each further word. */
  readonly maskBit: number;
  readonly muxBit: number;
  readonly legBit: number;
  /** What each leg that gives zero or holds adds to a bit of a multiplexer, and a bit of one that a register's enable and reset could replace. */
  readonly flagBit: number;
  readonly loadBit: number;
  readonly saturationBit: number;
  /** Each input but one of the logic that steers. */
  readonly controlInput: number;
  readonly counterBit: number;
  /** Each different condition under which registers load. */
  readonly enable: number;
}

/** Times in nanoseconds, routing included. */
export interface DelayModel {
  /** From the clock to a register's output, and the set-up time of the next one. */
  readonly register: number;
  /** Into a carry chain and out of it, and along it for each bit. */
  readonly adder: number;
  readonly carryBit: number;
  /** One level of logic. */
  readonly level: number;
  /** For each doubling of the bits that one flag steers. */
  readonly fanOut: number;
  /** To a register's enable, and for each doubling of the registers that share it. */
  readonly enable: number;
  readonly enableFanOut: number;
  /** Synthesis lets all logic get as deep as its deepest. This is the share of the difference that an enable loses. */
  readonly relaxation: number;
  /** What a RAM's output comes later than a register's. */
  readonly ram: number;
  /** The share by which a register, an adder and a level take longer for each doubling of a core, as its wires grow. */
  readonly growth: number;
}

export interface RamCost {
  /** What synthesis reports for it. */
  readonly logic: number;
  readonly flipFlops: number;
  readonly blocks: number;
  /** What it is worth in logic, where registers could stand in its place. */
  readonly price: number;
}

export interface Target {
  readonly name: TargetName;
  readonly area: AreaModel;
  readonly delay: DelayModel;
  /** What area is counted in. Cells and gates include the flip-flops, and LUTs do not. */
  readonly unit: 'cells' | 'LUTs' | 'gates';
  /** The inputs of one level of logic. */
  readonly logicInputs: number;
  /** What a flip-flop is worth in logic. */
  readonly flipFlopPrice: number;
  /** A flip-flop shares the cell of a LUT that feeds nothing else. */
  readonly packsFlipFlops: boolean;
  /** Its carry chain only adds, so a subtrahend must come inverted. */
  readonly needsInvertedSubtrahend: boolean;
  /** From `min` to `max` flip-flops in a row, with one enable and no reset, fit into one LUT. */
  readonly shiftRegister?: { readonly min: number; readonly max: number; readonly price: number };
  readonly ram: (width: number, depth: number) => RamCost;
  /** Its RAMs come in powers of two, so addresses may as well wrap by themselves. */
  readonly roundsRamDepth: boolean;
  /** Its block RAM cannot give the old word of an address that is being written, so synthesis adds logic for that. */
  readonly forwardsWrites: boolean;
  /** The device on which its times were measured. Without one, they are only an estimate. */
  readonly timedOn?: string;
}

/** The fewest RAMs that hold so many words, if each has one of these shapes. */
export const ramsFor = (width: number, depth: number, shapes: readonly { width: number; depth: number }[]): number =>
  Math.min(...shapes.map((shape) => Math.ceil(width / shape.width) * Math.ceil(depth / shape.depth)));
