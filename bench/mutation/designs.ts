// A small core of each kind, so that hundreds of mutants can be built and their survivors proved.
import type { DesignFile } from '../../src/index.js';

const step = (target: number, source: number, first: number, taps: number[], shift: number, more = {}) => ({
  target,
  source,
  sign: target > source ? (-1 as const) : (1 as const),
  first,
  taps,
  shift,
  offset: 2 ** (shift - 1),
  ...more,
});

const FIVE_THREE = [step(1, 0, 0, [1, 1], 1), step(0, 1, -1, [1, 1], 2)];
const NINE_SEVEN = [step(1, 0, -1, [-1, 9, 9, -1], 4), step(0, 1, -1, [1, 1], 2)];

const DESIGNS = {
  stream: {
    steps: [step(1, 0, 0, [28378, 4391], 16), step(0, 1, -1, [-5, 27], 6)],
    hardware: { inputWidth: 12, clockEnable: true, registeredReady: true },
  },
  frame: { steps: NINE_SEVEN, hardware: { inputWidth: 10, boundary: 'mirror' } },
  recursive: {
    steps: [step(1, 0, 0, [32, 15], 5, { feedback: [15], guardBits: 2 }), step(0, 1, -1, [5, 11], 5)],
    hardware: { inputWidth: 10, interleave: 20 },
  },
  tree: { steps: FIVE_THREE, transform: { levels: 3 }, hardware: { inputWidth: 8, boundary: 'mirror' } },
  channels: {
    transform: { channels: 4 },
    steps: [step(1, 0, 0, [3, 1], 2), step(3, 2, -1, [1, 7], 3), step(0, 3, 0, [5], 4), step(2, 1, -1, [3, -3], 3)],
    hardware: { inputWidth: 10, boundary: 'clamp' },
  },
  image: {
    steps: FIVE_THREE,
    transform: { dimensions: 2, levels: 2 },
    hardware: { inputWidth: 8, maxWidth: 24, maxHeight: 720 },
  },
};

export const MUTATED_DESIGNS = Object.entries(DESIGNS).map(
  ([name, design]) => ({ format: 1, name: `${name}_bank`, ...design }) as DesignFile,
);
