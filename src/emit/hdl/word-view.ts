// The value of a word that is not clocked, as the templates print it.
import { fieldsWithin, sharedSign, subtracts } from '../../netlist/bits.js';
import type { Clocked, Literal, Operand, Operation, Word } from '../../netlist/netlist.js';
import {
  binary,
  bitsView,
  fieldView,
  literalView,
  type BitsView,
  type FieldView,
  type LiteralView,
} from './bits-view.js';

const INDICES_A_LINE = 8;
const PRODUCTS_A_LINE = 3;
const FIELDS_A_LINE = 3;

export interface NumberView {
  readonly value: string;
  readonly width: number;
  readonly binary: string;
}

interface TableView {
  readonly form: 'table';
  readonly index: string;
  readonly entries: readonly { readonly entry: NumberView; readonly indices: readonly NumberView[] }[];
  readonly usual: NumberView;
}

export type ValueView =
  | { readonly form: 'bits' | 'inverse'; readonly a: BitsView }
  | { readonly form: 'sum'; readonly a: BitsView; readonly b: BitsView; readonly operator: '+' | '-' }
  | {
      readonly form: 'sharedSign';
      readonly a: BitsView;
      readonly b: BitsView;
      /** False if the carry is the sum's top bit. */
      readonly giver: string | false;
      readonly sign: number;
    }
  | { readonly form: 'bias'; readonly a: BitsView; readonly constant: NumberView; readonly isInteger: boolean }
  | {
      readonly form: 'saturate';
      readonly from: string;
      readonly sign: number;
      readonly guardBits: number;
      readonly zeros: string;
      readonly ones: string;
      readonly least: string;
      readonly most: string;
    }
  | {
      readonly form: 'select';
      readonly cases: readonly { readonly when: LiteralView; readonly a: BitsView }[];
      readonly otherwise: BitsView;
      readonly isLong: boolean;
    }
  | { readonly form: 'constant'; readonly level: number }
  | {
      readonly form: 'logic';
      readonly products: readonly { readonly literals: readonly LiteralView[]; readonly isGrouped: boolean }[];
      readonly isLong: boolean;
    }
  | {
      readonly form: 'concat';
      readonly fields: readonly FieldView[];
      readonly isJoined: boolean;
      readonly isLong: boolean;
    }
  | { readonly form: 'equals'; readonly index: string; readonly number: NumberView }
  | { readonly form: 'same'; readonly first: string; readonly second: string }
  | { readonly form: 'decrement'; readonly index: string }
  | { readonly form: 'within'; readonly index: string; readonly indexWidth: number; readonly max: number | false }
  | TableView;

export const numberView = (value: number | bigint, width: number): NumberView => ({
  value: String(value),
  width,
  binary: binary(value, width),
});

function logicView(products: readonly (readonly Literal[])[], words: readonly Word[]): ValueView {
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
function lookupView({ type, width }: Word, index: Word, table: readonly number[]): ValueView {
  const indicesOf = new Map(table.map((entry) => [entry, new Array<NumberView>()]));
  table.forEach((entry, i) => indicesOf.get(entry)?.push(numberView(i, index.width)));
  const ones = indicesOf.get(1) ?? [];
  if (type === 'flag' && ones.length === 1) return { form: 'equals', index: index.name, number: ones[0] };
  const [usual] = [...indicesOf].reduce((most, each) => (each[1].length > most[1].length ? each : most));
  indicesOf.delete(usual);
  const entries = [...indicesOf].flatMap(([entry, indices]) =>
    Array.from({ length: Math.ceil(indices.length / INDICES_A_LINE) }, () => ({
      entry: numberView(entry, width),
      indices: indices.splice(0, INDICES_A_LINE),
    })),
  );
  return { form: 'table', index: index.name, entries, usual: numberView(usual, width) };
}

function sumView(own: Word, operation: Extract<Operation, { left: Operand }>, words: readonly Word[]): ValueView {
  const { left, right, fill } = operation;
  const shared = sharedSign(own, words);
  const width = shared?.place ?? own.width;
  const a = bitsView(words[left.word], width, { pad: left.shift, fill, inverse: own.isInverted });
  const b = bitsView(words[right.word], width, { pad: right.shift });
  if (!shared) return { form: 'sum', a, b, operator: subtracts(own) ? '-' : '+' };
  const giver = words[shared.operand.word];
  return { form: 'sharedSign', a, b, giver: own.width > shared.place + 1 && giver.name, sign: giver.width - 1 };
}

function saturationView(from: Word, width: number): ValueView {
  const guardBits = from.width - width + 1;
  const half = 1n << BigInt(width - 1);
  return {
    form: 'saturate',
    from: from.name,
    sign: from.width - 1,
    guardBits,
    zeros: '0'.repeat(guardBits),
    ones: '1'.repeat(guardBits),
    least: half.toString(16),
    most: (half - 1n).toString(16),
  };
}

/** An operand at the width and in the polarity of the word that reads it. A missing one is silence. */
export const operandView = (own: Word, from: Operand | undefined, words: readonly Word[]): BitsView =>
  from
    ? bitsView(words[from.word], own.width, { pad: from.shift, inverse: own.isInverted })
    : bitsView(own, own.width, { pad: own.width, fill: own.silent, inverse: own.isInverted });

export function valueView(
  own: Word,
  operation: Exclude<Operation, Clocked | { kind: 'external' }>,
  words: readonly Word[],
): ValueView {
  const { width } = own;
  const operand = (from?: Operand): BitsView => operandView(own, from, words);
  switch (operation.kind) {
    case 'add':
    case 'subtract':
      return sumView(own, operation, words);
    case 'addConstant': {
      const value = BigInt.asUintN(width, operation.constant);
      // A VHDL integer has 32 bits, and must fit the signed word that it is added to.
      const isInteger = value < 1n << BigInt(Math.min(31, width - 1));
      return { form: 'bias', a: operand(operation.from), constant: numberView(value, width), isInteger };
    }
    case 'shiftRight':
      return {
        form: 'bits',
        a: bitsView(words[operation.from.word], width, { drop: operation.bits, inverse: own.isInverted }),
      };
    case 'saturate':
      return saturationView(words[operation.from.word], width);
    case 'invert':
      return { form: 'inverse', a: operand(operation.from) };
    case 'resize':
    case 'wrap':
      return { form: 'bits', a: operand(operation.from) };
    case 'select': {
      const cases = operation.cases.map(({ when, from }) => ({ when: literalView(when, words), a: operand(from) }));
      return { form: 'select', cases, isLong: cases.length > 1, otherwise: operand(operation.otherwise) };
    }
    case 'concat': {
      const fields = fieldsWithin(operation.fields, width).map((field) => fieldView(field, own, words));
      return { form: 'concat', fields, isJoined: fields.length > 1, isLong: fields.length > FIELDS_A_LINE };
    }
    case 'logic':
      return logicView(operation.products, words);
    case 'lookup':
      return lookupView(own, words[operation.count.word], operation.table);
    case 'isAt': {
      const count = words[operation.count.word];
      return { form: 'equals', index: count.name, number: numberView(operation.value, count.width) };
    }
    case 'equal': {
      const [first, second] = operation.counts.map(({ word }) => words[word].name);
      return { form: 'same', first, second };
    }
    case 'decrement':
      return { form: 'decrement', index: words[operation.count.word].name };
    case 'within': {
      const { name: index, width: indexWidth } = words[operation.count.word];
      return { form: 'within', index, indexWidth, max: operation.max < 2 ** indexWidth - 1 && operation.max };
    }
  }
}
