// The paraunitary lattice of two channels, on a line, on the quincunx lattice and on the face-centred one.
import type { Point } from '../../ladder/ladder.js';
import type { Filter } from '../../ladder/pair.js';
import { cholesky, dot, gram, solveFactored } from '../../math/dense.js';
import { span } from '../../math/integers.js';
import { Network, type Parametrisation } from './network.js';

/** The columns of each lattice's matrix, by dimensions, as Kovačević and Vetterli have them. */
const SHIFTS: readonly (readonly Point[])[] = [
  [[2]],
  [
    [1, 1],
    [1, -1],
  ],
  [
    [1, -1, 0],
    [0, -1, -1],
    [1, 1, 0],
  ],
];

/** A rotation for each angle, and between two of them a shift of one wire against the other, along each column in turn. */
export function cascade(angles: Float64Array, dimensions = 1): Parametrisation {
  const shifts = SHIFTS[dimensions - 1];
  const draw: Parametrisation['draw'] = (angles) => {
    const network = new Network([0, 1].map((coset) => shifts[0].map((_, axis) => (axis === 0 ? coset : 0))));
    let [low, high] = network.inputs;
    angles.forEach((angle, stage) => {
      [low, high] = network.rotate(low, high, angle);
      const toCome = angles.length - 2 - stage;
      if (toCome < 0) return;
      const by = shifts[toCome % dimensions];
      // Either wire in turn, which keeps the filters around their own samples.
      if (Math.floor(toCome / dimensions) % 2 === 0) network.shift(high, by);
      else
        network.shift(
          low,
          by.map((value) => 0 - value),
        );
    });
    return network.finish([low, high]);
  };
  return { family: 'paraunitary', stages: angles.length, angles, draw };
}

/** The nearest taps whose even shifts are orthonormal, by Newton's method with the least change. */
function madeOrthonormal(given: readonly number[]): Float64Array {
  const taps = Float64Array.from(given);
  const count = given.length / 2;
  const { length } = given;
  for (let round = 0; round < 60; round++) {
    const slopes = new Float64Array(count * length).map((_, i) => {
      const lag = 2 * Math.floor(i / length);
      const k = i % length;
      return (taps[k + lag] ?? 0) + (taps[k - lag] ?? 0);
    });
    const errors = new Float64Array(count).map((_, m) => dot(taps, 0, taps, 2 * m, length - 2 * m) - Number(m === 0));
    const products = new Float64Array(count * count);
    gram(slopes, count, length, products);
    solveFactored(cholesky(products, count), count, errors).forEach((amount, m) => {
      for (let k = 0; k < length; k++) taps[k] -= amount * slopes[m * length + k];
    });
  }
  return taps;
}

/** The angles of a cascade on a line whose low band is near these taps, which are even in number. */
export function anglesFor(given: readonly number[]): Float64Array {
  let low = [...madeOrthonormal(given)];
  let high = low.map((_, k) => (k % 2 === 0 ? -1 : 1) * low[low.length - 1 - k]);
  const angles: number[] = [];
  while (low.length > 2) {
    // Turned back by the last angle, the low wire is empty at its end.
    const a = low.slice(-2);
    const b = high.slice(-2);
    const product = (x: number[], y: number[]): number => x[0] * y[0] + x[1] * y[1];
    const angle = Math.atan2(-2 * product(a, b), product(b, b) - product(a, a)) / 2;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const back = (own: number, other: number): number[] => low.map((tap, k) => own * tap + other * high[k]);
    [low, high] = [back(cos, sin).slice(0, -2), back(-sin, cos).slice(2)];
    angles.unshift(angle);
  }
  return Float64Array.of(Math.atan2(-low[1], low[0]), ...angles);
}

/** The taps from an even place on, `2 * stages` of them, that hold the most of a filter's energy. */
export function strongestWindow({ first, taps }: Filter, stages: number): number[] {
  const starts = span(
    Math.floor(first / 2),
    Math.max(Math.floor(first / 2), Math.ceil((first + taps.length) / 2) - stages),
  );
  const windows = starts.map((start) => span(2 * start, 2 * (start + stages) - 1).map((at) => taps[at - first] ?? 0));
  const energies = windows.map((window) => window.reduce((total, tap) => total + tap * tap, 0));
  return windows[energies.indexOf(Math.max(...energies))];
}
