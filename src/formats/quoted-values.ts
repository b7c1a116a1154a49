// Numbers and flags that a spreadsheet, a form or a careful hand has turned into text.
import { AMBIGUOUS } from './signals/words.js';

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** The number or the flag that a text plainly is; anything else as it was. 1,000 may be one or a thousand. */
export function unquoted(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  const text = value.trim();
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  return NUMBER.test(text) && !(text.includes(',') && AMBIGUOUS.test(text)) ? Number(text.replace(',', '.')) : value;
}

/** A copy of the data in which the values at these paths are unquoted, and those of a list there. */
export function unquotedAt(data: unknown, paths: readonly (readonly PropertyKey[])[]): unknown {
  const root = { data: structuredClone(data) };
  for (const path of paths) {
    const keys = ['data', ...path];
    const parent = keys
      .slice(0, -1)
      .reduce<unknown>((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);
    const key = keys[keys.length - 1];
    if (typeof parent !== 'object' || parent === null || !Object.hasOwn(parent, key)) continue;
    const value: unknown = Reflect.get(parent, key);
    Reflect.set(parent, key, Array.isArray(value) ? value.map(unquoted) : unquoted(value));
  }
  return root.data;
}
