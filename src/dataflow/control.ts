// The operations that steer: flags, counters and multiplexers. Constant flags are folded away.
import { unite, type Interval } from '../math/interval.js';
import type { GraphBuilder } from './builder.js';
import { delayed, EVERY_BEAT, ifVariable, isVariable, not, type Edge, type Flag } from './edge.js';
import type { Op } from './graph.js';

export const FLAG = { type: 'flag', range: { min: 0n, max: 1n } } as const;

/** The type and range of a count that stays below the modulus. */
export const countBelow = (modulus: number): { type: 'count'; range: Interval } => ({
  type: 'count',
  range: { min: 0n, max: BigInt(modulus - 1) },
});

/** An or of ands. */
export type Products = readonly (readonly Flag[])[];

function withoutConstants(products: Products): Edge[][] {
  const possible = products.filter((product) => !product.includes(false)).map((product) => product.filter(isVariable));
  return possible.some((product) => product.length === 0) ? [[]] : possible;
}

/** Builds control that means something on every beat. */
export const onEveryBeat = <T>(builder: GraphBuilder, build: () => T): T => builder.with({ rate: EVERY_BEAT }, build);

/** Builds control that means something on every beat, and of which each reader gets a copy. */
export const replicated = <T>(builder: GraphBuilder, build: () => T): T =>
  builder.with({ rate: EVERY_BEAT, group: undefined, isReplicated: true }, build);

/** An or of ands, as a node of the present rate. */
export const flagNode = (builder: GraphBuilder, name: string, products: Products, note?: string): Edge =>
  builder.add({ kind: 'logic', products: withoutConstants(products) }, { ...FLAG, name, note });

/** An or of ands. It makes no node if a constant, or a flag like those made now, already is that. */
export function logic(builder: GraphBuilder, name: string, products: Products, note?: string): Flag {
  const left = withoutConstants(products);
  if (left.length === 0 || left[0].length === 0) return left.length > 0;
  const [only, ...others] = left.flat();
  const { rate, isReplicated } = builder.nodeOf(only);
  const isAlike = rate === builder.rate && (builder.isReplicating || !isReplicated);
  return others.length === 0 && isAlike ? only : flagNode(builder, name, left, note);
}

/** A flag that `next` makes from its own previous sample, which is false after reset. */
export function latch(builder: GraphBuilder, name: string, next: (previous: Edge) => Products): Edge {
  const flag = builder.declare({ ...FLAG, name });
  builder.define(flag, { kind: 'logic', products: withoutConstants(next(delayed(flag, 1))) });
  return flag;
}

/** A multiplexer of flags. */
export function either(builder: GraphBuilder, name: string, when: Flag, then: Flag, otherwise: Flag): Flag {
  if (then === otherwise && !isVariable(then)) return then;
  return logic(builder, name, [
    [when, then],
    [not(when), otherwise],
  ]);
}

/** A leg of a multiplexer. Its value must not be negative, and is zero if absent. */
export interface Leg {
  readonly when: Flag;
  readonly from?: Edge;
}

/** The operation that gives the first leg that holds. Legs that cannot be taken are left out. */
export function selection(legs: readonly Leg[], otherwise: Edge | undefined): Extract<Op, { kind: 'select' }> {
  const certain = legs.findIndex(({ when }) => when === true);
  const open = certain < 0 ? legs : legs.slice(0, certain);
  return {
    kind: 'select',
    cases: open.flatMap(({ when, from }) => (isVariable(when) ? [{ when, from }] : [])),
    otherwise: certain < 0 ? otherwise : legs[certain].from,
  };
}

/** The first leg that holds. It makes no node if that is always the same. */
export function select(builder: GraphBuilder, name: string, legs: readonly Leg[], otherwise: Edge | undefined): Edge {
  const op = selection(legs, otherwise);
  if (op.cases.length === 0 && op.otherwise) return op.otherwise;
  const values = [...op.cases.map(({ from }) => from), op.otherwise].flatMap((value) => value ?? []);
  const range = values.map((value) => builder.rangeOf(value)).reduce(unite, { min: 0n, max: 0n });
  return builder.add(op, { name, type: builder.nodeOf(values[0]).type, range });
}

export interface Counting {
  readonly modulus: number;
  readonly enable?: Flag;
  readonly clear?: Flag;
}

/** How many earlier beats had `enable`, modulo a number from 2 up. Equal counters are one node. */
export function counter(builder: GraphBuilder, name: string, { modulus, enable, clear }: Counting): Edge {
  const op: Op = { kind: 'counter', modulus, enable: ifVariable(enable), clear: ifVariable(clear) };
  return builder.once([op], () => replicated(builder, () => builder.add(op, { ...countBelow(modulus), name })));
}

/** table[count], as a flag if the table is of booleans. */
export function lookup(builder: GraphBuilder, name: string, count: Edge, table: readonly (number | boolean)[]): Edge {
  const entries = table.map(Number);
  const typed = typeof table[0] === 'boolean' ? FLAG : countBelow(Math.max(...entries) + 1);
  return builder.add({ kind: 'lookup', count, table: entries }, { ...typed, name });
}

/** Whether a counter stands at `value`. One with a modulus of 1 always does, and is not built. */
export function counterAt(builder: GraphBuilder, name: string, counting: Counting, value: number): Flag {
  if (counting.modulus === 1) return true;
  const count = counter(builder, name, counting);
  const draft = { ...FLAG, name: `${builder.nodeOf(count).name}_at${value}` };
  const op: Op = { kind: 'isAt', count, value };
  return builder.once([op], () => replicated(builder, () => builder.add(op, draft)));
}

/** What a value was on the last earlier beat with `enable`. A flag is false until there has been one. */
export function hold(builder: GraphBuilder, name: string, from: Edge, enable: Flag): Edge {
  const { type, range } = builder.nodeOf(from);
  return builder.add({ kind: 'hold', from, enable: ifVariable(enable) }, { name, type, range });
}

/** A flag of a state machine, which is false after reset. */
export interface StateFlag {
  readonly now: Edge;
  /** Says what it becomes after each beat with `enable`, and returns that. */
  readonly becomes: (products: Products, enable?: Flag) => Edge;
}

export function stateFlag(builder: GraphBuilder, name: string): StateFlag {
  const now = builder.declare({ ...FLAG, name });
  return {
    now,
    becomes: (products, enable) => {
      const from = flagNode(builder, `${name}_next`, products);
      builder.define(now, { kind: 'hold', from, enable: ifVariable(enable) });
      return from;
    },
  };
}
