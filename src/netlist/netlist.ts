// The netlist: a module's registers, memories and logic, with nothing left implicit but the clock and the reset.
import { mapCombinational, type Combinational, type OperandMap, type ValueType } from '../dataflow/combinational.js';
import type { Flow, Grouping, Outputs, RangeBasis, Section, StepSum } from '../dataflow/graph.js';
import type { CoreInterface } from '../interface/core.js';
import type { Ports } from '../interface/ports.js';
import type { Hardware } from '../ladder/hardware.js';
import type { Interval } from '../math/interval.js';

/** A word's place in its module. */
export type WordId = number;

/** A word times 2^shift, sign-extended or cut to the width of the word that it feeds. */
export interface Operand {
  readonly word: WordId;
  readonly shift: number;
}

/** A flag or one bit of a word, or its opposite. */
export interface Literal {
  readonly word: WordId;
  readonly bit?: number;
  readonly inverted?: boolean;
}

/** `width` bits of a word from `lsb` up, with its top bit repeated if it has fewer. Without a word they are zeros. */
export interface BitField {
  readonly word?: WordId;
  readonly lsb: number;
  readonly width: number;
  readonly inverted?: boolean;
}

/** A port of a ring: it is used as a beat leaves the stage, if all of `enable` holds. */
export interface RingPort {
  readonly stage: number;
  readonly enable: readonly Literal[];
}

/** These change at a clock edge at which all of `enable` holds. */
export type Clocked = { readonly enable: readonly Literal[] } & (
  | {
      readonly kind: 'register';
      readonly from: Operand;
      readonly reset: boolean;
      /** It remembers nothing, and so loads whenever the pipeline moves, with a beat or without. */
      readonly isFreeRunning?: boolean;
    }
  /** That many registers in a row. The memories pass puts a ring in the place of all but the last. */
  | {
      readonly kind: 'delay';
      readonly from: Operand;
      readonly beats: number;
      readonly write: RingPort;
      readonly read: RingPort;
    }
  /** Counts from `start` after reset, or from 0. Where all of `clear` holds, it does not wait for `enable`. */
  | { readonly kind: 'counter'; readonly modulus: number; readonly start?: number; readonly clear?: readonly Literal[] }
  /** The words of a RAM, and its write port. An address is counts, the top bits first. */
  | {
      readonly kind: 'ram';
      readonly from: Operand;
      readonly depth: number;
      readonly address: readonly WordId[];
      /** No word is read in the clock in which it is written. */
      readonly neverCollides?: boolean;
    }
  /** Takes what the RAM held before the edge. A ring always shows one stage what was written `age` beats earlier. */
  | {
      readonly kind: 'ramRead';
      readonly ram: WordId;
      readonly address: readonly WordId[];
      readonly ring?: { readonly stage: number; readonly age: number };
    }
);

export type Operation =
  | Combinational<Operand, Literal>
  /** Driven by an input port, or by the instance. */
  | { readonly kind: 'external' }
  /** The top field first. A word that is narrower keeps the low bits. */
  | { readonly kind: 'concat'; readonly fields: readonly BitField[] }
  | Clocked;

/** `bits` stand for no number, as on a port. */
export type WordType = ValueType | 'bits';

export interface Word {
  readonly name: string;
  readonly type: WordType;
  readonly operation: Operation;
  /** Proved to hold every value that the word stands for. */
  readonly range: Interval;
  /** The bits of its range, or fewer where its readers need only the low ones. With 0 it is not built. */
  readonly width: number;
  /** The number of its lowest bit; 0 if absent. */
  readonly lsb?: number;
  /** It is the module's port of that name. */
  readonly direction?: 'input' | 'output';
  /**
   * Its place in the pipeline, if it has one. A clocked word loads when a beat leaves that stage: the next stage reads it
   * as that beat's value, and its own stage as the previous beat's.
   */
  readonly stage?: number;
  /** It changes only between frames, so any stage may read it. */
  readonly isSteady?: boolean;
  /** In a shared datapath, the rounds of a period in which its value means something. */
  readonly rounds?: readonly boolean[];
  readonly basis?: RangeBasis;
  /** Later ranges rely on nothing but its range. */
  readonly isSymbol?: boolean;
  /** Its value while the input is silent, if that is not 0. A reset gives it, and so does a multiplexer's missing leg. */
  readonly silent?: bigint;
  /** Its wires carry the inverse of each bit. Its operation and its range still speak of its value. */
  readonly isInverted?: boolean;
  /** For a sum that is now added in another order: the order in which its range was proved. */
  readonly provedAs?: Grouping<WordTerm>;
  /** For a register: the value that it carries, and how many registers lie between them, itself included. */
  readonly carries?: { readonly name: string; readonly count: number };
  /** For a register in a delay line: the array, in which its index is its count. */
  readonly array?: string;
  readonly section: Section;
  readonly note?: string;
}

export interface Instance {
  readonly module: string;
  readonly connections: readonly { readonly port: string; readonly word: WordId; readonly isInput: boolean }[];
}

export interface Module {
  readonly name: string;
  readonly hardware: Hardware;
  readonly ports: Ports;
  readonly words: readonly Word[];
  readonly sections: readonly Section[];
  readonly instance?: Instance;
}

/** A word's value `delay` beats ago, times ±2^shift. */
export interface WordTerm extends Operand {
  readonly negative: boolean;
  readonly delay: number;
}

/** A core: a pipeline of `stages` stages that takes and gives one beat a clock. */
export interface Netlist extends Module, Omit<CoreInterface, keyof Outputs<WordId>>, Outputs<WordId> {
  readonly stages: number;
  /** The most adders in a row, those of constants included, that a recursive step keeps within one clock; else 0. */
  readonly loopDepth: number;
  readonly flow?: Flow<Literal>;
  readonly sums: readonly StepSum<WordTerm>[];
}

export const whole = (word: WordId): Operand => ({ word, shift: 0 });

export const inverted = (literal: Literal): Literal => ({ ...literal, inverted: !literal.inverted });

const CLOCKED: readonly Operation['kind'][] = ['register', 'delay', 'counter', 'ram', 'ramRead'];

export const isClocked = (operation: Operation): operation is Clocked => CLOCKED.includes(operation.kind);

export interface WordMap extends OperandMap<Operand, Literal, Operand, Literal> {
  readonly field: (field: BitField) => BitField;
}

/** The same operation on other operands. */
export function mapOperands(operation: Operation, map: WordMap): Operation {
  const flags = (literals: readonly Literal[]): Literal[] => literals.map(map.flag);
  const counts = (address: readonly WordId[]): WordId[] => address.map((word) => map.count(whole(word)).word);
  switch (operation.kind) {
    case 'external':
      return operation;
    case 'concat':
      return { kind: 'concat', fields: operation.fields.map(map.field) };
    case 'register':
      return { ...operation, from: map.data(operation.from), enable: flags(operation.enable) };
    case 'delay': {
      const [write, read] = [operation.write, operation.read].map((port) => ({ ...port, enable: flags(port.enable) }));
      return { ...operation, from: map.data(operation.from), enable: flags(operation.enable), write, read };
    }
    case 'counter':
      return { ...operation, enable: flags(operation.enable), clear: operation.clear && flags(operation.clear) };
    case 'ram': {
      const { from, address, enable } = operation;
      return { ...operation, from: map.data(from), address: counts(address), enable: flags(enable) };
    }
    case 'ramRead': {
      const { ram, address, enable } = operation;
      return { ...operation, ram: map.data(whole(ram)).word, address: counts(address), enable: flags(enable) };
    }
    default:
      return mapCombinational(operation, map);
  }
}

/** What an operation reads, by the way in which it does. */
export interface Reads {
  /** Operands whose bits flow through it. */
  readonly data: readonly Operand[];
  readonly counts: readonly Operand[];
  readonly flags: readonly Literal[];
  readonly fields: readonly BitField[];
  /** The words behind all of these. */
  readonly words: readonly WordId[];
}

/** Operations never change, and every pass and view asks what they read. */
const knownReads = new WeakMap<Operation, Reads>();

export function readsOf(operation: Operation): Reads {
  const known = knownReads.get(operation);
  if (known) return known;
  const data: Operand[] = [];
  const counts: Operand[] = [];
  const flags: Literal[] = [];
  const fields: BitField[] = [];
  const words: WordId[] = [];
  const into =
    <T extends { readonly word?: WordId }>(list: T[]) =>
    (operand: T): T => {
      list.push(operand);
      if (operand.word !== undefined) words.push(operand.word);
      return operand;
    };
  mapOperands(operation, { data: into(data), count: into(counts), flag: into(flags), field: into(fields) });
  const reads = { data, counts, flags, fields, words };
  knownReads.set(operation, reads);
  return reads;
}

/** The words that are built, in an order in which each that is not clocked follows those that it reads. */
export function inOrder({ words }: Pick<Module, 'words'>): WordId[] {
  const placed = new Set<WordId>();
  const place = (word: WordId): void => {
    const { operation, width } = words[word];
    if (placed.has(word) || width === 0) return;
    if (!isClocked(operation)) readsOf(operation).words.forEach(place);
    placed.add(word);
  };
  words.forEach((_, word) => place(word));
  return [...placed];
}

export function wordNamed({ name: module, words }: Pick<Module, 'name' | 'words'>, name: string): WordId {
  const word = words.findIndex((each) => each.name === name);
  if (word < 0) throw new Error(`${module} has no word ${name}`);
  return word;
}
