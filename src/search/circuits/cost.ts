// The adders of a circuit's ladder, with sharing and without.
import { minimalDepth, multiplierBlock, quickAdderCount } from '../../adders/block/index.js';
import type { Cost } from '../../ladder/findings.js';
import type { Hardware } from '../../ladder/hardware.js';
import { readersOfOneSignal, type Ladder } from '../../ladder/ladder.js';
import { structuralAdders, weightsOf } from '../../ladder/products.js';
import { oddPart, signedDigits, sum } from '../../math/integers.js';

const QUICK_RANGE = 2 ** 30;

const oddsOf = (weights: readonly number[]): number[] => [...new Set(weights.map(oddPart))].filter((odd) => odd > 1);

const digitAdders = (odds: readonly number[]): number => sum(odds.map((odd) => signedDigits(odd).length - 1));

const singles = new Map<number, number>();

/** For one odd constant. */
export function singleAdders(odd: number): number {
  if (odd <= 1 || odd >= QUICK_RANGE) return odd <= 1 ? 0 : digitAdders([odd]);
  if (!singles.has(odd)) singles.set(odd, quickAdderCount(Int32Array.of(odd), 1));
  return singles.get(odd) as number;
}

const quickAdders = (odds: readonly number[]): number =>
  odds.length > 1 && Math.max(...odds) < QUICK_RANGE
    ? quickAdderCount(Int32Array.from(odds), odds.length)
    : sum(odds.map(singleAdders));

const costWith = (ladder: Ladder, constantAdders: number): Cost => ({
  adders: structuralAdders(ladder) + constantAdders,
  constantAdders,
});

/** Each step makes each of its constants once, from its signed digits. */
export const plainCost = (ladder: Ladder): Cost =>
  costWith(ladder, sum(ladder.steps.map((step) => digitAdders(oddsOf(weightsOf(step))))));

type Wiring = Pick<Hardware, 'boundary' | 'maxAdderDepth'>;

/** Infinite if a step is too deep. On a stream, the steps that read one signal have one multiplier block. */
export function sharedCost(ladder: Ladder, { boundary, maxAdderDepth }: Wiring, isFinal = false): Cost {
  const isTooDeep = (weights: readonly number[]): boolean =>
    maxAdderDepth !== undefined && minimalDepth(weights) + Math.ceil(Math.log2(weights.length)) > maxAdderDepth;
  if (ladder.steps.map(weightsOf).some(isTooDeep)) return { adders: Infinity, constantAdders: Infinity };
  const groups = boundary === 'none' ? readersOfOneSignal(ladder.steps) : ladder.steps.map((step) => [step]);
  const blocks = groups.map((steps) => oddsOf(steps.flatMap(weightsOf)));
  const adders = blocks.map((odds) =>
    isFinal ? multiplierBlock(odds, { effort: 'heuristic' }).adders : quickAdders(odds),
  );
  return costWith(ladder, sum(adders));
}
