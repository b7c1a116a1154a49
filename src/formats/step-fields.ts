// The keys that every kind of step has.
import * as z from 'zod';
import type { Step } from '../ladder/ladder.js';
import { isStable, loopResponse } from '../ladder/stability.js';
import { LONGEST_RESPONSE } from '../math/recursion.js';
import { listOf, mustBe, number, wholeNumber } from './fields.js';
import { LIMITS } from './sections.js';

export const tap = number(wholeNumber(-LIMITS.tapMagnitude, LIMITS.tapMagnitude));
export const sign = z.literal([1, -1], mustBe('1 or -1'));

export const roundingKeys = {
  shift: number(wholeNumber(0, LIMITS.shift)),
  offset: number(wholeNumber(0, 2 ** LIMITS.shift - 1)),
  feedback: listOf(tap, 0, LIMITS.order).optional(),
};

export function checkRounding(
  { shift, offset, feedback }: Pick<Step, 'shift' | 'offset' | 'feedback'>,
  context: z.RefinementCtx,
  feedbackKey = 'feedback',
): void {
  const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
  if (offset >= 2 ** shift)
    refuse('offset', `is ${offset}; with shift ${shift} it must be from 0 to ${2 ** shift - 1}`);
  const denominator = `the roots of [${2 ** shift}, ${feedback?.join(', ')}]`;
  if (!isStable({ feedback, shift }))
    refuse(feedbackKey, `makes the step unstable; ${denominator} must all lie inside the unit circle`);
  else if (!loopResponse({ feedback, shift }))
    refuse(
      feedbackKey,
      `rings for more than ${LONGEST_RESPONSE} samples, too long to prove its widths; move ${denominator} further inside the unit circle`,
    );
}
