// Wavelets whose steps are Lagrange interpolators: Deslauriers–Dubuc (Kovačević and Sweldens, 2000), biorthogonal
// Coifman (Wei, Tian, Wells and Burrus, 1998), its extension (Jiang and Guo, 2004) and three steps (Eslami and Radha).
import { bothBands, pairOfSteps, passGain, type RealStep } from '../../ladder/pair.js';
import { span } from '../../math/integers.js';
import { scale } from '../../math/laurent.js';
import { lagrangeWeights, solveLinear, solveSystem } from '../../math/precise-solve.js';
import {
  over,
  reversed,
  ROOT_TWO,
  scaledSeries,
  series,
  times,
  total,
  UNIT,
  weightAt,
  type Precise,
  type Series,
} from '../../math/precise.js';
import { fromSteps, type Wavelet } from './wavelet.js';

const HALF = UNIT / 2n;

/** Interpolates halfway between the samples 0 and 1 from `order` samples, of which `newest` is the last. */
const interpolator = (order: number, newest = Math.floor(order / 2)): Series =>
  series(newest - order + 1, lagrangeWeights(span(newest - order + 1, newest), HALF));

const twoSteps = (predict: Series, update: Series): Wavelet =>
  fromSteps([
    { target: 1, taps: scale(predict, -1n) },
    { target: 0, taps: update },
  ]);

const updateFrom = (predict: Series): Series => scaledSeries(reversed(predict), HALF);

export const deslauriersDubuc = (predictOrder: number, updateOrder: number): Wavelet =>
  twoSteps(interpolator(predictOrder), updateFrom(interpolator(updateOrder)));

/** The update is solved for, so it may have the higher order. */
export function coifman(order: number, dualOrder: number): Wavelet {
  const predict = interpolator(order);
  const places = span(-Math.floor(dualOrder / 2), Math.floor((dualOrder - 1) / 2));
  const moment = (k: number, degree: bigint): Precise =>
    BigInt(2 * k + 1) ** degree * UNIT +
    total(predict.weights.map((weight, j) => weight * BigInt(2 * (k + predict.low + j)) ** degree));
  const degrees = span(0, dualOrder - 1).map(BigInt);
  const update = solveLinear(
    degrees.map((degree) => places.map((k) => moment(k, degree))),
    degrees.map((degree) => (degree === 0n ? UNIT : 0n)),
  );
  if (!update) throw new Error(`the update of the Coifman wavelet (${order}, ${dualOrder}) is singular`);
  return twoSteps(predict, series(places[0], update));
}

export function jiangGuo(degree: number, newest: number): Wavelet {
  const predict = interpolator(degree + 1, newest);
  return twoSteps(predict, updateFrom(predict));
}

function powerAtHalfNyquist(filter: Series): Precise {
  const part = (phase: number): Precise =>
    total(filter.weights.map((_, k) => weightAt(filter, filter.low + 2 * k + phase) * (k % 2 === 0 ? 1n : -1n)));
  return times(part(0), part(0)) + times(part(1), part(1));
}

/** The first step's weight is solved for, so that the bands cross at half Nyquist. */
export function threeStep(order: number, updateOrder: number): Wavelet {
  const a = interpolator(order);
  const b = interpolator(updateOrder);
  const stepsAt = (p: Precise): RealStep[] => [
    { target: 0, taps: scaledSeries(reversed(a), p) },
    { target: 1, taps: scaledSeries(a, over(-UNIT, UNIT + p)) },
    { target: 0, taps: scaledSeries(reversed(b), (UNIT - times(p, p)) / 2n) },
  ];
  const imbalance = ([p]: readonly Precise[]): Precise[] => {
    const pair = pairOfSteps(stepsAt(p));
    const gains = bothBands((band) => passGain(pair[band], band));
    const [low, high] = bothBands((band) => over(powerAtHalfNyquist(pair[band]), times(gains[band], gains[band])));
    return [low - high];
  };
  const balanced = solveSystem(imbalance, [ROOT_TWO - UNIT]);
  if (!balanced) throw new Error(`the three-step wavelet (${order}, ${updateOrder}) does not balance`);
  return fromSteps(stepsAt(balanced[0]));
}
