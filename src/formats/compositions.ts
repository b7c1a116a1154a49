// The keys of a design that is no plain ladder: allpass sections, or stages at full precision.
import * as z from 'zod';
import { determinantOf } from '../ladder/composition.js';
import { flag, listOf, mustBe, number, section, wholeNumber } from './fields.js';
import { LIMITS } from './sections.js';
import { checkRounding, roundingKeys, tap } from './step-fields.js';

const sectionSchema = section({
  channel: number(wholeNumber(0, 1)),
  coefficients: listOf(tap, 1, LIMITS.order).readonly(),
  shift: number(wholeNumber(0, LIMITS.shift - 1)),
  offset: roundingKeys.offset,
  backward: flag().optional(),
}).superRefine(({ coefficients, shift, offset }, context) =>
  checkRounding({ shift, offset, feedback: coefficients }, context, 'coefficients'),
);

const row = z.tuple([tap, tap], mustBe('two whole numbers')).readonly();

const stageSchema = section({
  delay: number(wholeNumber(-LIMITS.stages, LIMITS.stages)).default(0),
  matrix: z.tuple([row, row], mustBe('two rows')).readonly(),
}).refine((stage) => determinantOf(stage) !== 0n, {
  path: ['matrix'],
  message: 'has determinant 0, so the stage could not be undone; change an entry',
});

export const compositionKeys = {
  allpass: listOf(sectionSchema, 1, LIMITS.order).readonly().optional(),
  stages: listOf(stageSchema, 1, LIMITS.stages).readonly().optional(),
};
