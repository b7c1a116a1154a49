import { below, type Random } from '../../math/random.js';

export function shuffled(values: readonly number[], random: Random): number[] {
  const result: number[] = [];
  for (const value of values) {
    const place = below(random, result.length + 1);
    result.push(place < result.length ? result[place] : value);
    result[place] = value;
  }
  return result;
}
