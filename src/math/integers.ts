export const absolute = (value: bigint): bigint => (value < 0n ? -value : value);

/** Zero bits below the lowest set bit of a non-zero safe integer. */
export function trailingZeros(value: number): number {
  let count = 0;
  for (let rest = value; rest % 2 === 0; rest /= 2) count++;
  return count;
}

/** The magnitude of a safe integer without its factors of two; 0 for 0. */
export const oddPart = (value: number): number => (value === 0 ? 0 : Math.abs(value) / 2 ** trailingZeros(value));

/** The exponent of a positive or negative power of two. */
export const exponentOf = (power: number): number => Math.round(Math.log2(Math.abs(power)));

/** The fewest signed powers of two that add up to a safe integer, smallest first. */
export function signedDigits(value: number): number[] {
  const digits: number[] = [];
  for (let rest = value, weight = 1; rest !== 0; rest /= 2, weight *= 2) {
    if (rest % 2 === 0) continue;
    const digit = 2 - (((rest % 4) + 4) % 4);
    digits.push(digit * weight);
    rest -= digit;
  }
  return digits;
}

export function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return absolute(a);
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The integers from `from` to `to`, both included. */
export function span(from: number, to: number): number[] {
  const values: number[] = [];
  for (let value = from; value <= to; value++) values.push(value);
  return values;
}

/** The remainder, from 0 up whatever the value's sign. */
export const modulo = (value: number, modulus: number): number => ((value % modulus) + modulus) % modulus;
