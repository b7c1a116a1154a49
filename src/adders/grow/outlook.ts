// Estimates, in adders, what is still to pay for a tap that is some way from where it should be.

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);
/** A float's exponent and three bits of its fraction index the table. */
const DROPPED_BITS = 20;
const TABLE_SIZE = 2048;
/** The price of an error that no sum of the allowed bits can mend. */
export const IMPOSSIBLE = 1e6;

/** The power of two at or just below a positive number. */
export function powerBelow(value: number): number {
  single[0] = value;
  singleBits[0] &= 0x7f800000;
  return single[0];
}

function countOnes(value: number): number {
  let count = 0;
  for (let rest = value; rest !== 0; rest &= rest - 1) count++;
  return count;
}

export interface BeamWeights {
  /** Adders that one unit of squared distance from the middle is worth. */
  readonly penalty: number;
  /** Bits by which one adder is expected to shrink an error. */
  readonly bitsPerAdder: number;
}

export class Outlook {
  private readonly table = new Float64Array(TABLE_SIZE);

  /** `firstPrice` is what a tap's first copy costs, and `unit` the inverse of the finest bit. */
  constructor(
    { penalty, bitsPerAdder }: BeamWeights,
    private readonly firstPrice: number,
    private readonly unit: number,
  ) {
    for (let index = 0; index < TABLE_SIZE - 8; index++) {
      singleBits[0] = (index << DROPPED_BITS) | (1 << (DROPPED_BITS - 1));
      const distance = single[0];
      this.table[index] = Math.min(penalty * distance ** 2, firstPrice + Math.log2(1 + distance) / bitsPerAdder);
    }
  }

  /** For an error, and the inverse of the tap's deviation: 0 if it must be met exactly. */
  of(error: number, sharpness: number): number {
    if (sharpness > 0) {
      single[0] = error * sharpness;
      return this.table[(singleBits[0] >> DROPPED_BITS) & (TABLE_SIZE - 1)];
    }
    const scaled = Math.abs(error) * this.unit;
    const whole = Math.round(scaled);
    if (Math.abs(scaled - whole) > 0.01) return IMPOSSIBLE;
    return whole === 0 ? 0 : this.firstPrice + 0.6 * (countOnes(whole ^ Math.imul(whole, 3)) - 1) + 0.2;
  }
}
