// Schema parts whose errors say what is allowed. Each message continues a sentence that begins with the key.
import * as z from 'zod';
import type { Pair } from '../ladder/response.js';
import { nearestName } from '../math/nearest-name.js';
import { quoted } from './text-file.js';

function shown(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (value === null) return 'empty';
  if (!Array.isArray(value)) return 'a set of keys';
  return value.length <= 4
    ? `[${value.map((item) => (Array.isArray(item) ? '…' : shown(item))).join(', ')}]`
    : `a list of ${value.length}`;
}

export const mustBe = (allowed: string): { error: (issue: { input?: unknown }) => string } => ({
  error: ({ input }) => `is ${input === undefined ? 'missing' : shown(input)}; it must be ${allowed}`,
});

export interface NumberRule {
  readonly allowed: string;
  readonly holds: (value: number) => boolean;
  /** The same rule in JSON Schema, as far as it can say it. */
  readonly keywords?: object;
}

export const wholeNumber = (min: number, max: number): NumberRule => ({
  allowed: `a whole number from ${min} to ${max}`,
  holds: (value) => Number.isInteger(value) && value >= min && value <= max,
  keywords: { type: 'integer', minimum: min, maximum: max },
});

export const within = (min: number, max: number): NumberRule => ({
  allowed: `a number from ${min} to ${max}`,
  holds: (value) => value >= min && value <= max,
  keywords: { minimum: min, maximum: max },
});

export const between = (min: number, max: number): NumberRule => ({
  allowed: `a number above ${min} and below ${max}`,
  holds: (value) => value > min && value < max,
  keywords: { exclusiveMinimum: min, exclusiveMaximum: max },
});

const described = ({ allowed, keywords }: NumberRule, error?: ReturnType<typeof mustBe>): z.ZodNumber =>
  z.number(error).meta({ description: allowed, ...keywords });

export const number = (rule: NumberRule): z.ZodNumber =>
  described(rule, mustBe(rule.allowed)).refine(rule.holds, { ...mustBe(rule.allowed), abort: true });

export function numberOr<const T extends string>(rule: NumberRule, word: T): z.ZodType<number | T, number | T> {
  const error = mustBe(`${rule.allowed}, or ${word}`);
  return z
    .union([described(rule), z.literal(word)], error)
    .refine((value) => typeof value !== 'number' || rule.holds(value), { ...error, abort: true });
}

export function pair(rule: NumberRule): z.ZodType<Pair, number | Pair> {
  const { allowed, holds } = rule;
  const one = described(rule);
  const error = mustBe(`${allowed}, or a pair of them, [low band, high band]`);
  return z
    .union([one, z.tuple([one, one]).readonly()], error)
    .refine((value) => [value].flat().every(holds), { ...error, abort: true })
    .transform((value): Pair => (typeof value === 'number' ? [value, value] : value));
}

export const flag = (): z.ZodBoolean => z.boolean(mustBe('true or false'));

export const choice = <const T extends readonly [string, ...string[]]>(
  ...options: T
): z.ZodEnum<z.core.util.ToEnum<T[number]>> =>
  z.enum(options, mustBe(options.length > 1 ? `one of ${options.join(', ')}` : options[0]));

export function listOf<T extends z.ZodType>(item: T, min: number, max: number): z.ZodArray<T> {
  const error = mustBe(`a list of ${min === max ? min : `${min} to ${max}`}`);
  return z.array(item, error).min(min, error).max(max, error);
}

/** A set of keys, in which an unknown one is answered with a known one that is near to it. */
export function section<T extends z.ZodRawShape>(shape: T): z.ZodObject<T, z.core.$strict> {
  const known = Object.keys(shape);
  const unknown = (key: string): string => {
    const meant = nearestName(key, known);
    return `is not a known key${meant ? `; did you mean ${meant}?` : '.'} Known here: ${known.join(', ')}`;
  };
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? unknown(issue.keys[0])
        : mustBe(`a set of the keys ${known.join(', ')}`).error(issue),
  });
}

export const text = (): z.ZodString => z.string(mustBe('text'));
