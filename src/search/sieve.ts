import type { Linearised } from '../families/bank.js';
import { chainOf } from '../math/chain.js';
import { dot } from '../math/dense.js';
import type { Disc } from '../math/discs.js';
import { span } from '../math/integers.js';

/** The estimate is rough, so taps a little beyond it still get the exact check. */
export const SIEVE_LIMIT = Number(process.env.SL ?? 1.03);

/** A step among the unknowns: its taps at the origin, and its free directions, which begin at unknown `at`. */
export interface Place {
  readonly mean: readonly number[];
  readonly at: number;
  readonly directions: readonly Float64Array[];
}

/** For each tap, the move of all unknowns that is likeliest when that tap moves by one. */
function followers(spread: readonly Float64Array[], { mean, at, directions }: Place): Float64Array[] {
  const size = spread.length;
  const rows = span(0, size - 1).map((k) => new Float64Array(spread.map((column) => column[k])));
  const { pulls } = chainOf({ mean: rows.map(() => 0), rows }, span(at, at + directions.length - 1));
  return mean.map((_, tap) => {
    const move = new Float64Array(size);
    directions.forEach((direction, turn) => {
      const surprise = direction[tap] - move[at + turn];
      for (let k = 0; k < size; k++) move[k] += surprise * pulls[turn][k];
    });
    return move;
  });
}

/** A quick, linear estimate of the easing that a step's taps need. It rejects most taps after a row or two. */
export class Sieve {
  private readonly mean: readonly number[];
  private readonly move: Float64Array;
  /** For each row: centre and slopes of the real part, the same of the imaginary part, radius, give. */
  private readonly table: Float64Array;
  private readonly stride: number;
  /** The rows that are discs, the last to have rejected first. */
  private readonly discs: Int32Array;
  /** Each band's passband rows. Only their spread counts, since the gain is free. */
  private readonly passbands: number[][] = [];

  constructor({ bands, balance }: Linearised, spread: readonly Float64Array[], place: Place) {
    const moves = followers(spread, place);
    const size = moves.length;
    [this.mean, this.move, this.stride] = [place.mean, new Float64Array(size), 2 * size + 4];
    const discs = [...bands.flatMap(({ stop }) => stop), ...bands.flatMap(({ overshoot }) => overshoot), ...balance];
    const rows: Disc[] = [...discs];
    for (const { ripple } of bands) this.passbands.push(ripple.map((row) => rows.push(row) - 1));
    this.discs = Int32Array.from(discs.keys());
    this.table = new Float64Array(rows.length * this.stride);
    rows.forEach(({ re, im, radius, give }, row) => {
      [re, im].forEach((part, side) => {
        if (!part) return;
        const at = row * this.stride + side * (size + 1);
        this.table[at] = part.centre;
        for (let k = 0; k < size; k++) this.table[at + 1 + k] = dot(part.slope, 0, moves[k], 0, part.slope.length);
      });
      this.table[(row + 1) * this.stride - 2] = radius;
      this.table[(row + 1) * this.stride - 1] = give;
    });
  }

  /** The easing, or Infinity as soon as it is known to be above `limit`. */
  easing(taps: ArrayLike<number>, limit: number): number {
    const { table, stride, move, discs } = this;
    const size = move.length;
    for (let k = 0; k < size; k++) move[k] = taps[k] - this.mean[k];
    let worst = 0;
    for (let i = 0; i < discs.length; i++) {
      const row = discs[i];
      const at = row * stride;
      const re = table[at] + dot(table, at + 1, move, 0, size);
      const im = table[at + size + 1] + dot(table, at + size + 2, move, 0, size);
      worst = Math.max(worst, 1 + (Math.sqrt(re * re + im * im) - table[at + stride - 2]) / table[at + stride - 1]);
      if (worst > limit) {
        discs.copyWithin(1, 0, i)[0] = row;
        return Infinity;
      }
    }
    for (const rows of this.passbands) {
      let least = Infinity;
      let most = -Infinity;
      for (const row of rows) {
        const level = table[row * stride] + dot(table, row * stride + 1, move, 0, size);
        least = Math.min(least, level);
        most = Math.max(most, level);
      }
      if (rows.length > 0) worst = Math.max(worst, (most - least) / 2 / table[(rows[0] + 1) * stride - 2]);
    }
    return worst > limit ? Infinity : worst;
  }
}
