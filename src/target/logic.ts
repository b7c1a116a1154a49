// The logic that an operation becomes, and its area. The dataflow graph and the netlist are both priced through it.
import type { Combinational } from '../dataflow/combinational.js';
import type { AreaModel } from './target.js';

/**
 * - `add`, `subtract` and `increment` are carry chains.
 * - `load` is a multiplexer whose choosing the enable and the reset of the register behind it can do.
 * - `control` is any logic that steers.
 */
export interface Logic {
  readonly kind:
    'wire' | 'add' | 'subtract' | 'increment' | 'multiplexer' | 'load' | 'inverter' | 'saturation' | 'control';
  /** The bits that it gives. */
  readonly bits: number;
  /** For a carry chain: the bit at which it starts, and its length. Its lowest bits may only carry, and give no sum. */
  readonly lsb: number;
  readonly length: number;
  /** The words from which a multiplexer chooses, not counting zero. */
  readonly legs: number;
  /** The bits that steer it. */
  readonly flags: number;
}

const logic = (kind: Logic['kind'], { bits = 0, lsb = 0, length = 0, legs = 0, flags = 0 }): Logic => ({
  kind,
  bits,
  lsb,
  length,
  legs,
  flags,
});

export const controlLogic = (flags: number, bits = 1): Logic => (flags > 1 ? logic('control', { bits, flags }) : WIRE);

export const WIRE = logic('wire', {});

export const isChain = ({ length }: Logic): boolean => length > 0;

/** The bits of a result that are built: from `unread` up to `width`. */
export interface Bits {
  readonly width: number;
  readonly unread: number;
}

/** A sum's operands, by their shifts. */
export interface SumLayout {
  readonly subtracts: boolean;
  readonly left: number;
  readonly right: number;
  readonly fill: bigint;
}

/** The low bits of a sum that are just those of one operand, or their inverse. */
export function wiredBits({ subtracts, left, right, fill }: SumLayout): number {
  if (fill === 0n) return subtracts ? right : Math.max(left, right);
  const neutral = subtracts ? 1n : 0n;
  let bits = 0;
  while (bits < left && ((fill >> BigInt(bits)) & 1n) === neutral) bits++;
  return Math.max(bits, right);
}

function chain(kind: 'add' | 'subtract' | 'increment', lsb: number, { width, unread }: Bits): Logic {
  return lsb < width
    ? logic(kind, { lsb, length: width - lsb, bits: Math.max(0, width - Math.max(lsb, unread)) })
    : WIRE;
}

export const sumLogic = (layout: SumLayout, bits: Bits): Logic =>
  chain(layout.subtracts ? 'subtract' : 'add', wiredBits(layout), bits);

export interface Surroundings<Value> extends Bits {
  readonly widthOf: (operand: Value) => number;
  /** Only if a register alone reads the result: whether an operand is that register. */
  readonly isOwnRegister?: (operand: Value) => boolean;
}

function selectLogic<Value>(
  { cases, otherwise }: Extract<Combinational<Value, unknown>, { kind: 'select' }>,
  { width, unread, isOwnRegister }: Surroundings<Value>,
): Logic {
  const bits = width - unread;
  const flags = cases.length;
  const words = [...cases.map(({ from }) => from), otherwise].filter((from) => from !== undefined);
  const legs = words.filter((from) => !isOwnRegister?.(from)).length;
  if (flags === 0 || legs === 0) return WIRE;
  return logic(isOwnRegister && legs === 1 ? 'load' : 'multiplexer', { bits, legs, flags });
}

export function logicOf<Value extends { readonly shift: number }>(
  operation: Combinational<Value, unknown>,
  around: Surroundings<Value>,
): Logic {
  const bits = around.width - around.unread;
  const control = (flags: number): Logic => controlLogic(flags, bits);
  switch (operation.kind) {
    case 'add':
    case 'subtract': {
      const { kind, left, right, fill = 0n } = operation;
      return sumLogic({ subtracts: kind === 'subtract', left: left.shift, right: right.shift, fill }, around);
    }
    case 'addConstant':
      return chain('increment', wiredBits({ subtracts: false, left: 64, right: 0, fill: operation.constant }), around);
    case 'resize':
    case 'wrap':
    case 'shiftRight':
      return WIRE;
    case 'invert':
      return logic('inverter', { bits });
    case 'saturate':
      return logic('saturation', { bits });
    case 'select':
      return selectLogic(operation, around);
    case 'logic':
      return control(operation.products.flat().length);
    case 'decrement':
      return chain('increment', 0, around);
    case 'lookup':
    case 'within':
    case 'isAt':
      return control(around.widthOf(operation.count));
    case 'equal':
      return control(2 * around.widthOf(operation.counts[0]));
  }
}

export function areaOf(area: AreaModel, { kind, bits, length, legs, flags }: Logic): number {
  switch (kind) {
    case 'wire':
      return 0;
    case 'add':
    case 'subtract':
      return (
        area.sumBit * bits + area.carryBit * (length - bits) + (kind === 'subtract' ? area.subtractBit * length : 0)
      );
    case 'increment':
      return area.incrementBit * length;
    case 'multiplexer':
      return (
        bits *
        ((legs === 1 ? area.maskBit : area.muxBit + area.legBit * (legs - 2)) + area.flagBit * (flags - legs + 1))
      );
    case 'load':
      return area.enable + area.loadBit * bits;
    case 'inverter':
      return area.inverterBit * bits;
    case 'saturation':
      return area.saturationBit * bits;
    case 'control':
      return area.controlInput * bits * (flags - 1);
  }
}

/** The bits that come straight from its own LUTs. Undefined if it only passes its operand on. */
export const drivenBits = ({ kind, bits }: Logic): number | undefined =>
  kind === 'wire' || kind === 'load' ? undefined : bits;
