// What a recursive step's loop does on its own.
import { absolute } from '../math/integers.js';
import type { Interval } from '../math/interval.js';
import { impulseResponse, isStableRecursion, type ImpulseResponse } from '../math/recursion.js';
import type { Step } from './ladder.js';

type Loop = Pick<Step, 'feedback' | 'shift'>;
type RoundedLoop = Loop & Pick<Step, 'offset'>;

/** 2^shift, a1, a2, ... */
export const denominatorOf = ({ feedback = [], shift }: Loop): bigint[] => [
  1n << BigInt(shift),
  ...feedback.map(BigInt),
];

/** Exact, on the quantised coefficients. */
export const isStable = (step: Loop): boolean => isStableRecursion(denominatorOf(step));

/** How W answers a 1 added to it once; undefined if it is unstable, or rings too long to be bounded. */
export const loopResponse = (step: Loop): ImpulseResponse | undefined => impulseResponse(denominatorOf(step));

/** Where W ends up once the source is silent: all that drives it then is its own rounding. */
function restingRange(step: RoundedLoop): Interval | undefined {
  const response = loopResponse(step);
  if (!response) return undefined;
  // One rounding, in units of 2^−shift.
  const most = BigInt(step.offset);
  const least = BigInt(step.offset) + 1n - (1n << BigInt(step.shift));
  let max = response.tail * (most > -least ? most : -least);
  let min = -max;
  for (const weight of response.head) {
    max += weight * (weight > 0n ? most : least);
    min += weight * (weight > 0n ? least : most);
  }
  const bits = BigInt(response.fractionBits + step.shift);
  return { min: -(-min >> bits), max: max >> bits };
}

function amplitude({ min, max }: Interval, guardBits: number): number {
  const bits = BigInt(guardBits);
  return Math.max(...[min, max].map((w) => Number(absolute((w + ((1n << bits) >> 1n)) >> bits))));
}

/** The most that the step can go on adding to its target after its source has fallen silent; Infinity if unbounded. */
export function limitCycleBound(step: RoundedLoop & Pick<Step, 'guardBits'>): number {
  const range = restingRange(step);
  return range ? amplitude(range, step.guardBits ?? 0) : Infinity;
}

/** The fewest guard bits with which that bound is 0, at the step's own offset; Infinity if there is no bound. */
export function quietGuardBits(step: RoundedLoop): number {
  const range = restingRange(step);
  if (!range) return Infinity;
  let guardBits = 0;
  while (amplitude(range, guardBits) > 0) guardBits++;
  return guardBits;
}
