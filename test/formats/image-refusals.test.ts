import { expect, test } from 'vitest';
import { emit } from '../../src/commands/emit.js';
import { info } from '../../src/commands/info.js';
import { ALLPASS_STEPS, LEGALL_STEPS, parsed, step } from '../fixtures/signals.js';
import { inFullRun, tempFolder } from '../support.js';
import { designed, imageFile } from '../fixtures/images.js';

const CROSS = {
  target: 1,
  sign: -1,
  mask: [
    {
      weight: 1,
      at: [
        [1, 0],
        [-1, 0],
      ],
    },
  ],
  shift: 1,
  offset: 1,
};
const quincunx = (change, levels) => imageFile([{ ...CROSS, ...change }], { lattice: 'quincunx', levels });
const looped = (along, feedback = [1]) => ({
  prefilters: [{ mask: [{ weight: 4, at: [[0, 0]] }], shift: 2, offset: 0, feedback, along }],
});

test.each([
  [imageFile(LEGALL_STEPS, {}, { boundary: 'none' }), /boundary is none, and an image has edges/],
  [imageFile(LEGALL_STEPS, {}, { backpressure: false }), /needs tready/],
  [imageFile(LEGALL_STEPS, {}, { samplesPerBeat: 1 }), /samplesPerBeat is for signals/],
  [imageFile(LEGALL_STEPS, {}, { maxWidth: 8193 }), /maxWidth is 8193; it must be .* 8192/],
  [imageFile(LEGALL_STEPS, { dimensions: 1 }, { maxWidth: 64 }), /maxWidth is for images/],
  [imageFile(LEGALL_STEPS, { dimensions: 3 }), /a separable transform has 2/],
  [imageFile(LEGALL_STEPS, { split: 'all' }), /split is for signals/],
  [imageFile(ALLPASS_STEPS, {}), /needs an FIR ladder/],
  [imageFile([step(1, 1, 40, [1])], {}), /79 pixels from its target/],
  [imageFile([], {}), /does nothing/],
  [imageFile([CROSS], { lattice: 'hexagonal' }, { boundary: 'mirror' }), /would mix the cosets/],
  [imageFile([CROSS], { lattice: 'hexagonal', levels: 2 }), /most for this transform is 1/],
  [imageFile([CROSS], { lattice: 'face-centred', dimensions: 3 }), /needs maxWidth and maxHeight/],
  [quincunx({ target: 2 }), /has the cosets 0 to 1/],
  [quincunx({ mask: [{ weight: 1, at: [[1, 1]] }] }), /reads the step's own coset/],
  [
    quincunx({ prefilters: [{ mask: [{ weight: 1, at: [[0, 1]] }], shift: 0, offset: 0 }] }),
    /reads the step's own coset/,
  ],
  [quincunx({ mask: [{ weight: 1, at: [[1, 0, 0]] }] }), /not 2 numbers/],
  [quincunx(looped([1, 0])), /needs along: a point of the lattice/],
  [quincunx(looped([2, 0]), 2), /pixels that have not come yet/],
  [quincunx(looped([1, 1], [4])), /unstable/],
])('design %# is refused by its cause', (file, cause) => {
  expect(() => parsed(file)).toThrow(cause);
});

const DIAMOND = { passbandEdge: 0.3, stopbandDb: 20 };

test.each([
  ['neville-10-2', { lattice: 'quincunx' }, /orders must be from 8 down to 2/],
  ['db4', { lattice: 'hexagonal' }, /does not exist on the hexagonal lattice/],
  ['three-step-4-2', { lattice: 'square' }, /two cosets/],
  [{ response: DIAMOND }, { lattice: 'square' }, /cannot be designed for on the square lattice/],
  [{ response: { ...DIAMOND, maxDelay: 9 } }, { lattice: 'quincunx' }, /maxDelay does not go with Phoong's mapping/],
  [{ response: DIAMOND, structure: { mapping: 'mcclellan' } }, { lattice: 'quincunx' }, /set response.phase: linear/],
  [{ response: DIAMOND, structure: { recursive: true } }, { dimensions: 2 }, /only Phoong's mapping has feedback/],
  ...inFullRun([
    { response: { passbandEdge: 0.49, stopbandDb: 90 } },
    { lattice: 'quincunx' },
    /no kernels of up to 32 taps/,
  ]),
])('spec %# is refused by its cause', async (keys, transform, cause) => {
  await expect(designed(keys, transform)).rejects.toThrow(cause);
});

test('what has no cores or no filters of one dimension says so', async () => {
  const file = await designed('neville-2-2', { dimensions: 4, lattice: 'checkerboard' });
  expect(() => emit(file, { out: tempFolder() })).toThrow(/cores have 2 or 3/);
  await expect(async () => info(file)).rejects.toThrow(/has masks/);
  const huge = imageFile(LEGALL_STEPS, { levels: 6 }, { inputWidth: 32 }, 4);
  expect(() => emit(huge, { out: tempFolder() })).toThrow(/more than 52 bits/);
});
