// What it costs to keep a word for some clocks: in flip-flops, in a shift register or in a ring.
import type { Target } from './target.js';

/** A ring is followed by one register, which takes the RAM's slow output and its mask out of the next stage. */
export const REGISTERS_AFTER_RING = 1;

/** The words of a ring for a delay. Its read register holds one beat, and one word stays free between its two ports. */
export function ringDepth({ roundsRamDepth }: Target, beats: number): number {
  const words = beats - REGISTERS_AFTER_RING;
  return roundsRamDepth ? 2 ** Math.ceil(Math.log2(words)) : words;
}

/** A ring of a few words is no RAM to any tool. */
const MIN_RING_BEATS = 5;

export function ringPrice(target: Target, width: number, beats: number): number {
  if (beats < MIN_RING_BEATS) return Infinity;
  const { area, flipFlopPrice, packsFlipFlops } = target;
  const depth = ringDepth(target, beats);
  const together = (logic: number): number => (packsFlipFlops ? Math.max(logic, flipFlopPrice) : logic + flipFlopPrice);
  const control = (2 * Math.ceil(Math.log2(depth)) + 3) * together(area.counterBit);
  return target.ram(width, depth).price + control + width * together(area.maskBit);
}

/** So many registers in a row, of which nothing reads any but the last. */
export function chainPrice(target: Target, width: number, length: number, isReset: boolean): number {
  const { shiftRegister, flipFlopPrice } = target;
  const shifts = shiftRegister && !isReset && length >= shiftRegister.min;
  return width * (shifts ? shiftRegister.price * Math.ceil(length / shiftRegister.max) : length * flipFlopPrice);
}
