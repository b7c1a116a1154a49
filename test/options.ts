// The values that tests give each hardware option, the default first.

export const OPTION_VALUES = {
  boundary: ['none', 'mirror', 'clamp', 'zero'],
  interleave: [undefined, 2],
  backpressure: [true, false],
  overflow: ['saturate', 'wrap'],
  resetPolarity: [undefined, 'low'],
  asyncReset: [undefined, true],
  clockEnable: [undefined, true],
  unsignedInput: [undefined, true],
  samplesPerBeat: [undefined, 1],
  narrowOutput: [undefined, { width: 8, shift: 1, rounding: 'half-up' }, { width: 7, shift: 2, rounding: 'floor' }],
  addersPerStage: [undefined, 2, 'unlimited'],
  registeredReady: [undefined, true],
};

/** A covering array: a digit for each option above, which picks its value. */
const ROWS = `
  001001000010
  000101111121
  011110101200
  110110101011
  110000010100
  101101010221
  210010101001
  201101100120
  210011010210
  310010011020
  301010110111
  300101100200`;

export const COMBINATIONS = ROWS.trim()
  .split('\n')
  .map((row) => Object.entries(OPTION_VALUES).map(([key, values], i) => [key, values[row.trim()[i]]]))
  .map(Object.fromEntries);

export const EVERY_OPTION = {
  ...{ boundary: 'mirror', interleave: 2, registeredReady: true, samplesPerBeat: 1, unsignedInput: true },
  ...{ resetPolarity: 'low', asyncReset: true, clockEnable: true, narrowOutput: { width: 8, shift: 1 } },
};
