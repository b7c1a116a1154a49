// Where one step's taps may lie, given that some other steps are fixed and the rest are still free to follow.
import type { Bank } from '../families/bank.js';
import { findMiddle, type Meter, type Middle } from '../families/settle.js';
import { freeCount, type Coefficients } from '../families/ladder-shape.js';
import { choleskyFactorOf, type CholeskyFactor, type Gaussian } from '../math/gaussian.js';
import { sum } from '../math/integers.js';
import { reduceLattice } from '../math/lattice.js';
import { LinearCheck } from './linear-check.js';

/** How much narrower than the narrowest free tap one counts as that the moments fix. */
const RIGID = 1e-4;

export class Region {
  /** All steps' taps at the region's middle. */
  readonly middle: Coefficients;
  readonly gaussian: Gaussian;
  /** The directions in which the step's moments leave it free. */
  readonly dimension: number;
  /** The fraction bits at which one unit is about a tap's deviation. */
  readonly naturalShift: number;
  /** How precisely the taps must be chosen, all together. */
  readonly bits: number;
  readonly linearCheck: LinearCheck;
  private readonly choleskyFactor: CholeskyFactor;
  private readonly deviations: readonly number[];
  private vectors?: number[][];

  private constructor(bank: Bank, { coefficients, spread }: Middle, step: number, steps: readonly number[]) {
    const space = bank.spaces[step];
    const size = freeCount(bank.ladderShape.steps[step]);
    const at = bank.startsOf(steps)[steps.indexOf(step)];
    const mean = coefficients[step];
    const slack = space.slackMoves(mean);
    const columns = [...spread.map((move) => space.toTaps(move, at, size)), ...slack];
    this.middle = coefficients;
    this.gaussian = { mean, rows: mean.map((_, k) => new Float64Array(columns.map((column) => column[k]))) };
    this.dimension = space.free.length + slack.length;
    this.choleskyFactor = choleskyFactorOf(this.gaussian, [...mean.keys()]);
    this.deviations = mean.map((_, tap) => this.choleskyFactor.deviations[tap][tap]);
    const bits = this.deviations.filter((deviation) => deviation > 0).map((deviation) => -Math.log2(deviation));
    this.bits = sum(bits);
    const typical = slack.length > 0 ? Math.max(...bits) - 1 : sum(bits) / bits.length;
    this.naturalShift = bits.length > 0 ? Math.round(typical) : 2 * bank.ladderShape.steps[step].length;
    this.linearCheck = new LinearCheck(bank, { coefficients, spread }, step, steps);
  }

  /** The region of `step` while the `loose` steps may follow it; undefined if no taps meet the demands. */
  static of(bank: Bank, start: Coefficients, step: number, loose: readonly number[], meter: Meter): Region | undefined {
    const steps = [step, ...loose].sort((a, b) => a - b);
    const middle = findMiddle(bank, start, steps, meter);
    return middle && new Region(bank, middle, step, steps);
  }

  /** Whole moves of the taps that keep the moments and are short as the region measures them. */
  shortVectors(): number[][] {
    const rigid = RIGID * Math.min(1, ...this.deviations.filter((deviation) => deviation > 0));
    const surprises = (move: readonly number[]): number[] => {
      const rest = [...move];
      return rest.map((_, tap) => {
        const surprise = rest[tap];
        this.choleskyFactor.columns[tap].forEach((slope, k) => (rest[k] -= slope * surprise));
        return surprise;
      });
    };
    const axes = this.deviations.map((_, axis, all) => surprises(all.map((__, k) => Number(k === axis))));
    this.vectors ??= reduceLattice(
      axes.map((axis) => Float64Array.from(axis, (surprise, tap) => surprise / (this.deviations[tap] || rigid))),
    ).filter((move) => surprises(move).every((surprise, tap) => this.deviations[tap] > 0 || Math.abs(surprise) < 1e-6));
    return this.vectors;
  }
}
