import { sum } from '../math/integers.js';
import type { Ladder, Step } from './ladder.js';

/** All that a step multiplies by. */
export const weightsOf = ({ reads, mask, feedback = [] }: Step): number[] =>
  [...reads.flatMap(({ taps }) => taps), ...(mask?.taps.map(({ weight }) => weight) ?? []), ...feedback].filter(
    Boolean,
  );

/** One for each product; but the first into a work channel is added to nothing. */
export function structuralAdders({ channels, steps }: Ladder): number {
  const fresh = new Set(steps.map(({ target }) => target).filter((target) => target >= channels));
  return sum(steps.map((step) => weightsOf(step).length)) - fresh.size;
}
