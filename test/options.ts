// The values that tests give each hardware option, the default first.

export const OPTION_VALUES = {
  boundary: ['none', 'mirror', 'clamp', 'zero'],
  interleave: [undefined, 3],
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
  levels: [1, 2],
};

/** A covering array: a digit for each option above, which picks its value. */
const ROWS = `
ROWS_HERE`;

export const COMBINATIONS = ROWS.trim()
  .split('\n')
  .map((row) => Object.entries(OPTION_VALUES).map(([key, values], i) => [key, values[row.trim()[i]]]))
  .map(Object.fromEntries);
