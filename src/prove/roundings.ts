// Each step's sum is rounded with the design's offset and shift. A core may add the target first, negate the sum or drop
// its low bits early, and none of that changes the fraction that is cut off. So the fractions are compared.
import type { CertifiedWord } from '../formats/certificate-file.js';
import { aged, combine, CONSTANT_TERM, constantSum, type Algebra, type Sum } from './algebra.js';

/** floor(sum / 2^bits) */
interface Quotient {
  readonly sum: Sum;
  readonly bits: number;
}

/** −floor(s / 2^k) is floor((2^k − 1 − s) / 2^k). */
const negative = ({ sum, bits }: Quotient): Quotient => ({
  sum: combine([
    [-1n, sum],
    [1n, constantSum((1n << BigInt(bits)) - 1n)],
  ]),
  bits,
});

/** The same text for quotients that lose the same fraction, however late they are formed; none if nothing is lost. */
function fractionOf({ sum, bits }: Quotient): string | undefined {
  const terms = [...sum.weights].flatMap(([unknown, whole]) => {
    const weight = BigInt.asUintN(bits, whole);
    const [name, age] = unknown.split('@');
    return unknown === CONSTANT_TERM || weight === 0n ? [] : [{ name, age: Number(age), weight }];
  });
  if (terms.length === 0) return undefined;
  const all = terms.reduce((ored, { weight }) => ored | weight, 0n);
  const unit = all & -all;
  const newest = Math.min(...terms.map(({ age }) => age));
  const weights = terms.map(({ name, age, weight }) => `${name}@${age - newest}:${weight / unit}`).sort();
  return `${weights.join()} + ${BigInt.asUintN(bits, sum.weights.get(CONSTANT_TERM) ?? 0n) / unit} / ${(1n << BigInt(bits)) / unit}`;
}

export class Roundings {
  private readonly fractions = new Set<string | undefined>([undefined]);

  constructor(algebra: Algebra, words: readonly CertifiedWord[]) {
    const quotients = new Map<string, Quotient>();
    for (const { name, rule, stage } of words) {
      if (rule.is !== 'floor') continue;
      const quotient = { sum: algebra.read({ word: rule.word }, stage).whole, bits: rule.bits };
      this.fractions.add(fractionOf(quotient));
      for (const [unknown, weight] of quotient.sum.weights) {
        const [innerName, age] = unknown.split('@');
        const inner = quotients.get(innerName);
        if (!inner || (weight !== 1n && weight !== -1n)) continue;
        const older = { ...inner, sum: aged(inner.sum, Number(age)) };
        this.fractions.add(fractionOf(merged(quotient, unknown, weight > 0n ? older : negative(older))));
      }
      quotients.set(name, quotient);
    }
  }

  /** Whether some word drops just what (sum + offset) >> bits does. */
  has(sum: Sum, offset: number, bits: number): boolean {
    const biased = combine([
      [1n, sum],
      [1n, constantSum(BigInt(offset))],
    ]);
    return [{ sum: biased, bits }, negative({ sum: biased, bits })].some((own) => this.fractions.has(fractionOf(own)));
  }
}

/** floor((a + floor(s / 2^j)) / 2^k) is floor((2^j a + s) / 2^(j + k)). */
function merged(outer: Quotient, unknown: string, inner: Quotient): Quotient {
  const rest = { ...outer.sum, weights: new Map([...outer.sum.weights].filter(([key]) => key !== unknown)) };
  const sum = combine([
    [1n << BigInt(inner.bits), rest],
    [1n, inner.sum],
  ]);
  return { sum, bits: outer.bits + inner.bits };
}
