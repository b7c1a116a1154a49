// Standard cells, in NAND2 equivalents: a gate is 1, an inverter a half and a flip-flop 6.
import { AREAS } from './calibration.js';
import type { Target } from './target.js';

/** Yosys builds a RAM from flip-flops, and reads it through a tree of multiplexers. */
const READ_GATES_A_BIT = 3.5;

/** A real flow takes a macro, with small bits and a large edge. These make one pay from about 16 words on. */
const MACRO_BIT_PRICE = 1.5;
const MACRO_COLUMN_PRICE = 55;

export const GENERIC: Target = {
  name: 'generic',
  area: AREAS.generic,
  // Assumed for a process in which a loaded gate takes 50 ps, and not measured.
  delay: {
    register: 0.25,
    adder: 0.35,
    carryBit: 0.02,
    level: 0.05,
    fanOut: 0.02,
    enable: 0.1,
    enableFanOut: 0.02,
    relaxation: 0,
    ram: 0.6,
    growth: 0.02,
  },
  unit: 'gates',
  logicInputs: 2,
  flipFlopPrice: 6,
  packsFlipFlops: false,
  needsInvertedSubtrahend: false,
  roundsRamDepth: false,
  forwardsWrites: false,
  ram: (width, depth) => ({
    logic: READ_GATES_A_BIT * width * depth,
    flipFlops: width * (depth + 1),
    blocks: 0,
    price: width * (MACRO_COLUMN_PRICE + MACRO_BIT_PRICE * depth),
  }),
};
