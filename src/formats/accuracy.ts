import * as z from 'zod';
import type { Accuracy } from '../ladder/accuracy.js';
import { choice, number, section, wholeNumber, within } from './fields.js';
import { checked, sourceOf } from './source.js';

const keys = {
  minSnrDb: number(within(0, 400)).optional(),
  maxError: number(within(0, 1e9)).optional(),
  maxBits: number(wholeNumber(1, 100_000)).optional(),
  maxAdders: number(wholeNumber(0, 10_000_000)).optional(),
  offsets: choice('half', 'least-bias').optional(),
};

export const accuracySection = section(keys);

/** The options that stand in for those keys, checked as they are. */
export function parseAccuracy(options: object): Accuracy {
  const given = Object.entries(checked(sourceOf(options, 'the options'), z.object(keys)));
  return Object.fromEntries(given.filter(([, value]) => value !== undefined));
}
