// A wavelet's tolerance, and its record in a design file.
import * as z from 'zod';
import { choice, flag, listOf, mustBe, number, pair, section, text, wholeNumber, within } from './fields.js';
import { LIMITS } from './sections.js';

export const toleranceSection = section({
  responseErrorDb: pair(within(6, 120)),
  codingGainLossDb: number(within(0.000001, 10)),
  zeros: pair(wholeNumber(0, 16)),
  zerosToleranceDb: number(within(6, 120)),
  exactDc: flag(),
  orthogonalityDb: number(within(6, 120)).optional(),
});

export const scalingChoice = choice('gains', 'steps');

const filter = section({
  first: number(wholeNumber(-LIMITS.reach, LIMITS.reach)),
  taps: listOf(z.number(mustBe('a number')), 1, 2 * LIMITS.reach).readonly(),
});

export const originSchema = section({
  name: text(),
  scaling: scalingChoice,
  zeros: pair(wholeNumber(0, LIMITS.taps)),
  approximation: flag().optional(),
  tolerance: toleranceSection.optional(),
  ideal: z.tuple([filter, filter], mustBe('two filters')).readonly(),
});
