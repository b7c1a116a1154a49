// Halving a sum leaves an error that its last bit alone decides. Butterflies halve sums with the same last bit again and
// again, and then their errors add up or cancel as one.
import type { Ladder, Step } from '../ladder/ladder.js';

/** The exclusive or of independent bits, each named and taken at a distance in time. */
type Parity = ReadonlyMap<string, { readonly bit: string; readonly at: number }>;

export interface LastBit {
  /** Equal for two sums whose last bits are one signal, but for a delay. */
  readonly signal: string;
  /** The sum at n has that signal's sample n + lead. */
  readonly lead: number;
}

const single = (bit: string): Parity => new Map([[`${bit}@0`, { bit, at: 0 }]]);

function combined(first: Parity, second: Parity, distance = 0): Parity {
  const result = new Map(first);
  for (const { bit, at } of second.values()) {
    const key = `${bit}@${at + distance}`;
    if (!result.delete(key)) result.set(key, { bit, at: at + distance });
  }
  return result;
}

const NONE: Parity = new Map();

const isPlain = ({ feedback = [], guardBits = 0 }: Step): boolean => guardBits === 0 && !feedback.some(Boolean);

/** For each step that halves a sum which may be odd, that sum's last bit. */
export function halvedBits({ channels, preShift, steps }: Ladder): (LastBit | undefined)[] {
  const parities = Array.from({ length: channels }, (_, c) => (preShift > 0 ? NONE : single(`input${c}`)));
  return steps.map((step, i) => {
    const { target, reads, shift } = step;
    const ofSum = (shift > 1 || !isPlain(step) ? [] : reads).reduce(
      (all, { source, first, taps }) =>
        taps.reduce((own, tap, k) => (tap % 2 === 0 ? own : combined(own, parities[source] ?? NONE, first + k)), all),
      NONE,
    );
    parities[target] =
      shift === 0 && isPlain(step)
        ? combined(parities[target] ?? NONE, ofSum)
        : combined(parities[target] ?? NONE, single(`step${i}`));
    if (shift !== 1 || ofSum.size === 0) return undefined;
    const lead = Math.min(...[...ofSum.values()].map(({ at }) => at));
    return {
      lead,
      signal: [...ofSum.values()]
        .map(({ bit, at }) => `${bit}@${at - lead}`)
        .sort()
        .join(),
    };
  });
}
