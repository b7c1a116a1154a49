// Figures from the papers, with their misprints corrected.

/** Kovačević and Sweldens (2000), tables I, VI and VII: channels, order, and the weights for phase 1 over one denominator. */
export const NEVILLE = [
  [2, 2, [1, 1], 2],
  [2, 3, [-1, 6, 3], 8],
  [2, 4, [-1, 9, 9, -1], 16],
  [2, 5, [3, -20, 90, 60, -5], 128],
  [2, 6, [3, -25, 150, 150, -25, 3], 256],
  [2, 7, [-5, 42, -175, 700, 525, -70, 7], 1024],
  [3, 2, [2, 1], 3],
  [3, 4, [-5, 60, 30, -4], 81],
  [3, 6, [8, -70, 560, 280, -56, 7], 729],
  [3, 8, [-44, 440, -2310, 15400, 7700, -1848, 385, -40], 19683],
  [4, 2, [3, 1], 4],
  [4, 4, [-7, 105, 35, -5], 128],
  [4, 8, [-495, 5005, -27027, 225225, 75075, -19305, 4095, -429], 262144],
];

/** Herley and Vetterli (1993), tables I and II and example 4.2: the power is (z + 2 + 1/z)^N F / D. */
export const PRODUCTS = [
  ['db2', 2, [-1, 4, -1], [16]],
  ['db3', 3, [3, -18, 38, -18, 3], [256]],
  ['db4', 4, [-5, 40, -131, 208, -131, 40, -5], [2048]],
  ['butterworth-2', 2, [1], [1, 0, 6, 0, 1]],
  ['butterworth-3', 3, [1], [6, 0, 20, 0, 6]],
  ['butterworth-4', 4, [1], [1, 0, 28, 0, 70, 0, 28, 0, 1]],
  ['butterworth-5', 5, [1], [10, 0, 120, 0, 252, 0, 120, 0, 10]],
  ['intermediate-4', 4, [-1, 8, -1], [160, 0, 448, 0, 160]],
  ['intermediate-5', 5, [1, -10, 34, -10, 1], [1792, 0, 4608, 0, 1792]],
  ['intermediate-7', 7, [1, -14, 66, -14, 1], [10752, 0, 79872, 0, 146432, 0, 79872, 0, 10752]],
  ['spline-iir-2', 2, [1, 4, 1], [8, 0, 32, 0, 8]],
  ['spline-iir-3', 3, [1, 26, 66, 26, 1], [32, 0, 832, 0, 2112, 0, 832, 0, 32]],
];

/** Vetterli and Le Gall (1989), table II: the constants, the outermost first, and both filters. */
export const EVEN_LATTICES = [
  [[3], [1, 3, 3, 1], [1, 3, -3, -1]],
  [
    [-1 / 4, 1 / 2],
    [1, 1 / 2, -3 / 8, -3 / 8, 1 / 2, 1],
    [1, 1 / 2, 1 / 8, -1 / 8, -1 / 2, -1],
  ],
];

const ROOT_3 = Math.sqrt(3);

/** Kovačević and Vetterli (1992): dimensions, the tangents with the outermost first, the low band's taps, and its zeros. */
export const CASCADES = [
  [2, [-2 - ROOT_3, ROOT_3, ROOT_3], 8, 2],
  [2, [0.18086073, -0.0735625, -0.35310838, -0.16178988, 0.19127283, 1.52618074], 24, 3],
  [3, [-2 - ROOT_3, 2 + ROOT_3, ROOT_3 - 2, ROOT_3], 16, 2],
];
