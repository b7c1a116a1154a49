// From steps with dyadic taps to the steps of a ladder, and what they cost.
import { quickAdderCount } from '../../adders/block/index.js';
import { transposedGraph } from '../../adders/transposed.js';
import { weightsByDelay, type Ladder, type Step } from '../../ladder/ladder.js';
import { oddPart, signedDigits, sum } from '../../math/integers.js';
import type { PlainStep } from './shape.js';

/** quickAdderCount's range. */
const QUICK_LIMIT = 2 ** 30;
/** More than any ladder has, so that taps which are too deep lose to any that are not. */
const TOO_DEEP = 1000;

export function fractionBitsOf(taps: ArrayLike<number>): number {
  let bits = 0;
  let unit = 1;
  for (let k = 0; k < taps.length; k++) for (; !Number.isInteger(taps[k] * unit); unit *= 2) bits++;
  return bits;
}

/** The most adders in a row. On frames a step's sum has no delays inside it. */
export interface DepthLimit {
  readonly maxDepth: number;
  readonly isFramed: boolean;
}

/** The sum takes some levels, and each level that is left at most doubles a tap's signed digits. */
function isTooDeep(odd: number, length: number, { maxDepth, isFramed }: DepthLimit): boolean {
  if (maxDepth === Infinity) return false;
  const levels = Math.ceil(Math.log2(length));
  return signedDigits(odd).length > 2 ** (maxDepth - (isFramed ? levels : Math.min(1, levels)));
}

const odds = new Int32Array(256);

/** The adders of a step in transposed form, the one that lifts included. */
export function transposedStepAdders(taps: ArrayLike<number>, limit?: DepthLimit): number {
  const unit = 2 ** fractionBitsOf(taps);
  let adders = 0;
  let count = 0;
  for (let k = 0; k < taps.length; k++) {
    if (taps[k] === 0) continue;
    const odd = oddPart(taps[k] * unit);
    adders++;
    if (limit && isTooDeep(odd, taps.length, limit)) adders += TOO_DEEP;
    if (odd >= QUICK_LIMIT) adders += signedDigits(odd).length - 1;
    else if (odd > 1 && (count === 0 || odds.lastIndexOf(odd, count - 1) < 0)) odds[count++] = odd;
  }
  return adders + quickAdderCount(odds, count);
}

/** It rounds half up. */
function wholeStep({ target, first, taps: all }: PlainStep): Step {
  const from = all.findIndex((tap) => tap !== 0);
  const taps = all.slice(from, all.findLastIndex((tap) => tap !== 0) + 1);
  const shift = fractionBitsOf(taps);
  const sign = sum(taps) < 0 ? (-1 as const) : (1 as const);
  const read = { source: 1 - target, first: first + from, taps: taps.map((tap) => sign * tap * 2 ** shift + 0) };
  return { target, sign, reads: [read], shift, offset: Math.floor(2 ** shift / 2) };
}

export const isActive = ({ taps }: PlainStep): boolean => taps.some((tap) => tap !== 0);

export const ladderOfSteps = (steps: readonly PlainStep[]): Ladder => ({
  channels: 2,
  preShift: 0,
  steps: steps.filter(isActive).map(wholeStep),
});

export const withGraphs = (ladder: Ladder, maxDepth?: number): Ladder => ({
  ...ladder,
  steps: ladder.steps.map((step) => ({ ...step, graph: transposedGraph(weightsByDelay(step), 'heuristic', maxDepth) })),
});
