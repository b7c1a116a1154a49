// The area that a module will have on a target.
import { sum } from '../math/integers.js';
import { readsOf, type Literal, type Module, type Word, type WordId } from '../netlist/netlist.js';
import { demandsOf, driverOf } from '../netlist/polarity.js';
import { areaOf, drivenBits, isChain } from '../target/logic.js';
import type { Target } from '../target/target.js';
import type { BuiltWord } from './logic.js';

export interface Resources {
  /** LUTs or gates. */
  logic: number;
  flipFlops: number;
  /** The flip-flops that share their cell with a LUT. */
  packed: number;
  blockRams: number;
}

/** The same text for registers that load together. */
export const controlOf = (enable: readonly Literal[], isReset: boolean): string =>
  `${enable.map(({ word, bit, inverted }) => `${word}.${bit}${inverted ? '!' : ''}`).join()}${isReset ? ' reset' : ''}`;

/** The driver of each word that an adder needs in the other polarity. */
export function invertedFor(adder: Word, words: readonly Word[], target: Target): (WordId | undefined)[] {
  return (target.needsInvertedSubtrahend ? demandsOf(adder) : []).map(({ word, inverted }) => {
    const driver = driverOf(word, words);
    return (words[driver].isInverted ?? false) === inverted ? undefined : driver;
  });
}

/** For each register of a shift register, whether a new LUT begins with it. */
function shiftRegisters(
  words: readonly Word[],
  built: readonly BuiltWord[],
  { shiftRegister }: Target,
): Map<WordId, boolean> {
  const keyOf = ({ operation, width }: Word): string | undefined =>
    width > 0 && operation.kind === 'register' && !operation.reset ? controlOf(operation.enable, false) : undefined;
  const nextOf = (id: WordId): WordId | undefined => {
    const [reader, ...others] = built[id].readers;
    return reader !== undefined && others.length === 0 && keyOf(words[reader]) === keyOf(words[id])
      ? reader
      : undefined;
  };
  const candidates = shiftRegister ? [...words.keys()].filter((id) => keyOf(words[id]) !== undefined) : [];
  const followers = new Set(candidates.map(nextOf));
  const members = new Map<WordId, boolean>();
  for (const first of candidates.filter((id) => !followers.has(id))) {
    const run = [first];
    for (let next = nextOf(first); next !== undefined; next = nextOf(next)) run.push(next);
    if (shiftRegister && run.length >= shiftRegister.min)
      run.forEach((id, i) => members.set(id, i % shiftRegister.max === 0));
  }
  return members;
}

/** The bits that synthesis gives an adder of three inputs, because the word takes another adder's just as it is. */
function fusedBits(id: WordId, words: readonly Word[], built: readonly BuiltWord[]): number {
  const { operation, width, isInverted = false } = words[id];
  const fused = (isChain(built[id].logic) ? readsOf(operation).data : []).filter(({ word, shift }, i) => {
    const isAsItIs =
      (words[word].isInverted ?? false) === (i === 0 && isInverted) && words[word].width === width && shift === 0;
    return isAsItIs && isChain(built[word].logic) && built[word].readers.length === 1;
  });
  return width * fused.length;
}

export function resourcesOf({ words }: Module, built: readonly BuiltWord[], target: Target): Resources {
  const { area } = target;
  const total: Resources = {
    logic: sum(built.map(({ logic }, id) => areaOf(area, logic) + area.fusedBit * fusedBits(id, words, built))),
    flipFlops: 0,
    packed: 0,
    blockRams: 0,
  };
  const shifting = shiftRegisters(words, built, target);
  const controls = new Set<string>();

  function packable(id: WordId): number {
    const { logic, readers } = built[id];
    const { operation } = words[id];
    if (readers.length > 1 || 'enable' in operation) return 0;
    const [source] = readsOf(operation).data.filter(({ word }) => word !== readers[0]);
    return drivenBits(logic) ?? (source ? packable(source.word) : 0);
  }

  words.forEach(({ operation, width }, id) => {
    if (width === 0 || !('enable' in operation)) return;
    const { bits } = built[id];
    const isReset = operation.kind === 'counter' || (operation.kind === 'register' && operation.reset);
    if (operation.enable.length + Number(isReset) > 1) controls.add(controlOf(operation.enable, isReset));
    if (operation.kind === 'counter') {
      const comparing = operation.modulus < 2 ** width ? area.controlInput * width : 0;
      total.logic += area.counterBit * width + comparing;
      total.flipFlops += width;
      total.packed += width;
    } else if (operation.kind === 'ram') {
      const { logic, flipFlops, blocks } = target.ram(bits, operation.depth);
      // To give the old word where a block RAM would not, synthesis delays the write and forwards it.
      const bypass = blocks > 0 && !operation.neverCollides && target.forwardsWrites;
      const addressBits = Math.ceil(Math.log2(operation.depth));
      total.logic += logic + (bypass ? area.muxBit * bits + 2 * area.controlInput * addressBits : 0);
      total.flipFlops += flipFlops + (bypass ? 2 * bits + addressBits : 0);
      total.blockRams += blocks;
    } else if (operation.kind === 'register') {
      if (shifting.has(id)) total.logic += shifting.get(id) ? bits : 0;
      else total.flipFlops += bits;
      total.packed += Math.min(bits, packable(operation.from.word));
    }
  });
  const inverted = new Set(words.flatMap((word) => (word.width > 0 ? invertedFor(word, words, target) : [])));
  for (const word of inverted) if (word !== undefined) total.logic += area.inverterBit * built[word].bits;
  total.logic += area.enable * controls.size;
  return total;
}

/** In the target's unit. */
export function totalArea({ unit, flipFlopPrice }: Target, { logic, flipFlops, packed }: Resources): number {
  if (unit === 'LUTs') return logic;
  return logic + flipFlopPrice * (unit === 'cells' ? flipFlops - packed : flipFlops);
}
