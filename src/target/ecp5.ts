// Lattice ECP5. It has as many flip-flops as LUTs of four inputs, and a carry cell holds two of those LUTs.
import { AREAS } from './calibration.js';
import { ramsFor, type Target } from './target.js';

const BLOCK_SHAPES = [36, 18, 9, 4, 2, 1].map((width) => ({
  width,
  depth: 2 ** Math.floor(Math.log2(18_432 / width)),
}));

/** Half of the LUTs that the family has for each block. */
const BLOCK_PRICE = 210;

/** Six LUTs make a RAM of 16 words of 4 bits. */
const LUTS_A_RAM = 6;

/** Yosys takes a block in place of more of those than this. */
const RAMS_A_BLOCK = 18;

export const ECP5: Target = {
  name: 'ecp5',
  area: AREAS.ecp5,
  // Assumed for the slowest speed grade, and not measured.
  delay: {
    register: 1.4,
    adder: 1.3,
    carryBit: 0.04,
    level: 0.9,
    fanOut: 0.1,
    enable: 0.8,
    enableFanOut: 0.15,
    relaxation: 0,
    ram: 4.5,
    growth: 0.05,
  },
  unit: 'LUTs',
  logicInputs: 4,
  flipFlopPrice: 0.75,
  packsFlipFlops: false,
  needsInvertedSubtrahend: false,
  roundsRamDepth: true,
  forwardsWrites: true,
  ram(width, depth) {
    const blocks = ramsFor(width, depth, BLOCK_SHAPES);
    const banks = Math.ceil(depth / 16);
    const rams = Math.ceil(width / 4) * banks;
    const logic = LUTS_A_RAM * rams + (width * (banks - 1)) / 2;
    return rams <= RAMS_A_BLOCK * blocks
      ? { logic, flipFlops: width, blocks: 0, price: logic + width }
      : { logic: 0, flipFlops: 0, blocks, price: BLOCK_PRICE * blocks };
  },
};
