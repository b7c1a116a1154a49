// AMD's 7 series. A LUT has six inputs and two flip-flops, and can be a shift register or a small RAM.
import { AREAS } from './calibration.js';
import { ramsFor, type Target } from './target.js';

const BLOCK_SHAPES = [36, 18, 9, 4, 2, 1].map((width) => ({
  width,
  depth: 2 ** Math.floor(Math.log2(18_432 / width)),
}));

/** Half of the LUTs that an Artix has for each block of 18 kbit. */
const BLOCK_PRICE = 120;

/** Four LUTs make a RAM of one of these shapes. */
const LUT_SHAPES = [
  { width: 6, depth: 32 },
  { width: 3, depth: 64 },
];

export const XILINX: Target = {
  name: 'xilinx',
  area: AREAS.xilinx,
  // Assumed for an Artix of the slowest speed grade, and not measured.
  delay: {
    register: 0.9,
    adder: 0.9,
    carryBit: 0.03,
    level: 0.7,
    fanOut: 0.06,
    enable: 0.4,
    enableFanOut: 0.08,
    relaxation: 0,
    ram: 1.8,
    growth: 0.05,
  },
  unit: 'LUTs',
  logicInputs: 6,
  flipFlopPrice: 0.5,
  packsFlipFlops: false,
  needsInvertedSubtrahend: false,
  // Only about a third of the LUTs can be one, so those are dearer.
  shiftRegister: { min: 3, max: 32, price: 1.5 },
  roundsRamDepth: true,
  forwardsWrites: false,
  ram(width, depth) {
    const blocks = ramsFor(width, depth, BLOCK_SHAPES);
    const logic = 4 * ramsFor(width, depth, LUT_SHAPES);
    return logic < BLOCK_PRICE * blocks
      ? { logic, flipFlops: width, blocks: 0, price: logic + width / 2 }
      : { logic: 0, flipFlops: 0, blocks, price: BLOCK_PRICE * blocks };
  },
};
