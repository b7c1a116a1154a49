// What the templates need to print one word. All bit arithmetic is done here, so that they only loop and choose.
import { laneBits, operandsOf, sharedSign, type Netlist, type Operand, type Word } from '../netlist/netlist.js';
import { addressView, literalView, logicView, lookupView } from './control-view.js';

/** Bits msb down to lsb of a word, with `extend` copies of the top one above them and `pad` zeros below. */
export interface Bits {
  readonly name: string;
  readonly width: number;
  /** All of the word's bits are shifted out. */
  readonly gone: boolean;
  readonly whole: boolean;
  readonly msb: number;
  readonly lsb: number;
  readonly extend: number;
  readonly pad: number;
  readonly resized: boolean;
  /** In binary, what stands below instead of zeros, and the bits above that. */
  readonly fill: { readonly binary: string; readonly above: number } | false;
}

export function bitsOf(word: Pick<Word, 'name' | 'width'>, width: number, pad = 0, drop = 0): Bits {
  const lsb = Math.min(drop, word.width - 1);
  const taken = Math.min(word.width - lsb, width - pad);
  const [name, gone, whole] = [word.name, width <= pad, taken === word.width];
  return {
    name,
    width,
    gone,
    whole,
    msb: lsb + taken - 1,
    lsb,
    extend: width - pad - taken,
    pad,
    resized: taken < width,
    fill: false,
  };
}

/** A sample plus half its range, which inverts its top bit, extended with zeros to whole bytes. */
export const uncentredView = ({ name, width }: Pick<Word, 'name' | 'width'>): object => ({
  ...{ name, width, msb: width - 1, belowMsb: width - 2 },
  padding: laneBits({ width }) - width,
});

function operandBits({ word, shift, fill }: Operand, words: readonly Word[], width: number): Bits {
  const bits = bitsOf(words[word], width, shift);
  if (!fill) return bits;
  const places = Math.min(shift, width);
  const binary = BigInt.asUintN(places, fill).toString(2).padStart(places, '0');
  return { ...bits, fill: { binary, above: width - places } };
}

function sharedSignView(own: Word, words: readonly Word[]): object | undefined {
  const shared = sharedSign(own, words);
  if (!shared) return undefined;
  const [a, b] = operandsOf(own.operation).map((from) => operandBits(from, words, shared.place));
  const { name, width } = words[shared.operand.word];
  return { form: 'sharedSign', a, b, giver: name, sign: width - 1 };
}

function constantView(constant: bigint, width: number): object {
  const value = BigInt.asUintN(width, constant);
  // A VHDL integer has 32 bits, and must fit the signed word that it is added to.
  const isInteger = value < 1n << BigInt(Math.min(31, width - 1));
  return { constant: value.toString(), isInteger, binary: value.toString(2).padStart(width, '0') };
}

function saturationView(from: Word, width: number): object {
  const guardBits = from.width - width + 1;
  const hex = (value: bigint): string => value.toString(16);
  return {
    from: from.name,
    sign: from.width - 1,
    guardBits,
    zeros: '0'.repeat(guardBits),
    ones: '1'.repeat(guardBits),
    least: hex(1n << BigInt(width - 1)),
    most: hex((1n << BigInt(width - 1)) - 1n),
  };
}

export function operationView(own: Word, { words, inputs }: Netlist): object {
  const { operation, width, type } = own;
  const operand = (from?: Operand): Bits => (from ? operandBits(from, words, width) : bitsOf(own, width, width));
  switch (operation.kind) {
    case 'input': {
      const { port, lsb = 0 } = operation;
      const lane = port === 'tdata' ? inputs.find((each) => each.lsb === lsb) : undefined;
      return {
        form: lane?.unsigned && width === lane.width ? 'centred' : 'port',
        port,
        isSlice: type === 'signed',
        isBit: port === 'tkeep',
        portMsb: lsb + width - 1,
        portLsb: lsb,
        belowMsb: lsb + width - 2,
      };
    }
    case 'select': {
      const cases = operation.cases.map(({ when, from }) => ({ when: literalView(when, words), a: operand(from) }));
      return { form: 'select', cases, isLong: cases.length > 1, otherwise: operand(operation.otherwise) };
    }
    case 'logic':
      return logicView(operation.products, words);
    case 'lookup':
      return lookupView(own, words[operation.index], operation.table);
    case 'join':
      return { form: 'join', ...addressView(operation.counts, words) };
    case 'equal':
      return { form: 'same', a: words[operation.counts[0]].name, b: words[operation.counts[1]].name };
    case 'decrement':
      return { form: 'decrement', index: words[operation.index].name };
    case 'within': {
      const { name: index, width: indexWidth } = words[operation.index];
      return { form: 'within', index, indexWidth, most: operation.most < 2 ** indexWidth - 1 && operation.most };
    }
    case 'counter':
      return {
        most: operation.modulus - 1,
        wraps: operation.modulus === 2 ** width,
        clear: literalView(operation.clear, words),
      };
    case 'memory': {
      const [read, write] = [operation.read, operation.write].map((parts) => addressView(parts, words));
      const writer = operation.writer && { ...operation.writer, enable: literalView(operation.writer.enable, words) };
      return { a: operand(operation.from), lastAddress: operation.depth - 1, read, write, writer: writer ?? false };
    }
    case 'add':
    case 'subtract':
      return (
        sharedSignView(own, words) ?? {
          form: 'sum',
          a: operand(operation.left),
          b: operand(operation.right),
          operator: operation.kind === 'add' ? '+' : '-',
        }
      );
    case 'addConstant':
      return { form: 'bias', a: operand(operation.from), ...constantView(operation.constant, width) };
    case 'shiftRight':
      return { form: 'bits', a: bitsOf(words[operation.from.word], width, 0, operation.bits) };
    case 'saturate':
      return { form: 'saturate', ...saturationView(words[operation.from.word], width) };
    case 'invert':
      return { form: 'inverse', a: operand(operation.from) };
    case 'resize':
    case 'wrap':
    case 'register':
      return { form: 'bits', a: operand(operation.from) };
  }
}
