// Designs of every kind, with every option, each from one seed.
import fc from 'fast-check';
import { coreList, coresOf, imageCores } from '../../../src/compile/compile.js';
import { InputError } from '../../../src/errors.js';
import { rateObjection } from '../../../src/formats/sections.js';
import { TARGETS } from '../../../src/ladder/hardware.js';
import { mixSeeds } from '../../../src/math/random.js';
import { anyAllpassFile, anyChannelFile, anyStagedFile, optionsFor } from '../../fixtures/channels.js';
import {
  anyBoundary,
  anyDesignFile,
  anyRecursiveFile,
  anyTreeFile,
  parsed,
  withHardware,
} from '../../fixtures/signals.js';
import { anyImageFile } from '../../fixtures/images.js';

export const LONGEST_DRAW_MS = 900_000;

/** Those that `npm run soak` asks for, or else a few quick ones. */
export function seedsOf(kind) {
  const { first = kind === 'images' ? 1 : 2, end = first + 1, stride = 1 } = JSON.parse(process.env.SOAK ?? '{}');
  return Array.from({ length: Math.ceil((end - first) / stride) }, (_, i) => first + i * stride);
}

const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const anyLadders = weighted(
  [6, anyDesignFile()],
  [2, anyDesignFile(46)],
  [2, anyRecursiveFile()],
  [2, anyTreeFile(2)],
  [1, anyTreeFile(3)],
);

const sometimes = (arbitrary) => weighted([2, fc.constant(undefined)], [1, arbitrary]);

/** Beyond the width, the overflow rule and the backpressure, which the ladders bring. */
export const OPTIONS = {
  resetPolarity: fc.constantFrom(undefined, 'high', 'low'),
  asyncReset: sometimes(fc.constant(true)),
  clockEnable: sometimes(fc.constant(true)),
  unsignedInput: sometimes(fc.constant(true)),
  samplesPerBeat: sometimes(fc.constant(1)),
  narrowOutput: sometimes(
    fc.record({
      width: fc.oneof(fc.integer({ min: 2, max: 12 }), fc.integer({ min: 2, max: 64 })),
      shift: fc.oneof(fc.nat(3), fc.nat(3), fc.nat(48)),
      rounding: fc.constantFrom('half-up', 'floor'),
    }),
  ),
  boundary: fc.oneof(fc.constant('none'), anyBoundary),
  interleave: fc.constantFrom(undefined, undefined, undefined, undefined, 2, 3),
  maxAdderDepth: fc.constantFrom(undefined, undefined, undefined, 8),
  addersPerStage: fc.constantFrom(undefined, undefined, 2, 3, 'unlimited'),
  registeredReady: fc.constantFrom(undefined, undefined, true),
};

/** These are drawn apart from the others, so that a seed keeps its ladder. */
function bitOptions(seed, { allpass, stages, hardware: { narrowOutput } }) {
  const options = fc.record({
    fractionBits: sometimes(fc.integer({ min: 1, max: 5 })),
    headroomBits: sometimes(fc.integer({ min: 1, max: 3 })),
    lengthCheck: fc.constant(allpass && seed % 2 === 0 ? true : undefined),
  });
  const [drawn] = fc.sample(options, { seed: mixSeeds(seed, -1), numRuns: 1, unbiased: true });
  return stages ? {} : { ...drawn, ...(narrowOutput?.width > 60 && { headroomBits: undefined }) };
}

const anyTarget = weighted([1, fc.constant(undefined)], [4, fc.constantFrom('ice40', ...TARGETS)]);

/** A clock takes the place of addersPerStage. One that cannot be met is halved until it can. */
function withTarget(seed, file) {
  const keys = fc.tuple(anyTarget, fc.constantFrom(undefined, undefined, undefined, 20e6, 60e6, 110e6, 200e6));
  const [[target, drawn]] = fc.sample(keys, { seed: mixSeeds(seed, -2), numRuns: 1, unbiased: true });
  if (!target || !drawn) return withHardware(file, { target });
  for (let clock = drawn; ; clock /= 2) {
    const timed = withHardware(file, { target, clock, addersPerStage: undefined });
    if (coreList(coresOf(parsed(timed))).every(({ criticalPath }) => criticalPath.hertz >= clock)) return timed;
  }
}

const anyOtherBank = weighted([4, anyChannelFile], [2, anyAllpassFile], [1, anyStagedFile]);

/** Every third seed has more than two channels, or is no plain ladder. */
export function drawWithoutTarget(seed) {
  const [[file, drawn]] = fc.sample(fc.tuple(seed % 3 === 0 ? anyOtherBank : anyLadders, fc.record(OPTIONS)), {
    seed: mixSeeds(seed),
    numRuns: 1,
    unbiased: true,
  });
  const options = { ...drawn, ...optionsFor(file, drawn) };
  const backpressure = file.hardware.backpressure || rateObjection({ ...file.hardware, ...options }) !== undefined;
  const design = withHardware(file, { ...options, backpressure });
  return JSON.parse(JSON.stringify(withHardware(design, bitOptions(seed, design))));
}

export const drawDesign = (seed) => JSON.parse(JSON.stringify(withTarget(seed, drawWithoutTarget(seed))));

const IMAGE_KEYS = ['resetPolarity', 'asyncReset', 'clockEnable', 'unsignedInput', 'addersPerStage', 'registeredReady'];

/** The first from this seed that is not refused. */
export function drawImageWithoutTarget(seed) {
  const options = fc.record(Object.fromEntries(IMAGE_KEYS.map((key) => [key, OPTIONS[key]])));
  for (let attempt = 0; ; attempt++) {
    const settings = { seed: mixSeeds(seed, attempt), numRuns: 1, unbiased: true };
    const drawn = withHardware(...fc.sample(fc.tuple(anyImageFile, options), settings)[0]);
    const file = JSON.parse(JSON.stringify(withHardware(drawn, bitOptions(seed, drawn))));
    try {
      imageCores(parsed(file));
      return file;
    } catch (error) {
      if (!(error instanceof InputError && /more than 52 bits|not come yet|does nothing/.test(error.message)))
        throw error;
    }
  }
}

export const drawImage = (seed) => JSON.parse(JSON.stringify(withTarget(seed, drawImageWithoutTarget(seed))));
