import { addIntervals, scaleInterval, type Interval } from '../../math/interval.js';
import { add, equals, ONE, scale, ZERO, type Laurent } from '../../math/laurent.js';

/** A stream about which only its range is known: an input lane, or what one rounding drops. */
export interface NoiseSymbol {
  readonly range: Interval;
  readonly lane?: number;
}

/**
 * A node as an exact function of the noise symbols: the sum of their weighted past values (the power is the delay), plus a
 * constant, all over 2^fractionBits. Bounding this sum is tight, because paths from one symbol cancel before the bound.
 */
export interface AffineForm {
  readonly weights: ReadonlyMap<NoiseSymbol, Laurent>;
  readonly constant: bigint;
  readonly fractionBits: number;
}

export const formOf = (symbol: NoiseSymbol): AffineForm => ({
  weights: new Map([[symbol, ONE]]),
  constant: 0n,
  fractionBits: 0,
});

export const constantForm = (constant: bigint): AffineForm => ({ weights: new Map(), constant, fractionBits: 0 });

export function scaleForm(form: AffineForm, factor: bigint, delay = 0): AffineForm {
  const weights = new Map([...form.weights].map(([symbol, past]) => [symbol, scale(past, factor, delay)]));
  return { weights, constant: form.constant * factor, fractionBits: form.fractionBits };
}

export const divideForm = (form: AffineForm, bits: number): AffineForm => ({
  ...form,
  fractionBits: form.fractionBits + bits,
});

export function addForms(a: AffineForm, b: AffineForm): AffineForm {
  const fractionBits = Math.max(a.fractionBits, b.fractionBits);
  const [left, right] = [a, b].map((form) => scaleForm(form, 1n << BigInt(fractionBits - form.fractionBits)));
  const weights = new Map(left.weights);
  for (const [symbol, past] of right.weights) weights.set(symbol, add(weights.get(symbol) ?? ZERO, past));
  return { weights, constant: left.constant + right.constant, fractionBits };
}

/** Whether each form is a positive multiple of the other. */
export function areProportional(a: AffineForm, b: AffineForm): boolean {
  const lead = [...a.weights].find(([, past]) => past.weights.length > 0);
  const [ofA, ofB] = [a, b].map((form) => (lead && form.weights.get(lead[0])?.weights[0]) ?? 0n);
  if (ofA * ofB <= 0n || a.constant * ofB !== b.constant * ofA) return false;
  return [...a.weights.keys(), ...b.weights.keys()].every((symbol) =>
    equals(scale(a.weights.get(symbol) ?? ZERO, ofB), scale(b.weights.get(symbol) ?? ZERO, ofA)),
  );
}

/** The integers that the form can reach. */
export function boundForm({ weights, constant, fractionBits }: AffineForm): Interval {
  let total: Interval = { min: constant, max: constant };
  for (const [{ range }, past] of weights) {
    let positive = 0n;
    let negative = 0n;
    for (const weight of past.weights) {
      if (weight > 0n) positive += weight;
      else negative += weight;
    }
    total = addIntervals(total, addIntervals(scaleInterval(range, positive), scaleInterval(range, negative)));
  }
  const bits = BigInt(fractionBits);
  return { min: -(-total.min >> bits), max: total.max >> bits };
}
