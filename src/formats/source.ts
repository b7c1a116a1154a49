import { existsSync } from 'node:fs';
import { isMap, isNode, isScalar, LineCounter, parseDocument, type Document } from 'yaml';
import type * as z from 'zod';
import { InputError } from '../errors.js';
import { nearestName } from '../math/nearest-name.js';
import { unquoted, unquotedAt } from './quoted-values.js';
import { readText } from './text-file.js';

export type KeyPath = readonly PropertyKey[];

/** Parsed data that can still say where each of its keys stood. */
export interface Source {
  readonly data: unknown;
  readonly file?: string;
  place(path: KeyPath): string;
}

const MAX_ERRORS_SHOWN = 5;

const dotted = (path: KeyPath): string =>
  path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${String(key)}`)).join('');

function offsetOf(document: Document, path: KeyPath): number {
  for (let length = path.length; length > 0; length--) {
    const parent = document.getIn(path.slice(0, length - 1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path[length - 1])?.key
      : document.getIn(path.slice(0, length), true);
    if (isNode(node) && node.range) return node.range[0];
  }
  return 0;
}

/** Far above any real file's, and far below what would exhaust the parser's stack. */
const MAX_NESTING = 32;

function checkNesting(text: string, file: string): void {
  let depth = 0;
  for (const [index, line] of text.split('\n').entries()) {
    // A bracket in a string or a comment would count too, if it were left in.
    const bare = line.replace(/"(?:[^"\\]|\\.){0,500}"|'[^']{0,500}'|#.*/g, '');
    let deepest = (/^[\s?-]*/.exec(bare)?.[0].match(/[?-]\s/g) ?? []).length;
    for (const [mark] of bare.matchAll(/[[\]{}]/g))
      deepest = Math.max(deepest, (depth += '[{'.includes(mark) ? 1 : -1));
    if (deepest > MAX_NESTING)
      throw new InputError(`${file}:${index + 1}: this is nested more than ${MAX_NESTING} deep; no spec or design is`);
  }
}

/** Aliases and indentation nest too, and an alias may hold itself. */
const isDeeperThan = (data: unknown, depth: number): boolean =>
  typeof data === 'object' &&
  data !== null &&
  (depth === 0 || Object.values(data).some((item) => isDeeperThan(item, depth - 1)));

/** YAML forbids tabs in an indent. Where no line is indented with spaces, their meaning is clear all the same. */
const untabbed = (text: string): string =>
  /^\t* +[^\s#]/m.test(text) ? text : text.replace(/^\t+/gm, (tabs) => ' '.repeat(tabs.length));

/** Reads YAML or JSON. */
export function readSource(file: string, mostBytes?: number): Source {
  const lineCounter = new LineCounter();
  const text = untabbed(readText(file, mostBytes));
  checkNesting(text, file);
  const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'error' });
  const at = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${file}:${line}:${col}`;
  };
  const [error] = document.errors;
  if (error) {
    // The parser's own words for these two name neither the cause nor, always, the line.
    const foreign = /^[ \t]*```|(?<=^|[ \t,])\/[/*]/m.exec(text);
    if (foreign) {
      const remedy = foreign[0].endsWith('`') ? 'remove the ``` lines' : 'a comment must start with #';
      throw new InputError(`${at(foreign.index)}: this is not valid YAML or JSON: ${remedy}`);
    }
    const causes: Partial<Record<string, string>> = {
      MULTIPLE_DOCS: 'it holds several documents; keep one',
      TAB_AS_INDENT: 'it is indented with both tabs and spaces; use one of them',
    };
    const cause = causes[error.code] ?? error.message.split('\n')[0];
    throw new InputError(`${at(error.pos[0])}: this is not valid YAML or JSON: ${cause}`);
  }
  if (document.contents === null) throw new InputError(`${file}: the file is empty; write a spec or a design in it`);
  let data: unknown;
  try {
    data = document.toJS();
  } catch (cause) {
    throw new InputError(`${file}: this is not valid YAML: ${(cause as Error).message}`);
  }
  if (isDeeperThan(data, MAX_NESTING))
    throw new InputError(`${file}: this is nested more than ${MAX_NESTING} deep; no spec or design is`);
  // It only tells an editor where the schema is.
  delete (data as { $schema?: unknown } | null)?.$schema;
  return { data, file, place: (path) => at(offsetOf(document, path)) };
}

/** A file's path, or the data that such a file would hold. */
export const sourceOf = (input: string | object, label: string): Source =>
  typeof input === 'string' ? readSource(input) : { data: input, place: () => label };

/** What the data has under these keys, before any check or default. */
export const valueAt = ({ data }: Source, ...keys: readonly string[]): unknown =>
  keys.reduce((value, key) => (value as Record<string, unknown> | null | undefined)?.[key], data);

export function numberAt(source: Source, ...keys: readonly string[]): number | undefined {
  const value = unquoted(valueAt(source, ...keys));
  return typeof value === 'number' ? value : undefined;
}

export const complaint = (source: Source, path: KeyPath, message: string): string =>
  `${source.place(path)}: ${path.length > 0 ? dotted(path) : 'the file'} ${message}`;

/** Whether a key is missing only because the file has it misspelt, which is an error of its own. */
function isMisspelt(source: Source, { path }: z.core.$ZodIssue, issues: readonly z.core.$ZodIssue[]): boolean {
  const key = path.at(-1);
  if (typeof key !== 'string' || valueAt(source, ...path.map(String)) !== undefined) return false;
  return issues.some(
    (other) =>
      other.code === 'unrecognized_keys' &&
      dotted(other.path) === dotted(path.slice(0, -1)) &&
      nearestName(other.keys[0], [key]) !== undefined,
  );
}

export function checked<T>(source: Source, schema: z.ZodType<T>): T {
  let data = source.data;
  let result = schema.safeParse(source.data);
  // Text is read as a number only where text will not do, so names and exact decimals stay as they are.
  for (
    let last = '';
    source.file && !result.success && last !== JSON.stringify(data);
    result = schema.safeParse(data)
  ) {
    last = JSON.stringify(data);
    data = unquotedAt(
      data,
      result.error.issues.flatMap(({ code, path }) => (code === 'unrecognized_keys' ? [] : [path])),
    );
  }
  if (result.success) return result.data;
  const all = result.error.issues;
  // An unknown key may be the cause of the other errors, so it goes first.
  const issues = all
    .filter((issue) => !isMisspelt(source, issue, all))
    .sort((a, b) => Number(b.code === 'unrecognized_keys') - Number(a.code === 'unrecognized_keys'));
  const lines = issues.slice(0, MAX_ERRORS_SHOWN).map((issue) => {
    const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
    return complaint(source, path, issue.message).replace(/\p{Cc}/gu, '?');
  });
  throw new InputError([...new Set(lines)].join('\n'));
}

/** What `read` makes of a file that an earlier run may have left; undefined if it is absent or something else. */
export function earlier<T>(path: string, read: (path: string) => T): T | undefined {
  try {
    return existsSync(path) ? read(path) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
