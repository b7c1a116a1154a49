import type { Interval } from '../math/interval.js';
import type { LinearForm } from './linear-form.js';

/** A word times 2^shift, sign-extended or cut to the width of the word that it feeds. */
export interface Operand {
  readonly word: number;
  readonly shift: number;
}

/** How a word comes from others, which are named by their place in the netlist. */
export type Operation =
  | { readonly kind: 'input'; readonly lane: number }
  | { readonly kind: 'add' | 'subtract'; readonly left: Operand; readonly right: Operand }
  | { readonly kind: 'addConstant'; readonly from: Operand; readonly constant: bigint }
  | { readonly kind: 'resize' | 'invert'; readonly from: Operand }
  /** Drops low bits, which floors. */
  | { readonly kind: 'shiftRight'; readonly from: Operand; readonly bits: number }
  | { readonly kind: 'saturate'; readonly from: Operand }
  /**
   * Loads when a beat leaves the word's stage. The next stage reads it as that beat's value, and the same stage as the
   * previous beat's. Only the second use remembers the past, and so only it needs a reset.
   */
  | { readonly kind: 'register'; readonly from: Operand; readonly reset: boolean };

/** A two's-complement value. */
export interface Word {
  readonly name: string;
  readonly operation: Operation;
  /** Proved to hold every value that the word stands for. */
  readonly range: Interval;
  /** The bits of its range, or fewer where its readers need only the low ones. */
  readonly width: number;
  readonly form: LinearForm;
  readonly stage: number;
  readonly section: number;
  readonly note?: string;
}

/** A part of the core that a reader takes in at once, such as one lifting step. */
export interface Section {
  readonly title: string;
  readonly description: readonly string[];
}

/** One signed field of a beat, padded to whole bytes. In beat j it holds sample j − lag. */
export interface Lane {
  readonly name: string;
  readonly lsb: number;
  readonly width: number;
  readonly lag: number;
}

/** A pipeline of `latency` stages that takes and gives one beat a clock. */
export interface Netlist {
  readonly name: string;
  readonly role: 'analysis' | 'synthesis';
  readonly backpressure: boolean;
  readonly latency: number;
  /** The most adders in a row, those of constants included, that a recursive step keeps within one clock; else 0. */
  readonly loopDepth: number;
  readonly inputs: readonly Lane[];
  readonly outputs: readonly (Lane & { readonly word: number })[];
  readonly sections: readonly Section[];
  /** Every word but a register follows the words that it reads. */
  readonly words: readonly Word[];
}

export const laneBits = ({ width }: { readonly width: number }): number => 8 * Math.ceil(width / 8);

export const busBits = (lanes: readonly Lane[]): number => Math.max(...lanes.map((lane) => lane.lsb + laneBits(lane)));

/** Lays lanes side by side, the first at bit 0. */
export function packLanes<T extends Omit<Lane, 'lsb'>>(lanes: readonly T[]): (T & Lane)[] {
  let next = 0;
  return lanes.map((lane) => {
    const lsb = next;
    next += laneBits(lane);
    return { ...lane, lsb };
  });
}

export function operandsOf(operation: Operation): Operand[] {
  if (operation.kind === 'input') return [];
  return 'from' in operation ? [operation.from] : [operation.left, operation.right];
}

export function mapOperands(operation: Operation, change: (word: number) => number): Operation {
  const moved = (operand: Operand): Operand => ({ ...operand, word: change(operand.word) });
  if (operation.kind === 'input') return operation;
  if ('from' in operation) return { ...operation, from: moved(operation.from) };
  return { ...operation, left: moved(operation.left), right: moved(operation.right) };
}

/** Additions and subtractions of data words. Adding a constant or a single bit is not counted. */
export function countAdders({ words }: Netlist): number {
  return words.filter(({ operation, width }) => {
    const isWord = ({ word, shift }: Operand): boolean => Math.min(words[word]?.width ?? 0, width - shift) > 1;
    if (operation.kind === 'add') return isWord(operation.left) && isWord(operation.right);
    return operation.kind === 'subtract' && isWord(operation.right);
  }).length;
}
