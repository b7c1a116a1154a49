// Runs a module clock by clock in BigInt, from the end of a reset. It shows every word, and needs no HDL simulator.
import { clamp, signedInterval } from '../math/interval.js';
import { inOrder, isClocked, mapOperands, whole, wordNamed } from './netlist.js';
import type { BitField, Clocked, Literal, Module, Operand, Operation, Word, WordId } from './netlist.js';

/** What a word without a reset starts as. */
const UNKNOWN = -0x5555_5555n;

type Reading = () => bigint;

/** Clocked words that have one enable. */
interface Bank {
  readonly isEnabled: () => boolean;
  readonly members: { readonly word: WordId; readonly next: Reading; value: bigint }[];
  readonly stores: (() => void)[];
}

/** The module with the words of its instance among its own. */
export function flattened(outer: Module, inner: Module): Module {
  const moved = <T extends { readonly word?: WordId }>(operand: T): T =>
    operand.word === undefined ? operand : { ...operand, word: operand.word + outer.words.length };
  const map = { data: moved, count: moved, flag: moved, field: moved };
  const words = [
    ...outer.words,
    ...inner.words.map((word) => ({ ...word, name: `core.${word.name}`, operation: mapOperands(word.operation, map) })),
  ];
  for (const { port, word, isInput } of outer.instance?.connections ?? []) {
    const inside = outer.words.length + wordNamed(inner, port);
    const [driven, driver] = isInput ? [inside, word] : [word, inside];
    words[driven] = { ...words[driven], operation: { kind: 'resize', from: whole(driver) } };
  }
  return { ...outer, words, instance: undefined };
}

export class Machine {
  /** The caller sets those of the inputs, and of the words that it has taken over. */
  readonly values: bigint[];
  private readonly words: readonly Word[];
  private readonly wires: { readonly word: WordId; readonly next: Reading }[] = [];
  private readonly banks = new Map<string, Bank>();
  private readonly rams = new Map<WordId, bigint[]>();

  /** If `unbounded`, data words start at zero and never wrap, so they hold the values that they stand for, of any size. */
  constructor(
    module: Module,
    private readonly unbounded = false,
    takenOver: readonly WordId[] = [],
  ) {
    this.words = module.words;
    this.values = module.words.map((word) => {
      const { operation } = word;
      if (operation.kind === 'counter') return BigInt(operation.start ?? 0);
      const isCleared = unbounded || (operation.kind === 'register' && operation.reset);
      return this.fitted(word, () => (isCleared ? (word.silent ?? 0n) : UNKNOWN))();
    });
    for (const word of inOrder(module)) {
      const { operation } = this.words[word];
      if (isClocked(operation)) this.addClocked(word, operation);
      else if (operation.kind !== 'external' && !takenOver.includes(word))
        this.wires.push({ word, next: this.fitted(this.words[word], this.logicOf(operation, this.words[word])) });
    }
  }

  settle(): void {
    for (const { word, next } of this.wires) this.values[word] = next();
  }

  clock(): void {
    const enabled = [...this.banks.values()].filter(({ isEnabled }) => isEnabled());
    for (const { members } of enabled) for (const member of members) member.value = member.next();
    for (const { stores } of enabled) for (const store of stores) store();
    for (const { members } of enabled) for (const { word, value } of members) this.values[word] = value;
  }

  private fitted({ type, width }: Word, next: Reading): Reading {
    if (type !== 'signed') return () => BigInt.asUintN(width, next());
    return this.unbounded ? next : (): bigint => BigInt.asIntN(width, next());
  }

  private reading(operand?: Operand, missing = 0n): Reading {
    if (!operand) return () => missing;
    const { word } = operand;
    const shift = BigInt(operand.shift);
    return shift === 0n ? (): bigint => this.values[word] : (): bigint => this.values[word] << shift;
  }

  private allOf(literals: readonly Literal[]): () => boolean {
    const tests = literals.map(({ word, bit = 0, inverted = false }) => ({
      word,
      mask: 1n << BigInt(bit - (this.words[word].lsb ?? 0)),
      inverted,
    }));
    return () => tests.every(({ word, mask, inverted }) => ((this.values[word] & mask) === 0n) === inverted);
  }

  private concatOf(fields: readonly BitField[]): Reading {
    const bitsOf = ({ word, lsb, width, inverted }: BitField): bigint => {
      const source = word === undefined ? undefined : this.words[word];
      const bits = source ? BigInt.asIntN(source.width, this.values[word ?? 0]) >> BigInt(lsb - (source.lsb ?? 0)) : 0n;
      return BigInt.asUintN(width, inverted ? ~bits : bits);
    };
    return () => fields.reduce((above, field) => (above << BigInt(field.width)) | bitsOf(field), 0n);
  }

  private logicOf(operation: Exclude<Operation, Clocked | { kind: 'external' }>, { width, silent }: Word): Reading {
    const from = this.reading(
      'from' in operation ? operation.from : 'count' in operation ? operation.count : undefined,
    );
    switch (operation.kind) {
      case 'concat':
        return this.concatOf(operation.fields);
      case 'add':
      case 'subtract': {
        const [left, right] = [operation.left, operation.right].map((operand) => this.reading(operand));
        const { fill = 0n } = operation;
        return operation.kind === 'add' ? (): bigint => left() + fill + right() : (): bigint => left() + fill - right();
      }
      case 'addConstant':
        return () => from() + operation.constant;
      case 'resize':
        return from;
      case 'invert':
        return () => ~from();
      case 'shiftRight': {
        const bits = BigInt(operation.bits);
        return () => from() >> bits;
      }
      case 'wrap':
        return () => BigInt.asIntN(width, from());
      case 'saturate': {
        const range = signedInterval(width);
        return () => clamp(from(), range);
      }
      case 'select': {
        const legs = operation.cases.map((leg) => ({
          holds: this.allOf([leg.when]),
          from: this.reading(leg.from, silent),
        }));
        const otherwise = this.reading(operation.otherwise, silent);
        return () => (legs.find(({ holds }) => holds())?.from ?? otherwise)();
      }
      case 'logic': {
        const products = operation.products.map((product) => this.allOf(product));
        return () => (products.some((holds) => holds()) ? 1n : 0n);
      }
      case 'lookup':
        return () => BigInt(operation.table[Number(from())] ?? 0);
      case 'isAt':
        return () => BigInt(Number(from()) === operation.value);
      case 'equal':
        return () => BigInt(this.values[operation.counts[0].word] === this.values[operation.counts[1].word]);
      case 'decrement':
        return () => from() - 1n;
      case 'within':
        return () => BigInt(from() > 0n && from() <= operation.max);
    }
  }

  private bankOf(enable: readonly Literal[]): Bank {
    const key = JSON.stringify(enable);
    const bank = this.banks.get(key) ?? { isEnabled: this.allOf(enable), members: [], stores: [] };
    this.banks.set(key, bank);
    return bank;
  }

  private addressOf(counts: readonly WordId[]): number {
    return counts.reduce((high, count) => high * 2 ** this.words[count].width + Number(this.values[count]), 0);
  }

  /** Whether a RAM that promises never to do so is now writing to an address. */
  private collisionWith(ram: WordId): (address: number) => boolean {
    const { operation } = this.words[ram];
    if (operation.kind !== 'ram' || !operation.neverCollides) return () => false;
    const writes = this.allOf(operation.enable);
    return (address) => writes() && address === this.addressOf(operation.address);
  }

  private addClocked(word: WordId, operation: Clocked): void {
    const load = (enable: readonly Literal[], next: Reading): void =>
      void this.bankOf(enable).members.push({ word, next: this.fitted(this.words[word], next), value: 0n });
    switch (operation.kind) {
      case 'register':
        return load(operation.enable, this.reading(operation.from));
      case 'counter': {
        const counts = this.allOf(operation.enable);
        const clears = operation.clear && this.allOf(operation.clear);
        const modulus = BigInt(operation.modulus);
        return load([], () => (clears?.() ? 0n : (this.values[word] + BigInt(counts())) % modulus));
      }
      case 'ram': {
        const from = this.reading(operation.from);
        const contents = Array<bigint>(operation.depth).fill(this.unbounded ? 0n : UNKNOWN);
        this.rams.set(word, contents);
        this.bankOf(operation.enable).stores.push(() => void (contents[this.addressOf(operation.address)] = from()));
        return;
      }
      case 'ramRead': {
        const collides = this.collisionWith(operation.ram);
        return load(operation.enable, () => {
          const address = this.addressOf(operation.address);
          if (collides(address)) throw new Error(`${this.words[word].name} reads the word that is being written`);
          return this.rams.get(operation.ram)?.[address] ?? UNKNOWN;
        });
      }
      case 'delay':
        throw new Error(`${this.words[word].name} has not been given its RAM`);
    }
  }
}
