// Lattice iCE40. A logic cell holds a LUT of four inputs, a carry and a flip-flop.
import { AREAS, ICE40_DELAY } from './calibration.js';
import { ramsFor, type Target } from './target.js';

const BLOCK_SHAPES = [16, 8, 4, 2].map((width) => ({ width, depth: 4096 / width }));

/** Half of the 240 cells that an HX8K has for each block, since a filter's neighbours often leave the blocks idle. */
const BLOCK_PRICE = 120;

export const ICE40: Target = {
  name: 'ice40',
  area: AREAS.ice40,
  delay: ICE40_DELAY,
  unit: 'cells',
  logicInputs: 4,
  flipFlopPrice: 1,
  packsFlipFlops: true,
  needsInvertedSubtrahend: true,
  roundsRamDepth: true,
  forwardsWrites: true,
  timedOn: 'iCE40 HX8K',
  ram(width, depth) {
    const blocks = ramsFor(width, depth, BLOCK_SHAPES);
    const bits = width * depth;
    // Yosys builds a RAM from flip-flops if it would leave its blocks almost empty.
    if (bits < 64 * blocks) return { logic: 0.7 * bits, flipFlops: bits + width, blocks: 0, price: 1.7 * bits };
    const logic = (width / 2) * (Math.ceil(depth / 2048) - 1);
    return { logic, flipFlops: 0, blocks, price: logic + BLOCK_PRICE * blocks };
  },
};
