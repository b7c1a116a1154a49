// Orthonormal transforms of any size, drawn with few rotations.
import { span } from '../../math/integers.js';
import { negatedWire, type Network, type Wire } from './network.js';

type Complex = readonly [Wire, Wire];

/** Any orthogonal matrix, given by its entries, as Givens rotations. */
function orthogonalMix(
  network: Network,
  inputs: readonly Wire[],
  entry: (row: number, column: number) => number,
): Wire[] {
  const last = inputs.length - 1;
  const wires = [...inputs];
  // What is still to be done: the outputs are `rest` times the wires.
  const rest = inputs.map((_, row) => inputs.map((_, column) => entry(row, column)));
  for (const i of span(0, last)) {
    for (const j of span(i + 1, last)) {
      const angle = -Math.atan2(rest[i][j], rest[i][i]);
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      [wires[i], wires[j]] = network.turn(wires[i], wires[j], angle);
      for (const row of rest) [row[i], row[j]] = [cos * row[i] - sin * row[j], sin * row[i] + cos * row[j]];
    }
  }
  return wires.map((wire, i) => (rest[i][i] < 0 ? negatedWire(wire) : wire));
}

/** The sums and the differences of the wires that lie opposite each other. A middle one counts as a sum. */
export function sumsAndDifferences(network: Network, wires: readonly Wire[]): [Wire[], Wire[]] {
  const half = wires.length >> 1;
  const pairs = span(0, half - 1).map((i) => network.butterfly(wires[i], wires[wires.length - 1 - i]));
  return [
    [...pairs.map(([sum]) => sum), ...wires.slice(half, wires.length - half)],
    pairs.map(([, difference]) => difference),
  ];
}

export const interleaved = <T>(even: readonly T[], odd: readonly T[]): T[] =>
  even.flatMap((item, i) => [item, ...odd.slice(i, i + 1)]);

/** The real and the imaginary parts each go through a cosine and a sine transform, and butterflies join those. */
function oddFourier(network: Network, values: readonly Complex[]): Complex[] {
  const size = values.length;
  const [real, imaginary] = [0, 1].map((part) => {
    const [head, ...tail] = values.map((value) => value[part]);
    const [sums, differences] = sumsAndDifferences(network, tail);
    const weight = (k: number): number => (k === 0 ? 1 : Math.SQRT2);
    const angle = (k: number, n: number): number => (2 * Math.PI * k * n) / size;
    return {
      cosines: orthogonalMix(
        network,
        [head, ...sums],
        (k, n) => (weight(k) * weight(n) * Math.cos(angle(k, n))) / Math.sqrt(size),
      ),
      sines: orthogonalMix(network, differences, (k, n) => (2 * Math.sin(angle(k + 1, n + 1))) / Math.sqrt(size)),
    };
  });
  const results: Complex[] = [[real.cosines[0], imaginary.cosines[0]]];
  for (const k of span(1, size >> 1)) {
    const re = network.butterfly(real.cosines[k], imaginary.sines[k - 1]);
    const im = network.butterfly(imaginary.cosines[k], real.sines[k - 1]);
    [results[k], results[size - k]] = [
      [re[0], im[1]],
      [re[1], im[0]],
    ];
  }
  return results;
}

function fourier(network: Network, values: readonly Complex[]): Complex[] {
  if (values.length % 2 === 1) return oddFourier(network, values);
  const [even, odd] = [0, 1].map((parity) =>
    fourier(
      network,
      values.filter((_, n) => n % 2 === parity),
    ),
  );
  const joined = even.map(([re, im], k) => {
    const turned = network.turn(...odd[k], (-2 * Math.PI * k) / values.length);
    return [network.butterfly(re, turned[0]), network.butterfly(im, turned[1])];
  });
  return [0, 1].flatMap((half) => joined.map(([re, im]): Complex => [re[half], im[half]]));
}

/** Output k is the sum over n of √(2/N) cos(π(k + ½)(n + ½)/N) times input n. An even size takes an FFT of half of it. */
export function dct4(network: Network, wires: readonly Wire[]): Wire[] {
  const size = wires.length;
  if (size % 2 === 1)
    return orthogonalMix(
      network,
      wires,
      (k, n) => Math.sqrt(2 / size) * Math.cos((Math.PI * (k + 0.5) * (n + 0.5)) / size),
    );
  const turned = span(0, size / 2 - 1).map((n) =>
    network.turn(wires[2 * n], wires[size - 1 - 2 * n], (-Math.PI * (4 * n + 1)) / (4 * size)),
  );
  const results = fourier(network, turned).map((value, k) => network.turn(...value, (-Math.PI * k) / size));
  return interleaved(
    results.map(([re]) => re),
    results.map(([, im]) => negatedWire(im)).reverse(),
  );
}

/** The DCT-II, whose rows are symmetric and antisymmetric in turn, and stay so whatever its rotations are rounded to. */
export function dct2(network: Network, wires: readonly Wire[]): Wire[] {
  const size = wires.length;
  const [sums, differences] = sumsAndDifferences(network, wires);
  if (size % 2 === 0) return interleaved(dct2(network, sums), dct4(network, differences));
  const entry = (k: number, n: number): number =>
    Math.sqrt(((k === 0 ? 1 : 2) * (2 * n + 1 === size ? 1 : 2)) / size) * Math.cos((Math.PI * k * (n + 0.5)) / size);
  return interleaved(
    orthogonalMix(network, sums, (k, n) => entry(2 * k, n)),
    orthogonalMix(network, differences, (k, n) => entry(2 * k + 1, n)),
  );
}
