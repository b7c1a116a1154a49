// The clocked words of a section, as the processes that the templates print.
import type { Clocked, Literal, Word, WordId, WordType } from '../../netlist/netlist.js';
import { literalView, type BitsView, type LiteralView } from './bits-view.js';
import { longest } from './text.js';
import { numberView, operandView, type NumberView } from './word-view.js';

type Condition = readonly LiteralView[];

/** The elements of an array that a loop runs over. */
interface Run {
  readonly array: string;
  readonly first: number;
  readonly last: number;
}

/** The registers that load under one condition. */
interface LoadView {
  readonly when: Condition;
  readonly registers: readonly { readonly name: string; readonly nameWidth: number; readonly a: BitsView }[];
  /** Arrays whose elements all load together. */
  readonly shifts: readonly Run[];
}

interface ClearingView {
  readonly name: string;
  readonly nameWidth: number;
  readonly type: WordType;
  readonly width: number;
  /** What its wires are set to: all zeros, all ones, or these bits. */
  readonly isOnes: boolean;
  readonly value: NumberView | false;
  readonly run: Run | false;
}

export interface ProcessView {
  readonly loads: readonly LoadView[];
  /** Arrays whose elements load stage by stage. */
  readonly pipelines: readonly (Run & { readonly when: Condition })[];
  readonly resets: readonly ClearingView[];
  readonly hasLoop: boolean;
}

export interface CounterView {
  readonly name: string;
  readonly width: number;
  readonly when: Condition;
  readonly clear: Condition | false;
  /** False if it starts at 0. */
  readonly start: string | false;
  /** False if it wraps by itself. */
  readonly last: string | false;
}

interface AddressView {
  readonly parts: readonly string[];
  readonly isJoined: boolean;
}

/** One process, with a RAM's read port, its write port, or both if they have one condition. */
export interface RamPortsView {
  readonly label: string;
  readonly ram: string;
  readonly when: Condition;
  readonly read: { readonly name: string; readonly address: AddressView } | false;
  readonly write: { readonly a: BitsView; readonly address: AddressView } | false;
}

type WordOf<Kind extends Clocked['kind']> = Word & { readonly operation: Extract<Clocked, { kind: Kind }> };

export const wordsOfKind = <Kind extends Clocked['kind']>(words: readonly Word[], kind: Kind): WordOf<Kind>[] =>
  words.filter((word): word is WordOf<Kind> => word.operation.kind === kind);

export const conditionView = (literals: readonly Literal[], words: readonly Word[]): Condition =>
  literals.map((literal) => literalView(literal, words));

const keyOf = (literals: readonly Literal[]): string =>
  literals.map(({ word, bit, inverted }) => `${word}.${bit}${inverted ? '!' : ''}`).join();

export function groupedBy<T, Key>(items: readonly T[], key: (item: T) => Key): T[][] {
  const groups = new Map<Key, T[]>();
  for (const item of items) if (!groups.get(key(item))?.push(item)) groups.set(key(item), [item]);
  return [...groups.values()];
}

/** Each array as its elements, and each other register as a list of one. The registers of one value stay together, in order. */
export const registerLines = <T extends Word>(registers: readonly T[]): T[][] =>
  groupedBy(registers, ({ carries, name }) => carries?.name ?? name)
    .map((own) => own.toSorted((a, b) => (a.carries?.count ?? 0) - (b.carries?.count ?? 0)))
    .flatMap((own) => groupedBy(own, ({ array, name }) => array ?? name));

export function arraySliceOf(line: readonly Word[]): Run | false {
  const [{ array, carries }] = line;
  return (
    array !== undefined &&
    carries !== undefined && { array, first: carries.count, last: carries.count + line.length - 1 }
  );
}

export function processView(registers: readonly WordOf<'register'>[], words: readonly Word[]): ProcessView | false {
  const lines = registerLines(registers);
  const isPipeline = (line: readonly WordOf<'register'>[]): boolean =>
    line.length > 1 && line[1].stage !== line[0].stage && !line[0].operation.isFreeRunning;
  const following = (line: readonly Word[]): Run[] => {
    const run = arraySliceOf(line);
    return run ? [{ ...run, first: run.first + 1 }] : [];
  };
  const byStage = lines.toSorted(([a], [b]) => (a.stage ?? 0) - (b.stage ?? 0));
  const loads = groupedBy(byStage, ([{ operation }]) => keyOf(operation.enable)).map((group): LoadView => {
    const nameWidth = longest(group.map(([{ name }]) => name));
    return {
      when: conditionView(group[0][0].operation.enable, words),
      registers: group.map(([first]) => ({
        name: first.name,
        nameWidth,
        a: operandView(first, first.operation.from, words),
      })),
      shifts: group.filter((line) => !isPipeline(line)).flatMap(following),
    };
  });
  const pipelines = lines.filter(isPipeline).flatMap((line) => {
    const [{ operation, stage = 0, carries }] = line;
    const offset = stage - (carries?.count ?? 0);
    const bit = offset === 0 ? 'i' : `i ${offset < 0 ? '-' : '+'} ${Math.abs(offset)}`;
    return following(line).map((run) => ({ ...run, when: [{ ...literalView(operation.enable[0], words), bit }] }));
  });
  const cleared = lines.filter(([{ operation }]) => operation.reset);
  const nameWidth = longest(cleared.map(([{ name, array }]) => (array ? '' : name)));
  const resets = cleared.map((line): ClearingView => {
    const [{ name, type, width, silent = 0n, isInverted }] = line;
    const bits = BigInt.asUintN(width, isInverted ? ~silent : silent);
    const isOnes = bits === (1n << BigInt(width)) - 1n;
    const value = bits !== 0n && !isOnes && numberView(bits, width);
    return { name, nameWidth, type, width, isOnes, value, run: arraySliceOf(line) };
  });
  return lines.length > 0 && { loads, pipelines, resets, hasLoop: lines.some(arraySliceOf) };
}

export const counterView = ({ name, width, operation }: WordOf<'counter'>, words: readonly Word[]): CounterView => ({
  name,
  width,
  when: conditionView(operation.enable, words),
  clear: operation.clear ? conditionView(operation.clear, words) : false,
  start: operation.start !== undefined && String(operation.start),
  last: operation.modulus < 2 ** width && String(operation.modulus - 1),
});

export function ramPortViews(own: readonly Word[], words: readonly Word[]): RamPortsView[] {
  const address = (counts: readonly WordId[]): AddressView => ({
    parts: counts.map((word) => words[word].name),
    isJoined: counts.length > 1,
  });
  const ports = [...wordsOfKind(own, 'ramRead'), ...wordsOfKind(own, 'ram')];
  const ramOf = ({ name, operation }: Word): string =>
    operation.kind === 'ramRead' ? words[operation.ram].name : name;
  return groupedBy(ports, (port) => `${ramOf(port)} ${keyOf(port.operation.enable)}`).map((group) => {
    const reader = wordsOfKind(group, 'ramRead').at(0);
    const writer = wordsOfKind(group, 'ram').at(0);
    return {
      label: `${ramOf(group[0])}_${reader && writer ? 'ports' : reader ? 'reader' : 'writer'}`,
      ram: ramOf(group[0]),
      when: conditionView(group[0].operation.enable, words),
      read: reader ? { name: reader.name, address: address(reader.operation.address) } : false,
      write: writer
        ? { a: operandView(writer, writer.operation.from, words), address: address(writer.operation.address) }
        : false,
    };
  });
}
