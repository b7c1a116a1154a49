// Each word's range follows from its rule and its operands' ranges, so by induction none is ever left.
import type { CertifiedWord, CoreCertificate, CertifiedTerm } from '../formats/certificate-file.js';
import type { Design } from '../ladder/design.js';
import { isRecursive } from '../ladder/ladder.js';
import { levelsOf } from '../ladder/tree.js';
import { addIntervals, intersect, scaleInterval, signedInterval, signedWidth, unite } from '../math/interval.js';
import type { Interval } from '../math/interval.js';
import { scaleOfTerm, Flaw, rangeOf, type Algebra } from './algebra.js';

const ZERO = { min: 0n, max: 0n };

function termsOf({ rule }: CertifiedWord): readonly CertifiedTerm[] {
  if (rule.is === 'any') return [];
  return 'terms' in rule ? rule.terms : [{ word: rule.word }];
}

function derivedRange(algebra: Algebra, word: CertifiedWord): Interval {
  const { rule, width } = word;
  const ranges = termsOf(word).map((term) => scaleInterval(rangeOf(algebra.word(term.word)), scaleOfTerm(term)));
  if (rule.is === 'any') return signedInterval(Math.max(1, width));
  if (rule.is === 'choice' || rule.is === 'stored') return ranges.reduce(unite, ZERO);
  if (rule.is === 'register') return rule.reset ? unite(ranges[0], ZERO) : ranges[0];
  const coarse =
    rule.is === 'floor'
      ? { min: ranges[0].min >> BigInt(rule.bits), max: ranges[0].max >> BigInt(rule.bits) }
      : ranges.reduce(addIntervals, { min: BigInt(rule.plus ?? 0), max: BigInt(rule.plus ?? 0) });
  return intersect(algebra.bound(algebra.derive(word).fine), coarse);
}

/** A word with fewer bits than its range holds its value modulo its width, and only those bits may be read. */
function checkRead(word: CertifiedWord, bits: number, reader: string): void {
  if (word.width < Math.min(bits, signedWidth(rangeOf(word))))
    throw new Flaw(`${reader} needs more bits of ${word.name} than its ${word.width}`);
}

const basesOf = (design: Design): Record<NonNullable<CertifiedWord['basis']>, boolean> => ({
  edges: design.hardware.boundary !== 'none',
  loop: design.image?.lattice !== undefined || levelsOf(design).some(({ ladder }) => ladder.steps.some(isRecursive)),
  tree: design.tree !== undefined,
});

/** The built words whose ranges need an argument that the certificate does not hold. It throws a Flaw at any other. */
export function checkWidths(algebra: Algebra, { words, outputs }: CoreCertificate, design: Design): string[] {
  const trusted = new Array<string>();
  const bases = basesOf(design);
  for (const word of words) {
    const { name, rule, width, basis } = word;
    for (const { word: operand, shift = 0 } of width > 0 ? termsOf(word) : [])
      checkRead(algebra.word(operand), width + (rule.is === 'floor' ? rule.bits : -shift), name);
    const { min, max } = derivedRange(algebra, word);
    const range = rangeOf(word);
    if (min >= range.min && max <= range.max) continue;
    if (!basis || !bases[basis])
      throw new Flaw(`${name} is bounded by ${min} and ${max}, not by ${range.min} and ${range.max}`);
    if (width > 0) trusted.push(name);
  }
  for (const name of outputs) checkRead(algebra.word(name), Infinity, 'the output port');
  return trusted;
}
