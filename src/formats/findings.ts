// The search's record in a design file.
import * as z from 'zod';
import { STEP_STATUSES } from '../ladder/findings.js';
import { choice, flag, listOf, mustBe, number, pair, section, text, wholeNumber, within } from './fields.js';
import { LIMITS } from './sections.js';

const count = number(wholeNumber(0, 2 ** 32));
const position = number(wholeNumber(-LIMITS.reach, LIMITS.reach));
const reals = listOf(z.number(mustBe('a number')), 0, LIMITS.taps).readonly();

const stepFinding = section({
  adders: count,
  status: choice(...STEP_STATUSES),
  within: section({ first: position, length: count, maxShift: count, symmetric: flag(), costModel: text() }).optional(),
  real: section({ first: position, taps: reals, feedback: reals.optional() }),
});

const alternative = section({
  family: text(),
  recursive: flag(),
  status: choice('searched', 'estimated', 'estimated at least', 'misses the spec'),
  adders: count.optional(),
});

const cost = { adders: count, constantAdders: count };
const figure = pair(within(-1000, 1000));

const circuit = section({
  stages: count,
  ...cost,
  plain: section({ ...cost, fractionBits: count.optional() }).optional(),
  real: section({
    stopbandDb: figure.optional(),
    passbandRippleDb: figure.optional(),
    zeros: figure.optional(),
    moments: count.optional(),
    codingGainDb: number(within(-1000, 1000)),
  }).optional(),
});

export const findingsSchema = section({
  family: text(),
  seed: count,
  effort: text(),
  steps: listOf(stepFinding, 0, LIMITS.steps).readonly(),
  circuit: circuit.optional(),
  progress: listOf(section({ done: number(within(0, 1)), adders: count }), 0, 1000)
    .readonly()
    .optional(),
  alternatives: listOf(alternative, 0, 64).readonly().optional(),
});
