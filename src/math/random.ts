/** A source of uniform numbers in [0, 1). */
export type Random = () => number;

/** Tommy Ettinger's mulberry32: small, fast, and the same on every platform. */
export function seededRandom(seed: number): Random {
  let state = seed | 0;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** One seed from several, so that each piece of work draws its own numbers wherever it runs. */
export function mixSeeds(...seeds: number[]): number {
  return seeds.reduce((mixed, seed) => Math.floor(seededRandom(mixed ^ seed)() * 2 ** 32), 0x2545f491);
}

/** An integer from 0 to count − 1. */
export const below = (random: Random, count: number): number => Math.floor(random() * count);

export const pick = <T>(random: Random, items: readonly T[]): T => items[below(random, items.length)];

export function gaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}
