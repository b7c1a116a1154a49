// The certificate's words as exact functions of its noise symbols. This repeats the range analysis of dataflow/ranges on
// purpose: it checks that analysis, and so must share no code with it.
import type { CertifiedWord, CertifiedTerm } from '../formats/certificate-file.js';
import type { Interval } from '../math/interval.js';

/** The sum of weight × unknown, over 2^point. An unknown is `name@age`, and the constant is the weight of CONSTANT_TERM. */
export interface Sum {
  readonly weights: ReadonlyMap<string, bigint>;
  readonly point: number;
}

export const CONSTANT_TERM = '';

/** A certificate that does not hold together. */
export class Flaw extends Error {}

export const scaleOfTerm = ({ shift = 0, negative }: CertifiedTerm): bigint => (negative ? -1n : 1n) << BigInt(shift);

export const rangeOf = ({ range }: CertifiedWord): Interval => ({ min: BigInt(range[0]), max: BigInt(range[1]) });

export const constantSum = (value: bigint): Sum => ({ weights: new Map([[CONSTANT_TERM, value]]), point: 0 });

/** Its value, if it has no unknown. */
export const constantOf = ({ weights }: Sum): bigint | undefined =>
  [...weights.keys()].every((key) => key === CONSTANT_TERM) ? (weights.get(CONSTANT_TERM) ?? 0n) : undefined;

export function combine(parts: readonly (readonly [factor: bigint, sum: Sum])[]): Sum {
  const point = Math.max(0, ...parts.map(([, sum]) => sum.point));
  const weights = new Map<string, bigint>();
  for (const [factor, sum] of parts) {
    const scale = factor << BigInt(point - sum.point);
    for (const [unknown, weight] of sum.weights) weights.set(unknown, (weights.get(unknown) ?? 0n) + scale * weight);
  }
  return { weights: new Map([...weights].filter(([, weight]) => weight !== 0n)), point };
}

const single = (unknown: string): Sum => ({ weights: new Map([[unknown, 1n]]), point: 0 });

export function aged({ weights, point }: Sum, beats: number): Sum {
  const older = (unknown: string): string => unknown.replace(/\d+$/, (age) => String(Number(age) + beats));
  return { weights: beats === 0 ? weights : new Map([...weights].map(([key, weight]) => [older(key), weight])), point };
}

/**
 * A floor that loses bits is followed in two ways. In `whole` its result is a new unknown, so all weights are whole and
 * two words can be compared. In `fine` the bits lost are the unknown, so paths from one input cancel before a bound.
 */
export interface Meaning {
  readonly whole: Sum;
  readonly fine: Sum;
  /** Its value while every origin is zero. */
  readonly silent: bigint;
}

const unknown = (name: string): Meaning => ({ whole: single(`${name}@0`), fine: single(`${name}@0`), silent: 0n });

function floored(name: string, { whole, fine, silent }: Meaning, bits: number): Meaning {
  const unit = 1n << BigInt(bits);
  const isExact = [...whole.weights.values()].every((weight) => weight % unit === 0n);
  const quotient = { weights: new Map([...whole.weights].map(([key, weight]) => [key, weight / unit])), point: 0 };
  const kept = combine([
    [1n, fine],
    [isExact ? 0n : -1n, single(`${name} lost@0`)],
  ]);
  return {
    whole: isExact ? quotient : single(`${name}@0`),
    fine: { ...kept, point: kept.point + bits },
    silent: silent >> BigInt(bits),
  };
}

export class Algebra {
  private readonly words: ReadonlyMap<string, CertifiedWord>;
  private readonly meanings = new Map<string, Meaning>();

  /** A word that is no origin must come after those that it reads. A stream reads the time before its reset. */
  constructor(
    words: readonly CertifiedWord[],
    private readonly isStream: boolean,
  ) {
    this.words = new Map(words.map((word) => [word.name, word]));
    if (this.words.size < words.length) throw new Flaw('a word is listed twice');
    for (const { name } of words.filter(({ origin }) => origin)) this.meanings.set(name, unknown(name));
    for (const word of words.filter(({ origin }) => !origin)) this.meanings.set(word.name, this.derive(word));
  }

  word(name: string): CertifiedWord {
    const word = this.words.get(name);
    if (!word) throw new Flaw(`${name} is read, but not listed`);
    return word;
  }

  /** A term as logic in `stage` sees it. A register shows its own stage the beat before, and the next one the same beat. */
  read(term: CertifiedTerm, stage = this.word(term.word).stage): Meaning {
    const { name, rule, stage: own } = this.word(term.word);
    const meaning = this.meanings.get(term.word);
    const age = own + Number(rule.is === 'register') - stage;
    if (!meaning || age < 0 || age > Number(rule.is === 'register'))
      throw new Flaw(`${name} is read in stage ${stage}, where it is not to be had`);
    const beats = age + (term.age ?? 0);
    const factor = scaleOfTerm(term);
    if (age > 0 && rule.is === 'register') {
      if (rule.freeRunning) throw new Flaw(`the past of ${name} is read, but it does not wait for a beat`);
      this.checkReset(name, meaning, rule.reset ? (rule.resetTo ?? '0') : undefined);
    }
    const seen = (sum: Sum): Sum => combine([[factor, aged(sum, beats)]]);
    return { whole: seen(meaning.whole), fine: seen(meaning.fine), silent: factor * meaning.silent };
  }

  /** What the word's rule makes of its operands. */
  derive({ name, rule, stage }: CertifiedWord): Meaning {
    if (rule.is === 'register') return this.read({ word: rule.word }, stage);
    if (rule.is === 'stored' && rule.age !== undefined) {
      const stored = this.read({ word: rule.word, age: rule.age }, rule.writtenIn ?? stage);
      if (rule.age > 0) this.checkReset(name, stored, rule.resetTo ?? '0');
      return stored;
    }
    if (rule.is === 'floor') return floored(name, this.read({ word: rule.word }, stage), rule.bits);
    if (rule.is !== 'sum') return unknown(name);
    const terms = rule.terms.map((term) => this.read(term, stage));
    const plus = BigInt(rule.plus ?? 0);
    const total = (key: 'whole' | 'fine'): Sum =>
      combine([[plus, single(CONSTANT_TERM)], ...terms.map((term) => [1n, term[key]] as const)]);
    return { whole: total('whole'), fine: total('fine'), silent: terms.reduce((all, term) => all + term.silent, plus) };
  }

  /** The least and the greatest integer that a `fine` sum can be. */
  bound({ weights, point }: Sum): Interval {
    let least = 0n;
    let most = 0n;
    for (const [key, weight] of weights) {
      const [a, b] = this.extremes(key).map((value) => weight * value);
      [least, most] = a < b ? [least + a, most + b] : [least + b, most + a];
    }
    return { min: -(-least >> BigInt(point)), max: most >> BigInt(point) };
  }

  private checkReset(name: string, { silent }: Meaning, resetTo: string | undefined): void {
    if (this.isStream && (resetTo === undefined || BigInt(resetTo) !== silent))
      throw new Flaw(`the past of ${name} is read, but a reset does not leave it as silence would`);
  }

  private extremes(key: string): bigint[] {
    if (key === CONSTANT_TERM) return [1n, 1n];
    const { range, rule } = this.word(key.split(/[ @]/)[0]);
    return key.includes(' ') && rule.is === 'floor' ? [0n, (1n << BigInt(rule.bits)) - 1n] : range.map(BigInt);
  }
}
