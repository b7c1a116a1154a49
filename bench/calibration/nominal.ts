// Where each fit starts: what the operations would take if synthesis built each one on its own. A 0 stays 0.
import type { TargetName } from '../../src/ladder/hardware.js';
import type { AreaModel, DelayModel } from '../../src/target/target.js';

const FOUR_INPUTS: AreaModel = {
  sumBit: 1,
  carryBit: 1,
  subtractBit: 0,
  fusedBit: 1,
  incrementBit: 1,
  inverterBit: 1,
  maskBit: 1,
  muxBit: 1,
  legBit: 0.8,
  flagBit: 0,
  loadBit: 0,
  saturationBit: 1.1,
  controlInput: 0.4,
  counterBit: 1.2,
  enable: 1,
};

export const NOMINAL_AREAS: Readonly<Record<TargetName, AreaModel>> = {
  ice40: { ...FOUR_INPUTS, flagBit: 0.1 },
  ecp5: { ...FOUR_INPUTS, muxBit: 1.5, flagBit: 1, loadBit: 0.2 },
  xilinx: {
    ...FOUR_INPUTS,
    incrementBit: 0.2,
    legBit: 0.4,
    flagBit: 0.5,
    loadBit: 0.2,
    controlInput: 0.25,
    counterBit: 0.5,
  },
  generic: {
    sumBit: 12,
    carryBit: 7,
    subtractBit: 0.5,
    fusedBit: 0,
    incrementBit: 5,
    inverterBit: 0.5,
    maskBit: 1.5,
    muxBit: 3.5,
    legBit: 3.5,
    flagBit: 1,
    loadBit: 0.5,
    saturationBit: 3.5,
    controlInput: 1.3,
    counterBit: 6,
    enable: 1.5,
  },
};

export const NOMINAL_ICE40_DELAY: DelayModel = {
  register: 0.8,
  adder: 1.4,
  carryBit: 0.15,
  level: 0.9,
  fanOut: 0.15,
  enable: 2,
  enableFanOut: 0.2,
  relaxation: 0.5,
  ram: 1.8,
  growth: 0.06,
};
