/** An exact polynomial whose powers may be negative: weights[k] belongs to the power low + k. */
export interface Laurent {
  readonly low: number;
  readonly weights: readonly bigint[];
}

export const ZERO: Laurent = { low: 0, weights: [] };
export const ONE: Laurent = { low: 0, weights: [1n] };

/** Drops zero weights from both ends. */
export function laurent(low: number, weights: readonly bigint[]): Laurent {
  const start = weights.findIndex((weight) => weight !== 0n);
  if (start < 0) return ZERO;
  return { low: low + start, weights: weights.slice(start, weights.findLastIndex((weight) => weight !== 0n) + 1) };
}

export function add(a: Laurent, b: Laurent): Laurent {
  if (a.weights.length === 0) return b;
  if (b.weights.length === 0) return a;
  const low = Math.min(a.low, b.low);
  const weights = Array<bigint>(Math.max(a.low + a.weights.length, b.low + b.weights.length) - low).fill(0n);
  for (const part of [a, b]) part.weights.forEach((weight, k) => (weights[part.low - low + k] += weight));
  return laurent(low, weights);
}

/** The polynomial times `factor`, with every power raised by `move`. */
export const scale = ({ low, weights }: Laurent, factor: bigint, move = 0): Laurent =>
  factor === 0n ? ZERO : { low: low + move, weights: factor === 1n ? weights : weights.map((w) => w * factor) };

export function multiply(a: Laurent, b: Laurent): Laurent {
  const weights = Array<bigint>(a.weights.length + b.weights.length).fill(0n);
  a.weights.forEach((u, i) => {
    if (u !== 0n) b.weights.forEach((v, j) => (weights[i + j] += u * v));
  });
  return laurent(a.low + b.low, weights);
}

/** The same weights, `stride` powers apart. */
export function stretch({ low, weights }: Laurent, stride: number): Laurent {
  const spread = weights.flatMap((weight) => [weight, ...Array<bigint>(stride - 1).fill(0n)]);
  return laurent(low * stride, spread);
}

export const equals = (a: Laurent, b: Laurent): boolean =>
  a.weights.length === b.weights.length &&
  (a.weights.length === 0 || a.low === b.low) &&
  a.weights.every((weight, k) => weight === b.weights[k]);

/** numerator / denominator as a double, however many bits either has. */
export function ratio(numerator: bigint, denominator: bigint): number {
  const excess = (value: bigint): number => Math.max(0, 4 * value.toString(16).length - 128);
  const above = excess(numerator);
  const beneath = excess(denominator);
  return (Number(numerator >> BigInt(above)) / Number(denominator >> BigInt(beneath))) * 2 ** (above - beneath);
}
