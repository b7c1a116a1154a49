// An adder may rely on its operands having one sign. Where that can be shown, its claim leaves the other cases out.
import type { CertifiedWord } from '../formats/certificate-file.js';
import { signedWidth } from '../math/interval.js';
import { combine, rangeOf, type Algebra } from './algebra.js';

/** Two words agree in sign if each is a positive multiple of the other, and both have their sign bits. */
export function addsOneSign(algebra: Algebra, { rule, stage }: CertifiedWord): boolean {
  if (rule.is !== 'sum' || rule.terms.length !== 2) return false;
  const operands = rule.terms.map((term) => algebra.word(term.word));
  if (operands.some((word) => word.width < signedWidth(rangeOf(word)))) return false;
  const [a, b] = operands.map(({ name }) => algebra.read({ word: name }, stage).whole);
  const [[unknown, ofA] = ['', 0n]] = a.weights;
  const ofB = b.weights.get(unknown) ?? 0n;
  const difference = combine([
    [ofB, a],
    [-ofA, b],
  ]);
  return ofA * ofB > 0n && difference.weights.size === 0;
}
