// Coefficients under keys: a JSON file, or a spec's own wavelet section.
import * as z from 'zod';
import { InputError } from '../../errors.js';
import { choice, listOf, mustBe, number, section, text, wholeNumber } from '../fields.js';
import { toJson } from '../json.js';
import { LIMITS } from '../sections.js';
import { checked, type KeyPath, type Source } from '../source.js';
import { labelOf } from './labels.js';
import { coefficientFrom, coefficientOf, toText } from './numbers.js';
import type { PlacedRow, Row } from './rows.js';

const notANumber = mustBe('a number, or a fraction such as "1/4"');
const tap = z.union([z.number(), z.string()], notANumber).transform((given, context) => {
  const value = typeof given === 'number' ? coefficientFrom(given) : coefficientOf(given.replace(/\s/g, ''));
  if (value === undefined) context.addIssue({ code: 'custom', message: notANumber.error({ input: given }) });
  return value ?? 0n;
});

const taps = listOf(tap, 1, LIMITS.taps);
const first = number(wholeNumber(-LIMITS.reach, LIMITS.reach)).optional();
const filter = z.preprocess((given) => (Array.isArray(given) ? { taps: given } : given), section({ first, taps }));

const keyedSchema = section({
  generator: text().optional(),
  name: text().optional(),
  low: filter.optional(),
  high: filter.optional(),
  synthesisLow: filter.optional(),
  synthesisHigh: filter.optional(),
  lifting: listOf(section({ type: choice('predict', 'update'), first, taps }), 1, LIMITS.steps).optional(),
});

type Taps = readonly (number | string)[];
type FilterEntry = Taps | { readonly first?: number; readonly taps: Taps };

/** A pair of filters, or lifting steps. */
export interface KeyedCoefficients {
  readonly low?: FilterEntry;
  readonly high?: FilterEntry;
  readonly synthesisLow?: FilterEntry;
  readonly synthesisHigh?: FilterEntry;
  readonly lifting?: readonly { readonly type: 'predict' | 'update'; readonly first?: number; readonly taps: Taps }[];
}

const keysOf = (data: unknown): string[] => (typeof data === 'object' && data !== null ? Object.keys(data) : []);

export const holdsCoefficients = ({ data }: Source): boolean =>
  Array.isArray(data) || keysOf(data).some((key) => key === 'lifting' || labelOf(key));

/** `at` is where the coefficients stand in the source. */
export function parseKeyed(source: Source, data: unknown, at: KeyPath = []): PlacedRow[] {
  const place = (...path: KeyPath): string => source.place([...at, ...path]);
  if (Array.isArray(data)) {
    const lists = data.every(Array.isArray) ? data : [data];
    const rows = checked(
      { ...source, data: lists, place: (path) => place(...path.slice(lists === data ? 0 : 1)) },
      z.array(taps),
    );
    return rows.map((row, i) => ({ place: place(i), taps: row }));
  }
  if (keysOf(data).length === 0)
    throw new InputError(`${place()}: give the keys low and high, or lifting, in plain JSON`);
  // Other tools' names for the filters stand for ours, unless ours is there too.
  const spelt = new Map<PropertyKey, string>(keysOf(data).map((key) => [key, key]));
  for (const key of keysOf(data)) {
    const label = labelOf(key);
    if (label && !spelt.has(label)) spelt.set(label, key).delete(key);
  }
  const renamed = Object.fromEntries([...spelt].map(([key, given]) => [key, (data as Record<string, unknown>)[given]]));
  const placeOf = ([key, ...rest]: KeyPath): string => {
    const path = Array.isArray(renamed[String(key)]) && rest[0] === 'taps' ? rest.slice(1) : rest;
    return key ? place(spelt.get(key) ?? key, ...path) : place();
  };
  const keyed = checked({ ...source, data: renamed, place: placeOf }, keyedSchema);
  return [
    ...(['low', 'high', 'synthesisLow', 'synthesisHigh'] as const).flatMap((label) =>
      keyed[label] ? [{ ...keyed[label], label, place: placeOf([label]) }] : [],
    ),
    ...(keyed.lifting ?? []).map(({ type, ...step }, i) => ({ ...step, label: type, place: place('lifting', i) })),
  ];
}

/** A number that a double would change is written as a string. */
export function formatKeyed(rows: readonly Row[], name: string): string {
  const entry = ({ first, taps }: Row): object => ({
    first,
    taps: taps.map(toText).map((digits) => (String(Number(digits)) === digits ? Number(digits) : digits)),
  });
  const isLifting = rows.some(({ label }) => label === 'predict' || label === 'update');
  const body = isLifting
    ? { lifting: rows.map((row) => ({ type: row.label, ...entry(row) })) }
    : Object.fromEntries(rows.map((row) => [String(row.label), entry(row)]));
  return toJson({ generator: 'liftgen', name, ...body });
}
