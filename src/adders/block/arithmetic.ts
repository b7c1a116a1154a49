// Values are integers held in doubles. `| 0` takes their low 32 bits exactly.
const WORD = 2 ** 32;

/** Room for everything that `sums` or `cofactors` can write. */
export const sumBuffer = (): Float64Array => new Float64Array(208);

/** Of a positive integer. */
export function oddPartOfPositive(value: number): number {
  const low = value | 0;
  return low === 0 ? oddPartOfPositive(value / WORD) : value / ((low & -low) >>> 0);
}

export function bitLength(value: number): number {
  return value < WORD ? 32 - Math.clz32(value) : 64 - Math.clz32(value / WORD);
}

export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Non-zero digits in canonical signed-digit form: the bits in which n and 3n differ. */
export function digitCount(value: number): number {
  const triple = 3 * value;
  const low = countOnes(value ^ triple);
  return triple < WORD ? low : low + countOnes((value / WORD) ^ (triple / WORD));
}

/** An adder at most doubles the number of digits, and a balanced tree attains that. */
export const leastDepth = (value: number): number => 32 - Math.clz32(digitCount(value) - 1);

/** The canonical signed digits as signed powers of two, lowest first. */
export function csdDigits(value: number): number[] {
  const digits: number[] = [];
  for (let rest = value, weight = 1; rest > 0; rest /= 2, weight *= 2) {
    if ((rest & 1) === 0) continue;
    const sign = 2 - (rest & 3);
    digits.push(sign * weight);
    rest -= sign;
  }
  return digits;
}

/**
 * Writes every odd value below `limit` that one adder makes from odd `u` and `v`, and returns how many.
 * The relation is symmetric, so these are also the values that make `u` together with `v`.
 */
export function sums(u: number, v: number, limit: number, out: Float64Array): number {
  let count = 0;
  for (let shifted = 2 * u; shifted - v < limit; shifted *= 2) {
    out[count++] = Math.abs(shifted - v);
    if (shifted + v < limit) out[count++] = shifted + v;
  }
  if (u === v) return count;
  for (let shifted = 2 * v; shifted - u < limit; shifted *= 2) {
    out[count++] = Math.abs(shifted - u);
    if (shifted + u < limit) out[count++] = shifted + u;
  }
  out[count++] = oddPartOfPositive(u + v);
  out[count++] = oddPartOfPositive(Math.abs(u - v));
  return count;
}

/** Writes every value that makes `value` with one adder and no other operand, and returns how many. */
export function cofactors(value: number, out: Float64Array): number {
  let count = 0;
  for (let power = 4; power <= value + 1; power *= 2) {
    if (Number.isInteger(value / (power - 1))) out[count++] = value / (power - 1);
    if (Number.isInteger(value / (power + 1))) out[count++] = value / (power + 1);
  }
  return count;
}

/** Whether `value`, shifted left, is the sum or the difference of `u` and `v`. */
export function isShiftedSum(value: number, u: number, v: number): boolean {
  return oddPartOfPositive(u + v) === value || (u !== v && oddPartOfPositive(Math.abs(u - v)) === value);
}

/** Whether one adder makes any of three odd values from the other two. By parity, exactly one of them is shifted. */
export function oneAdderApart(a: number, b: number, c: number): boolean {
  return isShiftedSum(a, b, c) || isShiftedSum(b, a, c) || isShiftedSum(c, a, b);
}
