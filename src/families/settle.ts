// Moves some steps of a bank together. A band is a product of steps, so each convex solve is trusted only so far.
import { Barrier } from '../math/barrier.js';
import { violationAt, packDiscs, type Discs } from '../math/discs.js';
import { allDiscs, type Bank } from './bank.js';
import { isDamped, type Coefficients } from './ladder-shape.js';

export interface Settled {
  readonly coefficients: Coefficients;
  /** The factor by which every tolerance must be widened for these coefficients; at most 1 if the demands are met. */
  readonly violation: number;
}

/** The middle of the set of coefficients that meet the demands, and its shape. */
export interface Middle {
  readonly coefficients: Coefficients;
  /** Moves of the chosen steps along their free directions, which as independent Gaussians about fill the set. */
  readonly spread: readonly Float64Array[];
}

/** Counts work in multiply-adds, or in what takes as long: about a nanosecond each. */
export interface Meter {
  operations: number;
}

const DISC_WORK = 2000;
const FIRST_TRUST = 0.2;
const MAX_SOLVES = 16;

function discsAt(bank: Bank, coefficients: Coefficients, steps: readonly number[], meter: Meter): Discs {
  const linearised = bank.linearise(coefficients, steps);
  const discs = packDiscs(linearised.size, allDiscs(linearised));
  meter.operations += discs.count * (DISC_WORK + 30 * discs.size);
  return discs;
}

const violationOf = ({ ladderShape }: Bank, coefficients: Coefficients, discs: Discs): number =>
  ladderShape.steps.every((shape, i) => isDamped(shape, coefficients[i]))
    ? violationAt(discs, new Float64Array(discs.size))
    : Infinity;

/** The violation of these coefficients as they are, with each band's level taken as its gain. */
export const violationIn = (bank: Bank, coefficients: Coefficients, meter: Meter = { operations: 0 }): number =>
  violationOf(bank, coefficients, discsAt(bank, coefficients, [...coefficients.keys()], meter));

interface Point extends Settled {
  readonly discs: Discs;
}

/** Lowers the violation until it is under `enough` or no longer falls. */
export function tighten(
  bank: Bank,
  start: Coefficients,
  steps: readonly number[],
  enough = 0,
  meter: Meter = { operations: 0 },
): Settled {
  const pointAt = (coefficients: Coefficients): Point => {
    const discs = discsAt(bank, coefficients, steps, meter);
    return { coefficients, discs, violation: violationOf(bank, coefficients, discs) };
  };
  const advance = (from: Point, trust: number): { point: Point; promised: number; stride: number } => {
    const barrier = new Barrier(from.discs, trust);
    barrier.tighten(0.9 * enough, 0.003);
    meter.operations += barrier.operations;
    const point = pointAt(bank.moved(from.coefficients, steps, barrier.y));
    return { point, promised: violationAt(from.discs, barrier.y), stride: Math.max(...barrier.y.map(Math.abs)) };
  };

  let best = pointAt(bank.moved(start, steps));
  let trust = FIRST_TRUST;
  for (let solves = 0; solves < MAX_SOLVES && best.violation >= enough; solves++) {
    const before = best.violation;
    const { point, promised, stride } = advance(best, trust);
    const share = (): number => (before - best.violation) / (before - promised);
    if (point.violation < before) best = point;
    const cameTrue = point.violation - promised < 0.005 * point.violation;
    if (before - promised < 0.005 * before || (cameTrue && stride < 0.8 * trust)) break;
    // A tight ripple makes a narrow, curved valley. A stride along it climbs the wall, and a short second one comes down.
    if (share() < 0.5 && best.violation >= enough && point.violation < Infinity) {
      const mended = advance(point, stride / 3).point;
      if (mended.violation < best.violation) best = mended;
      solves++;
    }
    if (!(share() >= 0.5)) trust = stride / 3;
    else if (share() > 0.8) trust = Math.min(FIRST_TRUST, 2 * trust);
  }
  return { coefficients: best.coefficients, violation: best.violation };
}

/** The middle for these steps, the others staying as they are; undefined if no coefficients meet the demands. */
export function findMiddle(
  bank: Bank,
  start: Coefficients,
  steps: readonly number[],
  meter: Meter,
): Middle | undefined {
  let { coefficients, violation } = tighten(bank, start, steps, 0.999, meter);
  if (violation >= 1) return undefined;
  let middle: Middle | undefined;
  for (let round = 0, discs = discsAt(bank, coefficients, steps, meter); round < 4; round++) {
    const barrier = new Barrier(discs, FIRST_TRUST);
    const found = barrier.centre();
    meter.operations += barrier.operations;
    if (!found) break;
    const spread = barrier.spread();
    const promised = violationAt(discs, barrier.y);
    // Where the linear model fails on the way to its middle, stop short of it.
    let trial = coefficients;
    for (let share = 1; share > 0.1; share /= 2) {
      trial = bank.moved(
        coefficients,
        steps,
        barrier.y.map((move) => share * move),
      );
      discs = discsAt(bank, trial, steps, meter);
      if ((violation = violationOf(bank, trial, discs)) < 1) break;
    }
    middle = { coefficients: violation < 1 ? trial : coefficients, spread };
    if (violation >= 1 || Math.abs(violation - promised) < 0.01) break;
    coefficients = trial;
  }
  return middle;
}
