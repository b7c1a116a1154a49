// The real-valued design of one step, as a linear or quadratic program for HiGHS.
import type { Fit } from '../ladder/spec.js';
import { dot } from '../math/dense.js';
import type { Disc } from '../math/discs.js';
import { minimiseOverDiscs, type Solver } from '../math/cutting-planes.js';
import { span } from '../math/integers.js';
import type { BandDiscs } from './band-discs.js';
import { allDiscs, type Bank } from './bank.js';
import { lastStepOf, type Coefficients } from './ladder-shape.js';

/** The gain and the passband's magnitude are taken from the last pass, so a few passes let them settle. */
const PASSES = 3;

function stopbandEnergy({ stop, stopWidths }: BandDiscs): Disc['re'][] {
  return stop.flatMap(({ re, im, radius }, i) =>
    (im ? [re, im] : [re]).map(({ centre, slope }) => {
      const weight = Math.sqrt(stopWidths[i]) / radius;
      return { centre: weight * centre, slope: slope.map((value) => weight * value) };
    }),
  );
}

function solveStep(
  solver: Solver,
  bank: Bank,
  coefficients: Coefficients,
  step: number,
  fit: Fit,
): Float64Array | undefined {
  const bands = ([0, 1] as const).filter((band) => lastStepOf(bank.ladderShape, band) === step);
  const linearised = bank.linearise(coefficients, [step], bands);
  const { size } = linearised;
  const [own] = linearised.bands;
  // A disc that this step hardly moves is another step's concern.
  const movable = ({ re, radius }: Disc): boolean => Math.sqrt(dot(re.slope, 0, re.slope, 0, size - 2)) > 1e-6 * radius;
  const held = (discs: readonly Disc[]): Disc[] => discs.filter(movable).map((disc) => ({ ...disc, give: 0 }));
  const others = held([...own.ripple, ...own.overshoot]);
  const solution =
    fit === 'minimax'
      ? minimiseOverDiscs(solver, size, [...own.stop, ...others])
      : minimiseOverDiscs(
          solver,
          size,
          fit === 'least-squares' ? held(own.overshoot) : [...held(own.stop), ...others],
          stopbandEnergy(own),
        );
  // Where the bounds cannot all hold, ease them together.
  return solution ?? minimiseOverDiscs(solver, size, allDiscs(linearised));
}

/**
 * Designs in turn each step that is the last to write its band, for that band's stopband: its peak (minimax), its energy
 * (least-squares), or its energy with the peak held to the demand (bounded-least-squares). Zeros and overshoot hold too.
 */
export function fitSteps(solver: Solver, bank: Bank, start: Coefficients, fit: Fit): Coefficients {
  const all = span(0, start.length - 1);
  let coefficients = bank.moved(start, all);
  for (const step of all.filter(
    (index) => index === lastStepOf(bank.ladderShape, bank.ladderShape.steps[index].target),
  )) {
    for (let pass = 0; pass < PASSES; pass++) {
      const move = solveStep(solver, bank, coefficients, step, fit);
      if (move) coefficients = bank.moved(bank.moved(coefficients, [step], move), all);
    }
  }
  return coefficients;
}
