import type { BandGrid, Stretch } from '../families/band-grid.js';
import { limitsOf, type Affine, type Limits } from '../families/band-discs.js';
import type { Bank } from '../families/bank.js';
import type { Middle } from '../families/settle.js';
import { choleskyFactorOf } from '../math/gaussian.js';
import { dot } from '../math/dense.js';
import { span } from '../math/integers.js';
import { curveExtremes, type Extremes } from '../math/peaks.js';
import { spectrumProduct, repeated, type Spectrum } from '../math/spectrum.js';

/** A band that other steps will still move is judged as they are likeliest to move, which overrates its errors. */
const LOOSE_VIOLATION = 1.2;
const FIRM_VIOLATION = 1.001;

/** For each of a step's taps, the move of all unknowns that is likeliest when that tap moves by one. */
function followers({ spread }: Middle, directions: readonly Float64Array[], at: number, taps: number): Float64Array[] {
  const size = spread.length;
  const rows = span(0, size - 1).map((k) => new Float64Array(spread.map((column) => column[k])));
  const { columns } = choleskyFactorOf({ mean: rows.map(() => 0), rows }, span(at, at + directions.length - 1));
  return span(0, taps - 1).map((tap) => {
    const move = new Float64Array(size);
    directions.forEach((direction, turn) => {
      const surprise = direction[tap] - move[at + turn];
      for (let k = 0; k < size; k++) move[k] += surprise * columns[turn][k];
    });
    return move;
  });
}

/** A row for each grid point, with the share by which each coefficient changes a recursive step's denominator. */
type Loop = Spectrum;

function loopOf({ kernels }: BandGrid, step: number, mean: readonly number[]): Loop | undefined {
  const below = kernels[step]?.below;
  const gain = kernels[step]?.respond(mean).loopGain;
  return below && gain && spectrumProduct(1, below, repeated(gain, mean.length));
}

class BandLinearCheck {
  /** The level at half Nyquist of the last taps that passed. */
  half = 1;
  /** For each grid point: the real part's centre and slopes, then the imaginary part's. */
  private readonly table: Float64Array;
  private readonly magnitudes: Float64Array;
  /** The stopband's points, the last to have rejected first. */
  private readonly suspects: Int32Array;
  private readonly limits: Limits;

  constructor(
    private readonly grid: BandGrid,
    response: readonly Affine[],
    moves: readonly Float64Array[],
    { stop, ripple, overshoot }: Limits,
    violation: number,
    private readonly loop?: Loop,
  ) {
    const stride = moves.length + 1;
    this.table = new Float64Array(2 * stride * response.length);
    response.forEach(({ re, im }, point) => {
      [re, im].forEach((part, side) => {
        if (!part) return;
        const at = (2 * point + side) * stride;
        this.table[at] = part.centre;
        for (let k = 1; k < stride; k++) this.table[at + k] = dot(part.slope, 0, moves[k - 1], 0, part.slope.length);
      });
    });
    this.magnitudes = new Float64Array(response.length);
    this.suspects = Int32Array.from(span(grid.stop.from, grid.stop.to - 1));
    this.limits = { stop: stop * violation, ripple: ripple ** violation, overshoot: overshoot ** violation };
  }

  /** A rough test, with the gain taken as the middle's, that rejects most taps after a point or two. */
  mayPass(move: Float64Array): boolean {
    const { suspects } = this;
    for (let i = 0; i < suspects.length; i++) {
      const point = suspects[i];
      if (this.measure(point, move) <= 1.02 * this.limits.stop) continue;
      suspects.copyWithin(1, 0, i)[0] = point;
      return false;
    }
    return true;
  }

  /** To follow `mayPass`, whose measurements it uses. */
  passes(move: Float64Array): boolean {
    const { grid, limits } = this;
    const extremes = ({ from, to }: Stretch): Extremes => curveExtremes(this.magnitudes, from, to);
    for (let point = grid.pass.from; point < grid.pass.to; point++) this.measure(point, move);
    const { least, most } = extremes(grid.pass);
    const gain = Math.sqrt(least * most);
    if (most > limits.ripple * gain || extremes(grid.stop).most > limits.stop * gain) return false;
    for (let point = grid.transition.from; point < grid.transition.to; point++) this.measure(point, move);
    this.half = this.magnitudes[grid.half] / gain;
    return extremes({ from: grid.transition.from - 1, to: grid.transition.to }).most <= limits.overshoot * gain;
  }

  private measure(point: number, move: Float64Array): number {
    const at = 2 * point * move.length;
    const { table, loop } = this;
    const re = dot(table, at, move, 0, move.length);
    const im = this.grid.isReal ? 0 : dot(table, at + move.length, move, 0, move.length);
    if (!loop) return (this.magnitudes[point] = Math.sqrt(re * re + im * im));
    // The affine model is of the band times A / A0, but for the middle's own share of it.
    const size = move.length - 1;
    const x = dot(loop.re, point * size, move, 1, size);
    const y = dot(loop.im, point * size, move, 1, size);
    const trueRe = re + x * table[at] - y * table[at + move.length];
    const trueIm = im + y * table[at] + x * table[at + move.length];
    return (this.magnitudes[point] = Math.sqrt((trueRe * trueRe + trueIm * trueIm) / ((1 + x) * (1 + x) + y * y)));
  }
}

/** Checks one step's taps quickly, with each band taken as an affine function of them. */
export class LinearCheck {
  private readonly mean: readonly number[];
  /** 1, then each tap less its mean. */
  private readonly move: Float64Array;
  private readonly bands: readonly BandLinearCheck[];
  private readonly balance: number;

  /** `steps` are those that the middle was found for, `step` among them. */
  constructor(bank: Bank, middle: Middle, step: number, steps: readonly number[]) {
    this.mean = middle.coefficients[step];
    this.move = new Float64Array(this.mean.length + 1).fill(1);
    const moves = followers(
      middle,
      bank.spaces[step].free,
      bank.startsOf(steps)[steps.indexOf(step)],
      this.mean.length,
    );
    const violationOf = (grid: BandGrid): number =>
      steps.some((other) => other !== step && other < grid.steps.length) ? LOOSE_VIOLATION : FIRM_VIOLATION;
    this.bands = bank.grids.map(
      (grid) =>
        new BandLinearCheck(
          grid,
          bank.response(middle.coefficients, steps, grid.band),
          moves,
          limitsOf(bank.demands, grid.band),
          violationOf(grid),
          loopOf(grid, step, this.mean),
        ),
    );
    this.balance = 10 ** ((Math.max(...bank.grids.map(violationOf)) * (bank.demands.balanceDb ?? Infinity)) / 20);
  }

  passes(taps: ArrayLike<number>): boolean {
    const { move, mean } = this;
    const [low, high] = this.bands;
    for (let k = 0; k < mean.length; k++) move[k + 1] = taps[k] - mean[k];
    if (!(low.mayPass(move) && high.mayPass(move) && low.passes(move) && high.passes(move))) return false;
    return !(low.half > this.balance * high.half || high.half > this.balance * low.half);
  }
}
