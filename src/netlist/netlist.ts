import { signedWidth, type Interval } from '../math/interval.js';
import type { LinearForm } from './linear-form.js';
import type { Value } from './value.js';

/** A word times 2^shift, sign-extended or cut to the width of the word that it feeds. */
export interface Operand {
  readonly word: number;
  readonly shift: number;
  /** What stands in the `shift` low bits instead of zeros. Only the left operand of a sum has one. */
  readonly fill?: bigint;
}

/** A flag, or its opposite. */
export interface Literal {
  readonly word: number;
  readonly inverted: boolean;
}

/** How a word comes from others, which are named by their place in the netlist. */
export type Operation =
  /** Bits of a port of the input stream, from `lsb` up; all of it if there is no `lsb`. */
  | { readonly kind: 'input'; readonly port: 'tdata' | 'tvalid' | Sideband['name']; readonly lsb?: number }
  /** `sameSign`: the operands of an addition are positive multiples of one value. */
  | { readonly kind: 'add' | 'subtract'; readonly left: Operand; readonly right: Operand; readonly sameSign?: boolean }
  | { readonly kind: 'addConstant'; readonly from: Operand; readonly constant: bigint }
  | { readonly kind: 'resize' | 'invert'; readonly from: Operand }
  /** Drops low bits, which floors. */
  | { readonly kind: 'shiftRight'; readonly from: Operand; readonly bits: number }
  | { readonly kind: 'saturate' | 'wrap'; readonly from: Operand }
  /** The first case that holds. A missing operand is zero. */
  | {
      readonly kind: 'select';
      readonly cases: readonly { readonly when: Literal; readonly from?: Operand }[];
      readonly otherwise?: Operand;
    }
  /** An or of ands. */
  | { readonly kind: 'logic'; readonly products: readonly (readonly Literal[])[] }
  | { readonly kind: 'lookup'; readonly index: number; readonly table: readonly number[] }
  /** Counts side by side, the top bits first. */
  | { readonly kind: 'join'; readonly counts: readonly number[] }
  /** Whether two counts of one width are the same. */
  | { readonly kind: 'equal'; readonly counts: readonly [number, number] }
  /** One less than a count, modulo 2^width. */
  | { readonly kind: 'decrement'; readonly index: number }
  /** Whether a count is from 1 to `most`. */
  | { readonly kind: 'within'; readonly index: number; readonly most: number }
  | Clocked;

/** These change when a beat leaves their stage, and `enable` holds if they have one. */
export type Clocked = { readonly enable?: Literal } &
  /**
   * The next stage reads it as that beat's value, and the same stage as the previous beat's. Only the second use
   * remembers the past, and so only it can need a reset.
   */
  (
    | { readonly kind: 'register'; readonly from: Operand; readonly reset: boolean }
    /** Counts from 0 after reset. `clear` does not wait for `enable`. */
    | { readonly kind: 'counter'; readonly modulus: number; readonly clear?: Literal }
    /** Takes what the RAM held at `read`, and then stores `from` at `write`. An address is counts, the top bits first. */
    | {
        readonly kind: 'memory';
        readonly from: Operand;
        readonly depth: number;
        readonly write: readonly number[];
        readonly read: readonly number[];
        /** When it stores, if not on the beats on which it reads. */
        readonly writer?: { readonly stage: number; readonly enable: Literal };
      }
  );

/** Two's-complement data, one bit of control, or an unsigned number of the control. */
export type WordType = 'signed' | 'flag' | 'count';

export interface Word {
  readonly name: string;
  readonly type: WordType;
  readonly operation: Operation;
  /** Proved to hold every value that the word stands for. */
  readonly range: Interval;
  /** The bits of its range, or fewer where its readers need only the low ones. */
  readonly width: number;
  /** The argument for its range, where that needs more than its operands: a frame's edges, a loop's response or a tree's. */
  readonly basis?: 'edges' | 'loop' | 'tree';
  readonly form: LinearForm;
  readonly stage: number;
  /** In a shared datapath, the rounds of a period in which its value means something. */
  readonly rounds?: readonly boolean[];
  readonly section: number;
  readonly note?: string;
}

/** A step's sum, and for each input of its graph the samples under the taps, newest first. Delays count beats. */
export interface StepSum {
  readonly name: string;
  readonly sum: Value;
  readonly samples: readonly (readonly (Value | undefined)[])[];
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
  /** The port carries the value plus half its range. */
  readonly unsigned?: boolean;
  /** Room above `width`, filled with the sign, so that the lane lies where the synthesis core's wider one does. */
  readonly headroomBits?: number;
}

/** The words that steer a core's ports, beside its lanes. */
export interface Controls {
  /** Frames: a beat enters stage 0, from the port or to fill in. */
  readonly enters?: number;
  /** Frames: a beat from the port may enter. Always, if absent. */
  readonly accepts?: number;
  /** Frames: the beat in the last stage goes on to the port. */
  readonly leaves?: number;
}

/** A port of a stream beside tdata, tvalid and tready. */
export interface Sideband {
  readonly name: 'tlast' | 'tkeep' | 'tid' | 'tuser' | 'tdest' | 'width' | 'height' | 'depth' | 'error';
  readonly width: number;
  /** One wire, and no vector. */
  readonly isFlag?: boolean;
  /** What drives an output. The lanes drive tkeep. */
  readonly word?: number;
}

/** A pipeline of `stages` stages that takes and gives one beat a clock. */
export interface Netlist {
  readonly name: string;
  readonly role: 'analysis' | 'synthesis';
  readonly backpressure: boolean;
  /** A beat that the receiver does not take waits in a buffer behind the last stage, and only that stalls the core. */
  readonly hasSkid: boolean;
  readonly stages: number;
  /** Clocks from a beat's entry to its exit: the stages, and for frames the beats that it waits for. */
  readonly latency: number;
  /** Idle clocks needed after a frame. */
  readonly frameGap: number;
  /** The most adders in a row, those of constants included, that a recursive step keeps within one clock; else 0. */
  readonly loopDepth: number;
  readonly inputs: readonly Lane[];
  /** With frames, `keep` is the flag that says that the lane holds a sample. */
  readonly outputs: readonly (Lane & { readonly word: number; readonly keep?: number })[];
  readonly controls: Controls;
  readonly sidebands: { readonly inputs: readonly Sideband[]; readonly outputs: readonly Sideband[] };
  /** For images: the positions that the scan has beyond a frame's, along each axis. */
  readonly blanking?: readonly number[];
  readonly sections: readonly Section[];
  readonly words: readonly Word[];
  readonly sums: readonly StepSum[];
}

export const laneBits = ({ width, headroomBits = 0 }: Pick<Lane, 'width' | 'headroomBits'>): number =>
  8 * Math.ceil((width + headroomBits) / 8);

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

export const isClocked = (operation: Operation): operation is Clocked =>
  ['register', 'counter', 'memory'].includes(operation.kind);

/** The words whose bits flow through an operation. */
export function operandsOf(operation: Operation): Operand[] {
  if (operation.kind === 'select')
    return [...operation.cases.map(({ from }) => from), operation.otherwise].flatMap((from) => from ?? []);
  if ('left' in operation) return [operation.left, operation.right];
  return 'from' in operation ? [operation.from] : [];
}

/**
 * If a sum takes its sign bit from an operand: that operand, and the place of its sign. The bits below are added as
 * unsigned numbers, and their carry goes into that place. So no carry cell gets one net on both inputs, which nextpnr
 * may fail to route.
 */
export function sharedSign(
  { operation, width }: Word,
  words: readonly Word[],
): { operand: Operand; place: number } | undefined {
  if (operation.kind !== 'add' || !operation.sameSign) return undefined;
  const operands = [operation.left, operation.right];
  if (operands.some(({ word }) => words[word].width < Math.max(3, signedWidth(words[word].range)))) return undefined;
  const places = operands.map(({ word, shift }) => words[word].width + shift - 1);
  const place = Math.max(...places);
  return width === place + 2 ? { operand: operands[places.indexOf(place)], place } : undefined;
}

/** The flags and counts that steer it. */
export function steeringOf(operation: Operation): number[] {
  const words = (...literals: readonly (Literal | undefined)[]): number[] =>
    literals.flatMap((literal) => literal?.word ?? []);
  switch (operation.kind) {
    case 'select':
      return operation.cases.map(({ when }) => when.word);
    case 'logic':
      return words(...operation.products.flat());
    case 'lookup':
    case 'within':
    case 'decrement':
      return [operation.index];
    case 'join':
    case 'equal':
      return [...operation.counts];
    case 'register':
      return words(operation.enable);
    case 'counter':
      return words(operation.enable, operation.clear);
    case 'memory':
      return [...words(operation.enable, operation.writer?.enable), ...operation.write, ...operation.read];
    default:
      return [];
  }
}

/** The words that drive ports. */
export const rootsOf = ({ outputs, controls, sidebands }: Netlist): number[] =>
  [
    ...outputs.flatMap(({ word, keep }) => [word, keep]),
    ...sidebands.outputs.map(({ word }) => word),
    ...(Object.values(controls) as (number | undefined)[]),
  ].flatMap((word) => word ?? []);

/** The words that are built, in an order in which each that is not clocked follows those that it reads. */
export function inOrder({ words }: Netlist): number[] {
  const placed = new Set<number>();
  const place = (word: number): void => {
    const { operation, width } = words[word];
    if (placed.has(word) || width === 0) return;
    if (!isClocked(operation))
      [...steeringOf(operation), ...operandsOf(operation).map((operand) => operand.word)].forEach(place);
    placed.add(word);
  };
  words.forEach((_, word) => place(word));
  return [...placed];
}

export const ramBitsOf = ({ words }: Netlist): number =>
  words.reduce((bits, { operation, width }) => bits + (operation.kind === 'memory' ? width * operation.depth : 0), 0);

/** Additions and subtractions of data words. Adding a constant or a single bit is not counted. */
export function countAdders({ words }: Netlist): number {
  return words.filter(({ operation, width }) => {
    const isWord = ({ word, shift }: Operand): boolean => Math.min(words[word]?.width ?? 0, width - shift) > 1;
    if (operation.kind === 'add') return isWord(operation.left) && isWord(operation.right);
    return operation.kind === 'subtract' && isWord(operation.right);
  }).length;
}
