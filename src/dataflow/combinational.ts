// The operations without memory. The dataflow graph and the netlist both have them, each with its own operands.

/** Two's-complement data, one bit of control, or an unsigned number of the control. */
export type ValueType = 'signed' | 'flag' | 'count';

/** `Value` is an operand with a shift, and `Condition` a flag or its opposite. */
export type Combinational<Value, Condition> =
  | {
      readonly kind: 'add' | 'subtract';
      readonly left: Value;
      readonly right: Value;
      /** What stands in the low bits that the left operand's shift opens, instead of zeros. */
      readonly fill?: bigint;
      /** The operands of an addition are positive multiples of one value. */
      readonly sameSign?: boolean;
    }
  | { readonly kind: 'addConstant'; readonly from: Value; readonly constant: bigint }
  | { readonly kind: 'resize' | 'invert' | 'saturate' | 'wrap'; readonly from: Value }
  /** Drops low bits, which floors. */
  | { readonly kind: 'shiftRight'; readonly from: Value; readonly bits: number }
  /** The first case that holds. A missing operand is zero. */
  | {
      readonly kind: 'select';
      readonly cases: readonly { readonly when: Condition; readonly from?: Value }[];
      readonly otherwise?: Value;
    }
  /** An or of ands. */
  | { readonly kind: 'logic'; readonly products: readonly (readonly Condition[])[] }
  | { readonly kind: 'lookup'; readonly count: Value; readonly table: readonly number[] }
  /** One less than a count, modulo 2^width. */
  | { readonly kind: 'decrement'; readonly count: Value }
  /** Whether a count is from 1 to `max`. */
  | { readonly kind: 'within'; readonly count: Value; readonly max: number }
  /** Whether a count has this value. */
  | { readonly kind: 'isAt'; readonly count: Value; readonly value: number }
  /** Whether two counts of one width are the same. */
  | { readonly kind: 'equal'; readonly counts: readonly Value[] };

/** What becomes of each kind of operand. */
export interface OperandMap<Value, Condition, NewValue, NewCondition> {
  /** An operand whose bits flow through the operation. */
  readonly data: (operand: Value) => NewValue;
  /** A number of the control, all of whose bits are read. */
  readonly count: (operand: Value) => NewValue;
  readonly flag: (operand: Condition) => NewCondition;
}

/** The same operation on other operands. They are visited in the order in which they are written. */
export function mapCombinational<Value, Condition, NewValue, NewCondition>(
  operation: Combinational<Value, Condition>,
  { data, count, flag }: OperandMap<Value, Condition, NewValue, NewCondition>,
): Combinational<NewValue, NewCondition> {
  switch (operation.kind) {
    case 'add':
    case 'subtract':
      return { ...operation, left: data(operation.left), right: data(operation.right) };
    case 'addConstant':
    case 'resize':
    case 'invert':
    case 'saturate':
    case 'wrap':
    case 'shiftRight':
      return { ...operation, from: data(operation.from) };
    case 'select': {
      const choice = (from?: Value): NewValue | undefined => (from === undefined ? undefined : data(from));
      const cases = operation.cases.map(({ when, from }) => ({ when: flag(when), from: choice(from) }));
      return { kind: 'select', cases, otherwise: choice(operation.otherwise) };
    }
    case 'logic':
      return { kind: 'logic', products: operation.products.map((product) => product.map((one) => flag(one))) };
    case 'lookup':
    case 'decrement':
    case 'within':
    case 'isAt':
      return { ...operation, count: count(operation.count) };
    case 'equal':
      return { ...operation, counts: operation.counts.map((one) => count(one)) };
  }
}

/** One line for a printer, once the operands are text. */
export function combinationalText(operation: Combinational<string, string>): string {
  switch (operation.kind) {
    case 'add':
    case 'subtract': {
      const left = operation.fill ? `(${operation.left} | ${operation.fill})` : operation.left;
      return `${left} ${operation.kind === 'add' ? '+' : '-'} ${operation.right}`;
    }
    case 'addConstant':
      return `${operation.from} + ${operation.constant}`;
    case 'resize':
      return operation.from;
    case 'invert':
    case 'saturate':
    case 'wrap':
      return `${operation.kind} ${operation.from}`;
    case 'shiftRight':
      return `${operation.from} >> ${operation.bits}`;
    case 'select': {
      const cases = operation.cases.map(({ when, from = '0' }) => `${when} ? ${from} : `);
      return `${cases.join('')}${operation.otherwise ?? '0'}`;
    }
    case 'logic':
      return operation.products.map((product) => product.join(' & ') || '1').join(' | ') || '0';
    case 'lookup':
      return `[${operation.table.join(' ')}] at ${operation.count}`;
    case 'decrement':
      return `${operation.count} - 1`;
    case 'within':
      return `${operation.count} in 1..${operation.max}`;
    case 'isAt':
      return `${operation.count} == ${operation.value}`;
    case 'equal':
      return operation.counts.join(' == ');
  }
}
