// What the templates need to print flags, tables, counters and the addresses of a RAM.
import type { Literal, Word } from '../netlist/netlist.js';

const INDICES_A_LINE = 8;
const PRODUCTS_A_LINE = 3;

export const literalView = (literal: Literal | undefined, words: readonly Word[]): object | false =>
  literal !== undefined && { name: words[literal.word].name, inverted: literal.inverted };

export function logicView(products: readonly (readonly Literal[])[], words: readonly Word[]): object {
  if (products.length === 0 || products[0].length === 0) return { form: 'constant', level: products.length };
  return {
    form: 'logic',
    isLong: products.length > PRODUCTS_A_LINE,
    products: products.map((product) => ({
      isGrouped: products.length > 1 && product.length > 1,
      literals: product.map((literal) => literalView(literal, words)),
    })),
  };
}

/** The most common entry becomes the default. A flag that holds for one index is a comparison. */
export function lookupView({ type, width }: Word, index: Word, table: readonly number[]): object {
  const number = (value: number, bits: number): object => ({ value, binary: value.toString(2).padStart(bits, '0') });
  const indicesOf = (entry: number): number[] => table.flatMap((value, i) => (value === entry ? [i] : []));
  const named = { index: index.name, indexWidth: index.width };
  if (type === 'flag' && indicesOf(1).length === 1)
    return { form: 'equals', ...named, ...number(table.indexOf(1), index.width) };
  const values = [...new Set(table)];
  const usual = values.reduce((most, value) => (indicesOf(value).length > indicesOf(most).length ? value : most));
  const entry = (value: number): object => ({ isFlag: type === 'flag', ...number(value, width) });
  const entries = values
    .filter((value) => value !== usual)
    .flatMap((value) => {
      const indices = indicesOf(value).map((i) => number(i, index.width));
      const lines = Math.ceil(indices.length / INDICES_A_LINE);
      return Array.from({ length: lines }, () => ({ ...entry(value), indices: indices.splice(0, INDICES_A_LINE) }));
    });
  return { form: 'table', ...named, entries, usual: entry(usual) };
}

export const addressView = (parts: readonly number[], words: readonly Word[]): object => ({
  isJoined: parts.length > 1,
  parts: parts.map((word) => words[word].name),
});
