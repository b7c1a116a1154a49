/** The integers from min to max, both included. */
export interface Interval {
  readonly min: bigint;
  readonly max: bigint;
}

export function signedInterval(width: number): Interval {
  const half = 1n << BigInt(width - 1);
  return { min: -half, max: half - 1n };
}

const signedBits = (value: bigint): number => {
  const magnitude = value < 0n ? ~value : value;
  return magnitude === 0n ? 1 : magnitude.toString(2).length + 1;
};

/** The fewest two's-complement bits that hold every value of the interval. */
export const signedWidth = ({ min, max }: Interval): number => Math.max(signedBits(min), signedBits(max));

export const addIntervals = (a: Interval, b: Interval): Interval => ({ min: a.min + b.min, max: a.max + b.max });

export const scaleInterval = ({ min, max }: Interval, factor: bigint): Interval =>
  factor < 0n ? { min: max * factor, max: min * factor } : { min: min * factor, max: max * factor };

export const intersect = (a: Interval, b: Interval): Interval => ({
  min: a.min > b.min ? a.min : b.min,
  max: a.max < b.max ? a.max : b.max,
});

export const clamp = (value: bigint, { min, max }: Interval): bigint => (value < min ? min : value > max ? max : value);

export const unite = (a: Interval, b: Interval): Interval => ({
  min: a.min < b.min ? a.min : b.min,
  max: a.max > b.max ? a.max : b.max,
});
