import type { AdderGraph } from '../adders/graph.js';

/** A run of taps over one channel: taps[k] weighs source[n + first + k], oldest first. */
export interface Read {
  readonly source: number;
  readonly first: number;
  readonly taps: readonly number[];
}

/** A place or an offset on a grid of pixels: the column, the row, the plane. */
export type Point = readonly number[];

export interface Tap {
  readonly at: Point;
  readonly weight: number;
}

/** y[p] = (offset + the sum of weight * x[p + at] − the sum of feedback[j−1] * y[p − j * along]) >> shift. */
export interface Prefilter {
  readonly taps: readonly Tap[];
  readonly shift: number;
  readonly offset: number;
  readonly feedback?: readonly number[];
  readonly along?: Point;
}

/** What a step on a lattice sums: taps around its target, on the pixels or on what the prefilters make of them in turn. */
export interface Mask {
  readonly taps: readonly Tap[];
  readonly prefilters: readonly Prefilter[];
}

/**
 * With g guard bits, W[n] = (offset + (the sum of all reads << g) − the sum of feedback[j−1] * W[n−j]) >> shift, and
 * target[n] += sign * ((W[n] + floor(2^g / 2)) >> g). No read is of the target, so it can be undone.
 */
export interface Step {
  readonly target: number;
  readonly sign: 1 | -1;
  readonly reads: readonly Read[];
  /** On a lattice, where the channels are its cosets, this stands for the reads. */
  readonly mask?: Mask;
  readonly shift: number;
  readonly offset: number;
  /** a1, a2, ... of a recursive step. */
  readonly feedback?: readonly number[];
  /** Fraction bits that W has beyond the channels'; 0 if absent. */
  readonly guardBits?: number;
  /**
   * One way to form the sum. It has an input for each read: the source << g, with delays counted from the newest
   * non-zero tap. A recursive step has one more, W[n−1].
   */
  readonly graph?: AdderGraph;
}

/** Channel c starts as x[channels * n + c] << preShift, and ends as band c. */
export interface Ladder {
  readonly channels: number;
  readonly preShift: number;
  readonly steps: readonly Step[];
}

/** The position of the newest non-zero tap, relative to n; -Infinity if there is none. */
export function reach({ first, taps }: Read): number {
  const newest = taps.findLastIndex((tap) => tap !== 0);
  return newest < 0 ? -Infinity : first + newest;
}

export const isRecursive = ({ feedback = [] }: Pick<Step, 'feedback'>): boolean => feedback.some((a) => a !== 0);

/** What a step's graph must compute: for each read, its taps from the newest non-zero one back; then −a1, −a2, ... */
export const weightsByDelay = (step: Step): number[][] => [
  ...step.reads.map(({ taps }) => taps.slice(0, taps.findLastIndex((tap) => tap !== 0) + 1).reverse()),
  ...(step.feedback && isRecursive(step) ? [step.feedback.map((a) => 0 - a)] : []),
];

export const isIdle = (step: Step): boolean => step.reads.every((read) => reach(read) === -Infinity);

/** The steps that undo these, in the order in which they run. */
export const inverseSteps = <T extends Step>(steps: readonly T[]): T[] =>
  steps.toReversed().map((step) => ({ ...step, sign: step.sign === 1 ? -1 : 1 }));

/** Samples by which each band looks ahead of its own position. */
export function lookAhead({ channels, steps }: Ladder): number[] {
  const ahead = Array<number>(channels).fill(0);
  for (const { target, reads } of steps) {
    const needs = reads.map((read) => ahead[read.source] + channels * reach(read) + read.source - target);
    ahead[target] = Math.max(ahead[target], ...needs);
  }
  return ahead;
}

/** Input samples from analysis to reconstruction, apart from any pipeline. */
export const systemDelay = (ladder: Ladder): number => lookAhead(ladder).reduce((total, ahead) => total + ahead);

export const sampleNames = ({ channels }: Ladder): string[] =>
  channels === 2 ? ['even', 'odd'] : Array.from({ length: channels }, (_, c) => `phase${c}`);

export const bandNames = ({ channels }: Ladder): string[] =>
  channels === 2 ? ['low', 'high'] : Array.from({ length: channels }, (_, c) => `band${c}`);
