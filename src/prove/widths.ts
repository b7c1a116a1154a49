// Each word's range follows from its rule and its operands' ranges, so by induction none is ever left.
import type { CertifiedWord, CoreCertificate, CertifiedTerm } from '../formats/certificate-file.js';
import type { Design } from '../ladder/design.js';
import { isRecursive } from '../ladder/ladder.js';
import { levelsOf } from '../ladder/tree.js';
import { addIntervals, intersect, scaleInterval, signedInterval, signedWidth, unite } from '../math/interval.js';
import type { Interval } from '../math/interval.js';
import { combine, constantOf, scaleOfTerm, Flaw, rangeOf, type Algebra, type Sum } from './algebra.js';

const only = (value: bigint | string = 0n): Interval => ({ min: BigInt(value), max: BigInt(value) });

function termsOf({ rule }: CertifiedWord): readonly CertifiedTerm[] {
  if (rule.is === 'any') return [];
  return 'terms' in rule ? rule.terms : [{ word: rule.word }];
}

interface BoundedSum {
  readonly whole: Sum;
  readonly fine: Sum;
  readonly range: Interval;
}

/** Each partial sum lies within the bound of its terms, and within the sum of its parts' ranges. */
function groupedSum(algebra: Algebra, { name, provedAs = [] }: CertifiedWord): BoundedSum {
  const stack: BoundedSum[] = [];
  for (const item of provedAs) {
    if (item !== '+') {
      stack.push({ ...algebra.read(item), range: scaleInterval(rangeOf(algebra.word(item.word)), scaleOfTerm(item)) });
      continue;
    }
    const parts = stack.splice(-2);
    const whole = combine(parts.map((part) => [1n, part.whole]));
    const fine = combine(parts.map((part) => [1n, part.fine]));
    const coarse = parts.map(({ range }) => range).reduce(addIntervals, only());
    stack.push({ whole, fine, range: intersect(algebra.bound(fine), coarse) });
  }
  if (stack.length !== 1) throw new Flaw(`${name} has no single sum from which its range is proved`);
  return stack[0];
}

/** The algebra does not follow these rules, so it has not yet seen whether their stage may read their terms. */
function checkStages(algebra: Algebra, { rule, stage }: CertifiedWord): void {
  if (rule.is === 'choice') for (const term of rule.terms) algebra.read(term, stage);
  if (rule.is === 'stored' && rule.writtenIn !== undefined) algebra.read({ word: rule.word }, rule.writtenIn);
}

function derivedRange(algebra: Algebra, word: CertifiedWord): Interval {
  const { rule, width } = word;
  const ranges = termsOf(word).map((term) => scaleInterval(rangeOf(algebra.word(term.word)), scaleOfTerm(term)));
  if (rule.is === 'any') return signedInterval(Math.max(1, width));
  if (rule.is === 'choice') return ranges.reduce(unite, only('0'));
  if (rule.is === 'stored') return unite(ranges[0], only(rule.resetTo));
  if (rule.is === 'register') return rule.reset ? unite(ranges[0], only(rule.resetTo)) : ranges[0];
  const coarse =
    rule.is === 'floor'
      ? { min: ranges[0].min >> BigInt(rule.bits), max: ranges[0].max >> BigInt(rule.bits) }
      : ranges.reduce(addIntervals, { min: BigInt(rule.plus ?? 0), max: BigInt(rule.plus ?? 0) });
  const meaning = algebra.derive(word);
  const range = intersect(algebra.bound(meaning.fine), coarse);
  if (!word.provedAs) return range;
  const grouped = groupedSum(algebra, word);
  const offset = constantOf(
    combine([
      [1n, meaning.whole],
      [-1n, grouped.whole],
    ]),
  );
  if (offset === undefined) throw new Flaw(`${word.name} is not the sum from which its range is proved`);
  return intersect(range, addIntervals(grouped.range, only(offset)));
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
    if (width > 0) checkStages(algebra, word);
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
