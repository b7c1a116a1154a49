import * as z from 'zod';
import { FREQUENCY, frequencyText, parseFrequency } from '../math/units.js';
import { mustBe } from './fields.js';

/** A number of hertz, or text with a unit. */
export function frequency({ min, max }: { min: number; max: number }): z.ZodType<number, number | string> {
  const allowed = `from ${frequencyText(min)} to ${frequencyText(max)}, as a number of Hz or as text such as 145 MHz`;
  const error = mustBe(allowed);
  const hertzOf = (value: number | string): number =>
    typeof value === 'number' ? value : (parseFrequency(value) ?? NaN);
  return z
    .union([z.number().meta({ minimum: min, maximum: max }), z.string().meta({ pattern: FREQUENCY.source })], error)
    .meta({ description: allowed })
    .refine((value) => hertzOf(value) >= min && hertzOf(value) <= max, { ...error, abort: true })
    .transform(hertzOf);
}
