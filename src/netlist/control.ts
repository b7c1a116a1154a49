// The operations that steer: flags, counters and multiplexers. Constant flags are folded away.
import { unite } from '../math/interval.js';
import type { NetlistBuilder } from './builder.js';
import type { Operation } from './netlist.js';
import { delayed, not, type Flag, type Value } from './value.js';

export const FLAG = { type: 'flag', range: { min: 0n, max: 1n } } as const;

const isVariable = (flag: Flag): flag is Value => typeof flag !== 'boolean';

type Products = readonly (readonly Flag[])[];

function folded(products: Products): Value[][] {
  const possible = products.filter((product) => !product.includes(false)).map((product) => product.filter(isVariable));
  return possible.some((product) => product.length === 0) ? [[]] : possible;
}

const logicOf = (builder: NetlistBuilder, products: Products, stage: number): Operation => ({
  kind: 'logic',
  products: folded(products).map((product) => product.map((flag) => builder.literal(flag, stage))),
});

/** An or of ands, as a word of the present pace. */
export function flagWord(builder: NetlistBuilder, name: string, products: Products, note?: string): Value {
  const stage = builder.stageFor(folded(products).flat(), 0);
  return builder.push(logicOf(builder, products, stage), { ...FLAG, name, stage, note });
}

/** An or of ands. It makes no word if a constant or a flag of the present pace already is that. */
export function logic(builder: NetlistBuilder, name: string, products: Products, note?: string): Flag {
  const left = folded(products);
  if (left.length === 0 || left[0].length === 0) return left.length > 0;
  const [only, ...others] = left.flat();
  return others.length === 0 && builder.paceOf(only) === builder.pace ? only : flagWord(builder, name, left, note);
}

/** A flag that `next` makes from its own previous sample, which is false after reset. */
export function latch(
  builder: NetlistBuilder,
  name: string,
  stage: number,
  next: (previous: Value) => Products,
  note?: string,
): Value {
  const flag = builder.declare({ ...FLAG, name, stage, note });
  builder.amend(flag, { operation: logicOf(builder, next(delayed(flag, 1)), stage) });
  return flag;
}

export const either = (builder: NetlistBuilder, name: string, when: Flag, then: Flag, otherwise: Flag): Flag =>
  then === otherwise && !isVariable(then)
    ? then
    : logic(builder, name, [
        [when, then],
        [not(when), otherwise],
      ]);

/** A value that is not negative, or undefined for zero. */
export type Choice = Value | undefined;
export type Cases = readonly (readonly [when: Flag, value: Choice])[];

/** The cases that can happen, and what is left. */
function reachable(cases: Cases, otherwise: Choice): [(readonly [Value, Choice])[], Choice] {
  const certain = cases.findIndex(([when]) => when === true);
  const open = certain < 0 ? cases : cases.slice(0, certain);
  return [
    open.flatMap(([when, value]) => (isVariable(when) ? [[when, value] as const] : [])),
    certain < 0 ? otherwise : cases[certain][1],
  ];
}

export function selection(builder: NetlistBuilder, stage: number, cases: Cases, otherwise: Choice): Operation {
  const [open, last] = reachable(cases, otherwise);
  const operand = (value: Choice): { word: number; shift: number } | undefined =>
    value && builder.gather([value], 0, stage).operands[0];
  return {
    kind: 'select',
    cases: open.map(([when, value]) => ({ when: builder.literal(when, stage), from: operand(value) })),
    otherwise: operand(last),
  };
}

/** The first case that holds. It counts as an adder, unless the stage is pinned. */
export function select(builder: NetlistBuilder, name: string, cases: Cases, otherwise: Choice, note?: string): Value {
  const [open, last] = reachable(cases, otherwise);
  if (open.length === 0 && last) return last;
  const values = [...open.map(([, value]) => value), last].flatMap((value) => value ?? []);
  const stage = Math.max(
    builder.stageFor(values, 1),
    builder.stageFor(
      open.map(([when]) => when),
      0,
    ),
  );
  const range = values.map((value) => builder.rangeOf(value)).reduce(unite, { min: 0n, max: 0n });
  const { type } = builder.words[values[0].word];
  const depth =
    Math.max(...values.map((value) => builder.depthAt(value, stage))) + Number(builder.pinned === undefined);
  return builder.push(selection(builder, stage, open, last), { name, type, range, stage, note, depth });
}

export interface Counting {
  readonly stage: number;
  readonly modulus: number;
  readonly enable?: Flag;
  readonly clear?: Flag;
}

/** How many beats with `enable` have left the stage, modulo a number from 2 up. Equal counters are built once. */
export function counter(
  builder: NetlistBuilder,
  name: string,
  { stage, modulus, enable = true, clear = false }: Counting,
): Value {
  return builder.once(['counter', stage, modulus, enable, clear], () => {
    const [when, unless] = [enable, clear].map((flag) => (isVariable(flag) ? builder.literal(flag, stage) : undefined));
    const range = { min: 0n, max: BigInt(modulus - 1) };
    return builder.push(
      { kind: 'counter', modulus, enable: when, clear: unless },
      { name, type: 'count', range, stage },
    );
  });
}

/** table[index], as a flag if the table is of booleans. */
export function lookup(
  builder: NetlistBuilder,
  name: string,
  index: Value,
  table: readonly (number | boolean)[],
  note?: string,
): Value {
  const entries = table.map(Number);
  const typed =
    typeof table[0] === 'boolean'
      ? FLAG
      : ({ type: 'count', range: { min: 0n, max: BigInt(Math.max(...entries)) } } as const);
  const { stage } = builder.words[index.word];
  return builder.push({ kind: 'lookup', index: index.word, table: entries }, { ...typed, name, stage, note });
}

/** Whether a counter stands at `value`. One with a modulus of 1 always does, and is not built. */
export function counterAt(builder: NetlistBuilder, name: string, counting: Counting, value: number): Flag {
  if (counting.modulus === 1) return true;
  const count = counter(builder, name, counting);
  const table = Array.from({ length: counting.modulus }, (_, i) => i === value);
  return builder.once(['at', count, value], () =>
    lookup(builder, `${builder.words[count.word].name}_at${value}`, count, table),
  );
}
